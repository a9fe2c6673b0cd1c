//! Lemmas, dead branches, omitted fields and cases, as `verify` and `show` meet them.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use subcert_certificate::current::{
    Block, Certificate, Claim, ClaimKind, Judgment, Node, NodeId, Rule,
};
use subcert_certificate::current::{Statement, Step, TextId, Theorem, TheoremId};

use crate::support::{Run, Sandbox, repository, sources_below};

fn folder() -> PathBuf {
    repository().join("certificate/tests/golden/rules")
}

/// A folder with a golden source and its certificate, as `main.typ` and `main.subcert.json`.
pub fn golden(name: &str) -> Sandbox {
    let read =
        |extension| fs::read_to_string(folder().join(name).with_extension(extension)).unwrap();
    Sandbox::with(&[
        ("main.typ", &read("typ")),
        ("main.subcert.json", &read("subcert.json")),
    ])
}

fn names() -> Vec<String> {
    let stem = |path: PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let names: Vec<_> = sources_below(&folder()).into_iter().map(stem).collect();
    assert_eq!(names.len(), 13);
    names
}

fn show(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox
        .subcert(&format!("show main.subcert.json {arguments}"))
        .success()
}

fn edit(sandbox: &Sandbox, change: impl FnOnce(&mut Value)) {
    let mut certificate = serde_json::from_str(&sandbox.text("main.subcert.json")).unwrap();
    change(&mut certificate);
    sandbox.write("main.subcert.json", certificate.to_string());
}

#[test]
fn the_golden_files_match_their_sources() {
    for name in names() {
        golden(&name)
            .subcert("verify main.subcert.json --source main.typ")
            .success();
    }
}

#[test]
fn the_search_proves_their_sources() {
    for name in names() {
        golden(&name)
            .subcert("prove main.typ -o found.subcert")
            .success();
    }
}

#[test]
fn listings_hold_no_lemma() {
    let sandbox = golden("lemma_division");
    let verified = sandbox.subcert("verify main.subcert.json --source main.typ");
    verified.success().says("2 claims").never_says("lemma");
    assert_eq!(
        show(&sandbox, "")
            .never_says("lemma")
            .stdout
            .matches("val ")
            .count(),
        2
    );
}

#[test]
fn each_rule_says_what_it_does_in_every_format() {
    for (name, claim, remark) in [
        ("lemma_division", "div", "minus~1"),
        ("dead_branch_flag", "f", "skips Tru"),
        ("dead_default_flag", "f", "skips the default"),
        ("fields_even_odd", "parity", "omits odd"),
        ("cases_predecessor", "f", "on the argument"),
        ("cases_pair_component", "f", "on the argument, at .1"),
        ("cases_under_a_constructor", "f", "on the argument, at .S"),
    ] {
        let sandbox = golden(name);
        for format in ["text", "html", "dot", "graphml", "latex"] {
            let spelled = match format {
                "latex" => remark
                    .replace(' ', "\\ ")
                    .replace('~', "{\\char126}")
                    .replace(',', "{\\char44}"),
                _ => remark.to_owned(),
            };
            let run = show(&sandbox, &format!("{claim} --format {format}")).says(&spelled);
            assert_eq!(
                run.stdout.contains("cases"),
                name.starts_with("cases"),
                "{name} as {format}"
            );
        }
    }
}

#[test]
fn a_claim_comes_with_the_lemmas_that_it_uses() {
    let sandbox = golden("lemma_division");
    let statement = "lemma minus~1 : ∀α.(μα X.[S of X | Z]) → ";
    show(&sandbox, "div")
        .says("[minus~1]")
        .says(statement)
        .never_says("val minus");
    show(&sandbox, "minus").never_says("lemma");
    show(&sandbox, "minus~1").says(statement).never_says("val ");
    show(&sandbox, "--format dot")
        .says(statement)
        .says("val minus");
    sandbox
        .subcert("show main.subcert.json minus~2")
        .exits(2)
        .says("no claim `minus~2`");
}

/// `term : ty` in one step, under the context at node 0.
fn axiom(term: NodeId, ty: NodeId, rule: Rule) -> Theorem {
    let (context, judgment, premises) = (NodeId(0), Judgment::Typing { term, ty }, Vec::new());
    let steps = vec![Step {
        context,
        judgment,
        rule,
        premises,
    }];
    let (sequent, parameters) = (None, Vec::new());
    Theorem {
        statement: Statement::Typing { term, ty },
        blocks: vec![Block {
            sequent,
            parameters,
            steps,
        }],
    }
}

