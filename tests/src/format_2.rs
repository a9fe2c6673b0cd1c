//! Certificates of format 2 in the commands, and at the entry points of format 1.

use std::fs;

use serde_json::json;
use subcert::Status;
use subcert_certificate::current::Fact;
use subcert_certificate::current::{
    Block, Certificate, Claim, ClaimKind, Judgment, Node, NodeId, Rule, Statement, Step, StepId,
    Theorem, TheoremId, decode,
};

use crate::support::{Sandbox, repository};

/// A folder with the golden certificate, as `main.subcert` and `main.subcert.json`.
pub fn golden() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for extension in ["subcert", "subcert.json"] {
        let file = repository().join(format!("certificate/tests/golden/format-2.{extension}"));
        sandbox.write(&format!("main.{extension}"), fs::read(file).unwrap());
    }
    sandbox
}

#[test]
fn verify_says_which_claims_hold_for_call_by_value_only() {
    let sandbox = golden();
    (sandbox.subcert_verify("main.subcert").success())
        .says("val p : {}\n")
        .says("(* call by value only *)\ntype B = λ")
        .says("check B(1) ⊆ B(2/2)  (* call by value only *)\n")
        .says("9 claims, not compared with a source; 7 for call by value only\n");
    let report = sandbox
        .subcert_verify("main.subcert.json --json")
        .success()
        .json();
    assert_eq!(report["summary"]["call_by_value_only"], 7);
    assert_eq!(report["files"][0]["summary"]["call_by_value_only"], 7);
    let claims = report["files"][0]["claims"].as_array().unwrap().iter();
    assert_eq!(
        json!(Vec::from_iter(
            claims.map(|claim| &claim["call_by_value_only"])
        )),
        json!([null, true, true, true, true, true, true, true, null])
    );
}

/// `abort : []`, and a lemma `abort : {}` whose proof has an `arithmetic` step if it `adds`. Then the
/// constant of the first, at each of these types.
fn with_lemma(adds: bool) -> Certificate {
    let [abort, empty, unit, constant, nothing, one] = [0, 1, 2, 3, 4, 5].map(NodeId);
    let step = |term, ty, rule, premises| Step {
        context: nothing,
        judgment: Judgment::Typing { term, ty },
        rule,
        premises,
    };
    let theorem = |term, ty, rule| Theorem {
        statement: Statement::Typing { term, ty },
        blocks: vec![Block {
            sequent: None,
            parameters: vec![],
            steps: vec![step(term, ty, rule, vec![])],
        }],
    };
    let mut theorems = vec![
        theorem(abort, empty, Rule::Abort),
        theorem(abort, unit, Rule::Abort),
        theorem(constant, empty, Rule::Definition),
        theorem(constant, unit, Rule::Definition),
    ];
    if adds {
        let rule = Rule::arithmetic(vec![(1, Fact::Zero, one), (1, Fact::AtLeast, one)]);
        (theorems[1].blocks[0].steps).push(step(abort, unit, rule, vec![StepId(0)]));
    }
    let claim = |id| Claim {
        kind: ClaimKind::Eval,
        optional: false,
        theorem: TheoremId(id),
    };
    Certificate {
        nodes: vec![
            Node::Abort,
            Node::Sum(vec![]),
            Node::Product {
                fields: vec![],
                extensible: false,
            },
            Node::Constant(TheoremId(0)),
            Node::Context(vec![]),
            Node::Linear {
                constant: 1,
                terms: vec![],
                divisor: 1,
            },
        ],
        theorems,
        claims: [0, 2, 3].map(claim).into(),
        ..Certificate::default()
    }
}

#[test]
fn a_lemma_passes_its_promise_on_only_to_those_that_use_it() {
    for adds in [false, true] {
        let certified = subcert::current::Certified::check(with_lemma(adds)).unwrap();
        let marks = [0, 1, 2, 3].map(|id| certified.is_call_by_value_only(TheoremId(id)));
        assert_eq!(marks, [false, adds, false, adds]);
    }
}

#[test]
fn the_entry_points_of_format_1_answer_that_the_version_is_later() {
    let sandbox = golden();
    let bytes = sandbox.read("main.subcert");
    let accepted = subcert::current::Certified::check(decode(&bytes).unwrap()).unwrap();
    for failure in [
        subcert::Certified::decode(&bytes),
        subcert::Certified::read(&sandbox.path("main.subcert.json")),
        accepted.try_into(),
    ] {
        let failure = failure.unwrap_err();
        assert_eq!(failure.status, Status::Refused);
        assert!(
            failure
                .to_string()
                .contains("format version 2, which is later")
        );
    }
}

#[test]
fn show_draws_an_arithmetic_step_as_its_inequalities() {
    let sandbox = golden();
    (sandbox.subcert("show main.subcert check@2").success())
        .says("assumes call by value\n")
        .says("arith ⊢ x₀ ∈ B(1) ⊆ [T]  [(1 ≤ 0) + (1 ≤ 1) is absurd]")
        .says("βl    1 ⊢ x₀ ∈ 1 ? [T] : [F] ⊆ [T]");
    for extension in ["html", "tex", "dot", "graphml"] {
        (sandbox.subcert(&format!("show main.subcert -o proofs.{extension}"))).success();
        let drawing = sandbox.text(&format!("proofs.{extension}"));
        assert!(drawing.contains("absurd"), "{extension}");
        assert!(drawing.contains("assumes call by value"), "{extension}");
    }
}

#[test]
fn show_draws_the_proofs_by_measures_in_every_format() {
    let folder = repository().join("certificate/tests/golden/measures");
    let sandbox = Sandbox::with(&[]);
    for name in ["count_up", "rose_trees"] {
        let file = fs::read(folder.join(format!("{name}.subcert"))).unwrap();
        sandbox.write("main.subcert", file);
        for extension in ["html", "tex", "dot", "graphml"] {
            (sandbox.subcert(&format!("show main.subcert -o proofs.{extension}"))).success();
            let drawing = sandbox.text(&format!("proofs.{extension}"));
            assert!(drawing.contains("absurd"), "{name}.{extension}");
        }
    }
}
