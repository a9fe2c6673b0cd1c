//! Modules that are faulty or forged, and the verdicts of the others.

use std::fs;

use subcert_certificate::current::{Node, NodeId, Rule, Statement, TextId, TheoremId};

use super::{MODULES, archive, edit, forge, outcomes, part, proved, sources};
use crate::support::Sandbox;

#[test]
fn a_bad_module_fails_only_those_that_use_it() {
    type Fault = fn(&Sandbox);
    let faults: [(Fault, [&str; 3], &str); 8] = [
        (
            |it| fs::remove_file(it.path("p/base.subcert")).unwrap(),
            ["missing", "refused", "refused"],
            "p/deep/middle.subcert is refused: it cites `less` of p/base.subcert, which is missing",
        ),
        (
            |it| it.write("p/base.subcert", &it.read("p/base.subcert")[..100]),
            ["damaged", "refused", "refused"],
            "of p/base.subcert, which is damaged",
        ),
        (
            |it| edit(it, "p/base.typ", "Z → Z", "Z → n"),
            ["stale", "stale", "stale"],
            "of p/base.subcert, which is stale",
        ),
        (
            |it| {
                edit(it, "p/base.typ", "Z → Z", "Z → n");
                it.subcert("prove p/base.typ").success();
            },
            ["verified", "stale", "stale"],
            "p/deep/middle.subcert is stale: it cites `less` of p/base.subcert, which has changed",
        ),
        (
            |it| {
                forge(it, "p/deep/middle.subcert", |it| {
                    it.body.theorems[0].blocks[0].steps[0].rule = Rule::Print
                })
            },
            ["verified", "refused", "refused"],
            "of p/deep/middle.subcert, which is not verified",
        ),
        (
            |it| {
                let citation = part(it, "p/top.subcert").citations.remove(1);
                forge(it, "p/base.subcert", |base| base.citations.push(citation));
            },
            ["refused", "refused", "refused"],
            "the cycle is p/base.subcert → p/deep/middle.subcert → p/base.subcert",
        ),
        (
            |it| {
                forge(it, "p/top.subcert", |it| {
                    it.body.claims[0].theorem = TheoremId(99)
                })
            },
            ["verified", "verified", "damaged"],
            "it refers to something that is missing",
        ),
        (
            |it| edit(it, "p/top.typ", "val", "val ) val"),
            ["verified", "verified", "error"],
            "p/top.typ:",
        ),
    ];
    let proved = proved();
    for (fault, expected, words) in faults {
        let sandbox = sources();
        for name in MODULES.map(|module| format!("p/{module}.subcert")) {
            sandbox.write(&name, proved.read(&name));
        }
        fault(&sandbox);
        let found = outcomes(&sandbox, "verify p");
        assert_eq!(found, [&["verified"][..], &expected].concat(), "{words}");
        sandbox.subcert_verify("p").says(words);
        let alone = sandbox.subcert_verify("p/top.subcert --source p/top.typ");
        assert!(matches!(alone.status, Some(1 | 2)), "{words}");
    }
}

#[test]
fn no_citation_stands_for_another_theorem() {
    let sandbox = archive(&[
        ("a.typ", "val one : [A | B] = A val other : [A | B] = B"),
        ("b.typ", "import \"a.typ\" val user : [A | B] = one"),
    ]);
    sandbox.subcert("prove .").success();
    forge(&sandbox, "a.subcert", |it| it.identities.swap(0, 1));
    assert_eq!(outcomes(&sandbox, "verify ."), ["damaged", "refused"]);
    sandbox
        .subcert_verify("b.subcert")
        .exits(1)
        .says("another identity");

    // The kernel accepts this part, and only the matcher can tell that it is about another source.
    edit(&sandbox, "b.typ", "= one", "= other");
    sandbox.subcert("prove .").success();
    edit(&sandbox, "b.typ", "= other", "= one");
    assert_eq!(outcomes(&sandbox, "verify ."), ["verified", "stale"]);
    sandbox.subcert_verify("b.subcert --source b.typ").exits(1);
}

#[test]
fn abort_is_reported_at_each_module_that_rests_on_it() {
    let sandbox = archive(&[
        ("a.typ", "val stop : {} = abort val fine : {} = {}"),
        ("b.typ", "import \"a.typ\" val user : {} = stop"),
        ("c.typ", "import \"a.typ\" val safe : {} = fine"),
    ]);
    sandbox
        .subcert("prove .")
        .success()
        .says("b.typ: `abort` is assumed");
    assert_eq!(
        outcomes(&sandbox, "verify ."),
        ["refused", "refused", "verified"]
    );
    sandbox.subcert_verify("b.subcert").exits(1).says("abort");
    sandbox.subcert_verify(". --allow abort").success();
}

#[test]
fn a_failed_module_stops_only_those_that_import_it() {
    let sandbox = sources();
    edit(
        &sandbox,
        "p/deep/middle.typ",
        "val smaller",
        "val wrong : [] = {} val smaller",
    );
    let run = sandbox.subcert("prove p").exits(1);
    run.says("`wrong`")
        .says("p/top.typ imports p/deep/middle.typ, which has failed");
    assert_eq!(
        outcomes(&sandbox, "prove p"),
        ["unchanged", "unchanged", "unproved", "unproved"]
    );
    edit(&sandbox, "p/deep/middle.typ", "val wrong", "val )");
    assert_eq!(
        outcomes(&sandbox, "check p"),
        ["checked", "checked", "error", "error"]
    );
}