#[test]
fn a_lemma_may_use_another_and_be_about_one_field() {
    let [empty, field, abort, x, y] = [1, 2, 3, 4, 5].map(NodeId);
    let claim = |(name, theorem)| Claim {
        kind: ClaimKind::Val(TextId(name)),
        optional: false,
        theorem: TheoremId(theorem),
    };
    let certificate = Certificate {
        texts: ["f", "x", "y", "z"].map(String::from).into(),
        nodes: vec![
            Node::Context(Vec::new()),
            Node::Sum(Vec::new()),
            Node::Product {
                fields: vec![(TextId(0), empty)],
                extensible: true,
            },
            Node::Abort,
            Node::Constant(TheoremId(0)),
            Node::Constant(TheoremId(1)),
        ],
        theorems: vec![
            axiom(abort, empty, Rule::Abort),
            axiom(x, empty, Rule::Definition),
            axiom(abort, field, Rule::Abort),
            axiom(x, field, Rule::Definition),
            axiom(y, field, Rule::Definition),
        ],
        claims: [(1, 0), (2, 1), (3, 4)].map(claim).into(),
        ..Certificate::default()
    };
    let source = "val x : [] = abort val y : [] = x val z : {f : []; …} = y";
    let sandbox = Sandbox::with(&[
        ("main.typ", source),
        ("main.subcert.json", &certificate.to_json()),
    ]);
    let verify = "verify main.subcert.json --source main.typ";
    sandbox.subcert(verify).exits(1).says("assumed by 3 claims");
    sandbox
        .subcert(&format!("{verify} --allow abort"))
        .success();
    let run = show(&sandbox, "z")
        .says("lemma y~1 : ")
        .says("lemma x~1 : ");
    assert_eq!(run.stdout.matches("assumes abort").count(), 3);
}

#[test]
fn a_lemma_that_is_also_claimed_goes_by_the_claim() {
    let sandbox = golden("lemma_division");
    edit(&sandbox, |certificate| {
        let claim = json!({"kind": "eval", "optional": false, "theorem": 1});
        certificate["claims"].as_array_mut().unwrap().push(claim);
    });
    show(&sandbox, "div")
        .says("[eval@1]")
        .says("\neval ")
        .never_says("minus~");
}

#[test]
fn a_lemma_about_no_claim_is_drawn_but_matches_no_source() {
    let sandbox = golden("lemma_division");
    edit(&sandbox, |certificate| {
        certificate["claims"].as_array_mut().unwrap().remove(0);
        certificate["hints"]["abbreviations"] = json!([]);
    });
    show(&sandbox, "div").says("[~2]").says("lemma ~2 : ");
    show(&sandbox, "--format html").says("lemma ~1 : ");
    sandbox
        .subcert("verify main.subcert.json --source main.typ")
        .exits(1);
}

#[test]
fn graphs_join_a_step_to_its_lemma() {
    let sandbox = golden("lemma_division");
    show(&sandbox, "div --format dot").says("c1b1 -> c3b0 [label = \"lemma\"");
    let text = show(&sandbox, "div --format graphml").stdout;
    let document = roxmltree::Document::parse(&text).unwrap();
    let all = |tag| {
        document
            .descendants()
            .filter(move |node| node.has_tag_name(tag))
    };
    let ids: HashSet<_> = all("node")
        .filter_map(|node| node.attribute("id"))
        .collect();
    let is_lemma =
        |edge: &roxmltree::Node| edge.children().any(|data| data.text() == Some("lemma"));
    let edge = all("edge").find(is_lemma).unwrap();
    let [source, target] = ["source", "target"].map(|end| edge.attribute(end).unwrap());
    assert!(
        ids.contains(source) && source.starts_with("c1b1"),
        "{source}"
    );
    assert!(
        ids.contains(target) && target.starts_with("c3b0"),
        "{target}"
    );
}

#[test]
fn the_labels_of_a_remark_stay_text() {
    let sandbox = golden("fields_even_odd");
    edit(&sandbox, |certificate| {
        for text in certificate["texts"].as_array_mut().unwrap() {
            *text = format!(
                "{}\u{1b}<b>\\input{}",
                text.as_str().unwrap(),
                "é".repeat(99)
            )
            .into();
        }
    });
    let text = show(&sandbox, "@2").says(r#"[omits "odd\u{1b}<b>\\inputé"#);
    text.says("é\"⟨…⟩]").never_says("\u{1b}");
    show(&sandbox, "--format html").never_says("<b>");
    assert!(
        show(&sandbox, "--format latex")
            .never_says("\\input")
            .stdout
            .is_ascii()
    );
}
