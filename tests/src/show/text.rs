use expect_test::expect_file;

use super::{LISTS, oversized, proved};
use crate::support::NAT;

#[test]
fn statements_are_listed_after_their_definitions() {
    let run = proved(LISTS).subcert("show main.subcert").success();
    expect_file!["statements.txt"].assert_eq(&run.stdout);
}

#[test]
fn the_list_changes_with_a_term_but_not_with_its_spelling() {
    let list = |source: &str| proved(source).subcert("show main.subcert").success().stdout;
    assert_eq!(
        list(NAT),
        list(&NAT.replace('p', "q").replace("tyqe", "type"))
    );
    assert_ne!(list(NAT), list(&NAT.replace("Z → n", "Z → Z")));
}

/// The certificate is stored, so that this does not change with the search.
#[test]
fn a_derivation_has_its_blocks_witnesses_and_matrices() {
    let sandbox = crate::support::Sandbox::with(&[("add.json", include_str!("add.json"))]);
    let run = sandbox.subcert("show add.json add").success();
    expect_file!["add.txt"].assert_eq(&run.stdout);
}

#[test]
fn every_claim_has_an_address() {
    let sandbox = proved(
        "val v : [A] = A  val v : [B] = B  ?val v : [C] = C  check [A] ⊆ [A | B]  check [B] ⊆ [A | B]  eval v",
    );
    for (address, claim) in [
        ("v@1", "val v : [A]\n"),
        ("v", "val v : [B]\n"),
        ("v@3", "?val v : [C]\n"),
        ("check@1", "check [A] ⊆ [A | B]\n"),
        ("@5", "check [B] ⊆ [A | B]\n"),
        ("eval", "eval v : [B]\n"),
    ] {
        let run = sandbox
            .subcert(&format!("show main.subcert {address}"))
            .success();
        assert!(run.stdout.starts_with(claim), "{address}: {}", run.stdout);
    }
    for absent in ["v@0", "v@4", "@7", "@", "w"] {
        sandbox
            .subcert(&format!("show main.subcert {absent}"))
            .exits(2)
            .says("has no claim");
    }
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    proved(LISTS)
        .subcert("show main.subcert frist")
        .exits(2)
        .says("did you mean `first`?");
}

#[test]
fn nothing_is_shown_of_a_forged_certificate() {
    let sandbox = proved(NAT);
    let forged = include_str!("add.json").replace("\"less\"", "\"at_most\"");
    sandbox.write("forged.json", forged);
    sandbox.write("page.html", "earlier");
    assert_eq!(sandbox.subcert("show forged.json").exits(1).stdout, "");
    sandbox.subcert("show forged.json -o page.html").exits(1);
    assert_eq!(sandbox.text("page.html"), "earlier");
}

#[test]
fn inputs_are_not_overwritten() {
    let sandbox = proved(NAT);
    let certificate = sandbox.read("main.subcert");
    sandbox
        .subcert("show main.subcert -o ./main.subcert")
        .exits(2);
    sandbox.subcert("show main.subcert -o main.typ").exits(2);
    assert_eq!(
        (sandbox.read("main.subcert"), &*sandbox.text("main.typ")),
        (certificate, NAT)
    );
    sandbox
        .subcert("show main.typ")
        .exits(2)
        .says("is a source");
}

#[test]
fn oversized_proofs_are_cut_to_size() {
    let sandbox = oversized();
    for (name, most) in [("deep", 600_000), ("spelled", 100_000)] {
        let run = sandbox
            .subcert(&format!("show main.subcert {name}"))
            .success();
        assert!(
            run.stdout.contains("⟨…⟩") && run.stdout.len() < most,
            "{name}: {}",
            run.stdout.len()
        );
    }
}