#[test]
fn no_damage_to_a_part_is_an_internal_error() {
    let sandbox = sources();
    sandbox.subcert("prove p --format json").success();
    let text = sandbox.text("p/top.subcert.json");
    let digits = Vec::from_iter(
        text.match_indices(|it: char| it.is_ascii_digit())
            .map(|it| it.0),
    );
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..25 {
        let mut damaged = text.clone().into_bytes();
        damaged[*random.choice(&digits).unwrap()] = b'0' + random.u8(..10);
        sandbox.write("p/top.subcert.json", damaged);
        for command in [
            "verify p",
            "verify p/top.subcert.json",
            "show --unlinked p/top.subcert.json",
        ] {
            let run = sandbox.subcert(command);
            assert!(matches!(run.status, Some(0 | 1)), "{run:?}");
        }
    }
}

#[test]
fn a_refused_proof_is_reported_in_the_part_that_holds_it() {
    let sandbox = proved();
    forge(&sandbox, "p/base.subcert", |it| {
        it.body.theorems[0].blocks[0].steps[0].rule = Rule::Print
    });
    let run = sandbox.subcert_verify("p/top.subcert").exits(1);
    run.says("in p/base.subcert:");
}

/// Their identities would take a billion hashes, and 32 GB.
#[test]
fn the_kernel_sees_forged_numerals_before_they_are_hashed() {
    let sandbox = archive(&[("a.typ", "val a : {} = {}"), ("b.typ", "val b : [B] = B")]);
    sandbox.subcert("prove .").success();
    forge(&sandbox, "b.subcert", |it| {
        let body = &mut it.body;
        let Statement::Typing { term, .. } = &mut body.theorems[0].statement else {
            panic!("`b` is a typing")
        };
        for index in 0..10_000 {
            let (successor, numeral) = (body.texts.len() as u32, body.nodes.len() as u32);
            body.texts.push(format!("s{index:05}"));
            body.nodes.push(Node::Numeral {
                zero: TextId(0),
                successor: TextId(successor),
                digits: vec![100_000],
            });
            body.nodes.push(Node::Apply(*term, NodeId(numeral)));
            *term = NodeId(numeral + 1);
        }
    });
    assert_eq!(outcomes(&sandbox, "verify ."), ["verified", "refused"]);
    sandbox.subcert_verify("b.subcert").exits(1);
}

#[test]
fn a_strict_audit_refuses_each_module_that_reads_a_file_with_a_warning() {
    let sandbox = archive(&[
        ("clean.typ", "val unit : {} = {}"),
        ("user/a.typ", "import \"../w0.typ\" val other : {} = unit"),
    ]);
    // More than one load reports.
    for index in 0..25 {
        sandbox.write(
            &format!("w{index}.typ"),
            "(* \u{202E} *) val unit : {} = {}",
        );
    }
    sandbox.subcert("prove .").success();
    let expected = [&["verified"][..], &["refused"; 26]].concat();
    assert_eq!(outcomes(&sandbox, "verify --strict ."), expected);
    assert_eq!(outcomes(&sandbox, "verify --strict user"), ["refused"]);
}

#[cfg(unix)]
#[test]
fn a_module_is_not_read_beside_a_link_to_it() {
    let sandbox = archive(&[
        ("a.typ", "import \"real/z.typ\" val user : [A] = held"),
        ("near/value.typ", "val value : [A] = A"),
        ("real/value.typ", "val value : [A] = A"),
        ("real/z.typ", "import \"value.typ\" val held : [A] = value"),
    ]);
    std::os::unix::fs::symlink("../real/z.typ", sandbox.path("near/link.typ")).unwrap();
    sandbox.subcert("prove .").success();
    edit(&sandbox, "a.typ", "real/z.typ", "near/link.typ");
    sandbox.write("real/value.typ", "val value : [B] = B");
    sandbox.subcert("prove real/value.typ").success();
    // Now the parts agree with the reading beside the link, and `real/z.typ` is ill typed.
    forge(&sandbox, "real/z.subcert", |it| {
        it.citations[0].module = "../near/value".into()
    });
    let found = outcomes(&sandbox, "verify .");
    assert_eq!(
        found,
        ["error", "verified", "verified", "verified", "stale"]
    );
    sandbox.subcert_verify(".").says("is reached by two paths");
    assert_eq!(outcomes(&sandbox, "prove .")[4], "unproved");
}

#[cfg(unix)]
#[test]
fn a_broken_link_is_not_verified_for_the_other_encoding() {
    let sandbox = archive(&[("a.typ", "val unit : {} = {}")]);
    sandbox.subcert("prove .").success();
    std::os::unix::fs::symlink("nowhere", sandbox.path("a.subcert.json")).unwrap();
    sandbox
        .subcert_verify(".")
        .exits(2)
        .never_says("verified a.subcert.json");
}
