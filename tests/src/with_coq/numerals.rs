//! A numeral is checked without being unfolded, and runs as its chain of constructors.

use subcert_certificate::current::{Certificate, ClaimKind, Node, Statement};

use super::verdict::assert_agreement;
use super::{golden, recheck};
use crate::support::Sandbox;

/// The golden certificate with its numerals changed. `digits` is given the position of each among them.
fn with_numerals(digits: impl Fn(u32) -> Vec<u32>) -> Certificate {
    let (mut certificate, mut position) = (golden(2), 0);
    for node in &mut certificate.nodes {
        if let Node::Numeral { digits: old, .. } = node {
            (*old, position) = (digits(position), position + 1);
        }
    }
    assert!(position > 0);
    certificate
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_numeral_of_any_length_is_accepted() {
    let files = [7, 10_000].map(|length| {
        let certificate = with_numerals(|position| vec![u32::MAX - position; length]);
        [certificate.to_binary(), certificate.to_json().into_bytes()]
    });
    assert_eq!(assert_agreement(files.as_flattened()).accepted, 4);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_numeral_runs_as_its_chain_unless_it_is_huge() {
    let mut certificate = with_numerals(|position| vec![3 + position]);
    for claim in &mut certificate.claims {
        let statement = certificate.theorems[claim.theorem.index()].statement;
        if let Statement::Typing { .. } = statement {
            claim.kind = ClaimKind::Eval;
        }
    }
    let sandbox = Sandbox::with(&[]);
    sandbox.write("small", certificate.to_binary());
    let run = recheck(&sandbox, ["small", "--run"]);
    run.success().says(r#""value":"S (S (S Z))""#);

    let huge = with_numerals(|position| vec![1_000_001 + position]);
    sandbox.write("huge", huge.to_binary());
    let run = recheck(&sandbox, ["huge", "--run"]);
    run.exits(1).says("limit of 1000000 for a numeral");
}
