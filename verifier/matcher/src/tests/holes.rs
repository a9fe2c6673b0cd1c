use subcert_certificate::current::{Binder, Fixpoint, Node};

use super::builder::{Table, check};
use crate::Difference;

#[test]
fn a_hole_takes_any_type_or_size() {
    let t = Table::default();
    let (a, b, infinity) = (t.tag("A"), t.tag("B"), t.add(Node::Infinity));
    assert_eq!(t.declared("val x : ? → ?", t.arrow(a, b)), Ok(true));
    assert_eq!(
        t.declared("val x : ∀X.?", t.forall(t.for_sizes(a))),
        Ok(true)
    );
    assert!(t.declared("val x : ? → [A]", t.arrow(a, b)).is_err());
    assert_eq!(
        t.declared("val x : μ ¿ X.[A of X]", t.mu(infinity)),
        Ok(true)
    );
    assert!(
        t.declared("val x : μ ¿+1 X.[A of X]", t.mu(infinity))
            .is_err()
    );
    assert_eq!(t.single("check ? ⊂ [B]", check(a, b)), Ok(true));
}

#[test]
fn copies_of_a_hole_are_filled_alike() {
    let t = Table::default();
    let (a, b, infinity) = (t.tag("A"), t.tag("B"), t.add(Node::Infinity));
    let endo = "type Endo(X) = X → X val x : Endo(?)";
    assert_eq!(t.declared(endo, t.arrow(a, a)), Ok(true));
    assert_eq!(t.declared(endo, t.arrow(a, b)), Err(Difference::Hole));

    let sized = "type Endo(α) = (μ α X.[A of X]) → μ α X.[A of X] val x : Endo(¿)";
    let (all, more) = (t.mu(infinity), t.mu(t.add(Node::Successor(infinity))));
    assert_eq!(t.declared(sized, t.arrow(all, all)), Ok(true));
    assert_eq!(t.declared(sized, t.arrow(all, more)), Err(Difference::Hole));
}

#[test]
fn what_one_claim_fills_in_says_nothing_of_the_next() {
    let t = Table::default();
    let (a, b) = (t.tag("A"), t.tag("B"));
    let source = "type F(X) = [A of X] → [B of [A of X]]  check F(?) ⊂ {}  check F(?) ⊂ {}";
    let f = |x, y| t.arrow(t.sum(&[("A", x)]), t.sum(&[("B", t.sum(&[("A", y)]))]));
    let then = |second| t.compare(source, &[check(f(a, a), t.unit()), check(second, t.unit())]);
    assert!(then(f(a, a)).unwrap()[1].inferred);
    assert!(then(f(b, b)).is_ok());
    assert_eq!(then(f(b, a)).unwrap_err().difference, Difference::Hole);
    assert_eq!(then(f(a, b)).unwrap_err().difference, Difference::Hole);
}

#[test]
fn only_a_type_with_holes_is_generalised() {
    let t = Table::default();
    let (inner, outer) = (t.type_var(0), t.type_var(1));
    let general = t.forall(t.for_sizes(t.forall(t.arrow(inner, outer))));
    assert_eq!(t.declared("val x : ? → ?", general), Ok(true));
    assert_eq!(t.declared("val x : ∀X.X → ?", general), Ok(true));
    assert!(t.declared("val x : ∀X.? → X", general).is_err());
    assert!(t.declared("val x : {}", t.forall(t.unit())).is_err());
    assert!(
        t.single("check ? → ? ⊂ {}", check(general, t.unit()))
            .is_err()
    );
}

/// In `∀γ δ U V. ? → ∀α. μ_∞ X. ∀Y. ?`, the second copy lies under one more ordinal binder and two
/// more type binders.
#[test]
fn copies_under_binders_are_alike_up_to_a_shift() {
    let t = Table::default();
    let n = |node| t.add(node);
    let infinity = n(Node::Infinity);
    let fillings = |types: u32, ordinals: u32| {
        let (u, v) = (t.type_var(types), t.type_var(types + 1));
        let (own, u_inside) = (t.type_var(0), t.type_var(types + 1));
        let size = |index| n(Node::OrdinalVar(ordinals + index));
        let of = t.forall(own);
        vec![
            u,
            v,
            t.arrow(u, u),
            t.arrow(u, v),
            t.arrow(v, v),
            t.sum(&[("A", u)]),
            t.sum(&[("A", v)]),
            t.sum(&[("B", u)]),
            t.sum(&[("A", u), ("B", u)]),
            t.product(&[("a", u)], false),
            t.product(&[("a", u)], true),
            t.product(&[("a", v)], true),
            of,
            t.forall(u_inside),
            t.forall(t.forall(own)),
            t.forall(t.forall(t.type_var(1))),
            t.forall(t.unit()),
            t.for_sizes(t.unit()),
            t.for_sizes(t.mu(n(Node::OrdinalVar(0)))),
            t.for_sizes(t.mu(size(1))),
            n(Node::Exists(Binder::Type, own)),
            t.mu(infinity),
            t.mu(size(0)),
            t.mu(size(1)),
            t.mu(n(Node::Successor(size(0)))),
            t.mu(n(Node::Successor(size(1)))),
            t.recursive(Fixpoint::Mu, infinity, u_inside),
            t.recursive(Fixpoint::Nu, infinity, u_inside),
            n(Node::TypeWitness {
                subject: t.nothing(),
                of,
            }),
            n(Node::TypeWitness {
                subject: n(Node::Abort),
                of,
            }),
        ]
    };
    let compare = |first, second| {
        let deep = t.for_sizes(t.recursive(Fixpoint::Mu, infinity, t.forall(second)));
        let ty = t.for_sizes(t.for_sizes(t.forall(t.forall(t.arrow(first, deep)))));
        t.declared("type F(Z) = Z → ∀α.μX.∀Y.Z val x : F(?)", ty)
    };
    for (i, &first) in fillings(0, 0).iter().enumerate() {
        for (j, &second) in fillings(2, 1).iter().enumerate() {
            assert_eq!(compare(first, second).is_ok(), i == j, "{i} against {j}");
        }
    }
    // The same index, but there it is captured.
    assert!(compare(t.type_var(0), t.type_var(0)).is_err());
}
