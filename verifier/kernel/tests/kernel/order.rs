//! Positivity and the order, against the rules read literally.

use subcert_certificate::current::{Fixpoint, Node, NodeId};

use crate::support::Builder;

/// Ordinals `k0`, `k1`, …, each with its predecessor or its bound.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Infinity,
    Free,
    Successor(usize),
    Below(usize),
}

fn is_positive(shapes: &[Shape], context: &[usize], ordinal: usize) -> bool {
    let bounds = |inner: usize| shapes[inner] == Shape::Below(ordinal);
    let assumed = context.contains(&ordinal);
    let through = |inner| bounds(inner) && is_positive(shapes, context, inner);
    matches!(shapes[ordinal], Shape::Infinity | Shape::Successor(_))
        || assumed
        || (0..shapes.len()).any(through)
}

/// `small ≤ᵢ large`, trying every rule.
fn derives(shapes: &[Shape], context: &[usize], small: usize, i: i32, large: usize) -> bool {
    let go = |small, i, large| derives(shapes, context, small, i, large);
    let left = match shapes[small] {
        Shape::Successor(k) => go(k, i + 1, large),
        Shape::Below(k) => {
            go(k, i, large) || is_positive(shapes, context, k) && go(k, i - 1, large)
        }
        _ => false,
    };
    left || small == large && i <= 0
        || matches!(shapes[large], Shape::Successor(k) if go(small, i - 1, k))
}

fn random_ordinals(random: &mut fastrand::Rng) -> (Vec<Shape>, Builder) {
    let mut builder = Builder::new("");
    let (mut shapes, mut ids): (Vec<Shape>, Vec<NodeId>) = Default::default();
    let mut subject = builder.node("t");
    while shapes.len() < 9 {
        subject = builder.intern(Node::Lambda(subject));
        let earlier = random.usize(..shapes.len().max(1));
        let (shape, node) = match random.u8(..8) {
            _ if shapes.is_empty() => (Shape::Infinity, Node::Infinity),
            0 => (
                Shape::Free,
                Node::OrdinalWitness {
                    subject,
                    of: builder.node("∀α.A"),
                },
            ),
            1 | 2 => (Shape::Successor(earlier), Node::Successor(ids[earlier])),
            _ => {
                let (fixpoint, size, body) = (Fixpoint::Nu, ids[earlier], builder.node("A"));
                let of = builder.intern(Node::Recursive {
                    fixpoint,
                    size,
                    body,
                });
                (Shape::Below(earlier), Node::OrdinalWitness { subject, of })
            }
        };
        let id = builder.intern(node);
        if !ids.contains(&id) {
            builder.define(&format!("k{}", ids.len()), id);
            shapes.push(shape);
            ids.push(id);
        }
    }
    (shapes, builder)
}

#[test]
fn the_order_and_positivity_agree_with_their_rules() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut answers = [0, 0];
    for _ in 0..60 {
        let (shapes, mut builder) = random_ordinals(&mut random);
        let context: Vec<usize> = (0..random.u8(..4)).map(|_| random.usize(..9)).collect();
        let members: Vec<_> = context.iter().map(|k| format!("k{k}")).collect();
        let turnstile = format!("{} ⊢", members.join(", "));
        let mut ask = |script: String, expected: bool| {
            builder.certificate.theorems.clear();
            builder.run(&script);
            assert_eq!(builder.verdict() == "ok", expected, "{script}");
            answers[usize::from(expected)] += 1;
        };
        for k in 0..9 {
            let script = format!(
                "steps
                   {turnstile} t ∈ A ⊂ A ∧ k{k}  — and_right
                     ⊢ t ∈ A ⊂ A  — reflexivity"
            );
            ask(script, is_positive(&shapes, &context, k));
        }
        for _ in 0..30 {
            let (small, large) = (random.usize(..9), random.usize(..9));
            for (i, sign) in [(0, '≥'), (1, '>')] {
                let script = format!(
                    "sequent S = ; ; k{large} ⊢ print : {{}}
                     sequent T = α; ; ⊢ print : {{}}
                     theorem print : {{}}
                       ⊢ print : {{}}  — print
                     block S
                       {turnstile} print : {{}}  — call(2; k{small}; 0 {sign} 0)
                       ⊢ print : {{}}  — print
                     block T
                       ⊢ print : {{}}  — print"
                );
                ask(script, derives(&shapes, &context, small, i, large));
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 1000), "{answers:?}");
}
