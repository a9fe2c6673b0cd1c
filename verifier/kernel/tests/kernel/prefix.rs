//! A prefix that was accepted spares work, and changes no verdict.

use subcert_certificate::{Certificate, Node, NodeId, Rule, decode};
use subcert_kernel::Prefix;

use crate::support::check;

fn golden() -> Certificate {
    decode(include_bytes!(
        "../../../../certificate/tests/golden/format-1.subcert"
    ))
    .unwrap()
}

/// The shortest prefix that has half of the theorems.
fn half() -> Prefix {
    let whole = golden();
    let with = |nodes| Prefix::new(whole.prefix(nodes, whole.theorems.len() / 2)?).ok();
    let counts = Vec::from_iter(0..whole.nodes.len());
    with(counts.partition_point(|&nodes| with(nodes).is_none())).unwrap()
}

#[test]
fn a_prefix_is_checked_itself() {
    let mut forged = golden();
    forged.theorems[0].blocks[0].steps[0]
        .premises
        .push(subcert_certificate::StepId(0));
    assert_eq!(
        Prefix::new(forged.clone()).err(),
        Some(check(&forged).unwrap_err())
    );
}

#[test]
fn a_forged_step_is_refused_before_and_after_the_end_of_the_prefix() {
    let (prefix, whole) = (half(), golden());
    assert_eq!(prefix.check(&whole), Some(Ok(check(&whole).unwrap())));
    for theorem in 0..whole.theorems.len() {
        let mut forged = whole.clone();
        let step = &mut forged.theorems[theorem].blocks[0].steps[0];
        step.rule = if step.rule == Rule::Print {
            Rule::Abort
        } else {
            Rule::Print
        };
        let refusal = check(&forged).unwrap_err();
        let is_after = theorem >= whole.theorems.len() / 2;
        assert_eq!(prefix.check(&forged), is_after.then_some(Err(refusal)));
    }
}

#[test]
fn the_rest_of_the_table_is_checked_against_the_prefix() {
    let (prefix, whole) = (half(), golden());
    let dangling = Node::Lambda(NodeId(whole.nodes.len() as u32));
    for node in [whole.nodes[0].clone(), dangling] {
        let mut forged = whole.clone();
        forged.nodes.push(node);
        assert_eq!(
            prefix.check(&forged),
            Some(Err(check(&forged).unwrap_err()))
        );
    }
}

#[test]
fn a_loop_after_the_prefix_is_refused() {
    let (prefix, mut forged) = (half(), golden());
    let first = forged.theorems.len() / 2;
    let blocks = forged.theorems[first..]
        .iter_mut()
        .flat_map(|theorem| &mut theorem.blocks);
    for step in blocks.flat_map(|block| &mut block.steps) {
        if let Rule::Call(call) = &mut step.rule {
            call.matrix.clear();
        }
    }
    assert_eq!(
        prefix.check(&forged),
        Some(Err(check(&forged).unwrap_err()))
    );
}
