//! Definitions joined by `and`.

use subcert_syntax::{ClaimId, ClaimKind, Program};

use crate::grammar::{all, same_term};
use crate::limits::numbered;
use crate::load;

fn names(program: &Program) -> Vec<&str> {
    let name = |kind| match kind {
        ClaimKind::Val { name, .. } => program.text(name),
        _ => "",
    };
    program
        .claims()
        .iter()
        .map(|claim| name(claim.kind))
        .collect()
}

#[test]
fn a_local_group_is_the_fixpoint_of_a_record() {
    all(
        same_term,
        &[
            (
                "let rec g : A → A = fun x → h x and h : B = fun g → g in g h",
                "(fun r → (fun (g : A → A) → (fun (h : B) → g h) r.h) r.g)
                 (fix r → {g = fun x → r.h x; h = fun g → g} : {g : A → A; h : B})",
            ),
            (
                "let rec g x = v and v = g a in v",
                "(fun r → let g = r.g in let v = r.v {} in v)
                 (fix r → {g = fun x → r.v {}; v = fun (_ : {}) → r.g a} : {g : ?; v : {} → ?})",
            ),
        ],
    );
}

#[test]
fn a_group_claims_its_record_and_then_each_member() {
    let program = load("val rec f x = v and v : [A] = f A val w = f");
    assert_eq!(names(&program), ["f and v", "f", "v", "w"]);
    let members = program.group(ClaimId(0)).unwrap();
    assert_eq!(
        Vec::from_iter(members.iter().map(|member| program.text(member.name))),
        ["f", "v"]
    );
    let membership = |claim| {
        let member = program.membership(ClaimId(claim))?;
        Some((
            member.group.0,
            program.text(member.label),
            member.is_delayed,
        ))
    };
    assert_eq!(
        [0, 1, 2, 3].map(membership),
        [None, Some((0, "f", false)), Some((0, "v", true)), None]
    );
    assert!(program.group(ClaimId(1)).is_none());
}

#[test]
fn a_flagged_group_is_one_claim() {
    assert_eq!(names(&load("!val rec f x = g x and g x = f x")), ["f,g"]);
}

#[test]
fn a_large_group_loads() {
    let members = numbered(5_000, |n| format!("and f{} x = f{n} x\n", n + 1));
    let program = load(&format!("val rec f0 x = f5000 x {members}"));
    assert_eq!(names(&program)[..2], ["f0 and f1 and f2 and others", "f0"]);
    assert_eq!(program.claims().len(), 5_002);
}

#[test]
fn and_is_still_a_name() {
    let same = |left: &str, right: &str| same_term(&format!("λand.{left}"), &format!("λv.{right}"));
    all(
        same,
        &[
            (
                "let rec g = (f and a : A) in g",
                "let rec g = (f v a : A) in g",
            ),
            ("let rec g = f and a b in g", "let rec g = f v a b in g"),
            (
                "let rec g = and a and b and h = and in g",
                "let rec g = v a v b and h = v in g",
            ),
            ("{l = f and; and = a}", "{l = f v; and = a}"),
            (
                "fun x : A → B and g : C → and",
                "fun (x : A → B) w (g : C) → w",
            ),
            (
                "let rec g = fun x : A → B and h : A → B = g in h",
                "let rec g = (fun (x : A) → B) and h : A → B = g in h",
            ),
        ],
    );
}
