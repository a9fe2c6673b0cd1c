//! Types that are large enough to be shared between claims.

use subcert_prover::current::{Outcome, Prover};
use subcert_prover::{Control, Reviser, Verdict};
use subcert_syntax::{Loader, Program};

/// `Wide`, a variant, and `Deep`, the last of a chain.
fn types() -> String {
    let cases = Vec::from_iter((0..300).map(|index| format!("K{index}"))).join(" | ");
    let links = (1..300).map(|index| format!("type T{index} = [C of T{}]\n", index - 1));
    let links: String = links.collect();
    format!("type Wide = [{cases}]\ntype T0 = ∀X.X → X\n{links}type Deep = T299\n")
}

fn load(text: &str) -> Program {
    Loader::new().load_text("a.typ", &(types() + text)).unwrap()
}

#[track_caller]
fn accepted(outcome: Outcome) {
    let certificate = outcome
        .certificate
        .unwrap_or_else(|| panic!("{:?}", outcome.verdicts));
    subcert_kernel::current::check(&certificate).unwrap();
}

const USES: &str = "
val id : Wide → Wide = fun x → x
val seven = id K7
val pair = {wide = seven; peel = fun (x : Deep) → case x of C y → y}
val peel : Deep → T298 = pair.peel
check [K1 | K2] ⊆ Wide
!check Deep ⊆ T298
!val other : Wide = K300
";

#[test]
fn written_and_inferred_types_are_proved_as_any_other() {
    accepted(Prover::new().prove(&load(USES), &Control::default()));
}

#[test]
fn a_message_keeps_the_names_of_its_own_claim() {
    let program =
        load("val d : Deep → Deep = fun x → x\nval bad : [No] = (fun x → x : ∀Own.Own → Own)");
    let outcome = Prover::new().prove(&program, &Control::default());
    let Verdict::Failed(reason) = &outcome.verdicts[1] else {
        panic!("{:?}", outcome.verdicts);
    };
    let text = format!("{reason:?}");
    assert!(text.contains("[No]") && !text.contains("∀X"), "{text}");
}

#[test]
fn a_program_may_grow_by_labels_that_come_first() {
    let (mut session, mut prover) = (Loader::new().session(), Prover::new());
    for text in [
        &types(),
        USES,
        "val a = (A, pair.wide)",
        "val b : [Aa] × Wide = (Aa, id a.2)",
    ] {
        session.add_text("entry", text).unwrap();
        accepted(prover.prove(session.program(), &Control::default()));
    }
}

#[test]
fn a_hidden_type_is_found_by_the_name_that_it_was_given() {
    let module = |name: &str| {
        let ty = format!("∃{name}.{{make : Wide → {name}; take : {name} → Wide}}");
        format!("val of_{name} = ({{make = fun x → x; take = fun x → x}} : {ty})\n")
    };
    let user = "val q : Wide = of_Q.take (of_Q.make K1 : of_Q.Q)";
    let entries = [types(), module("P") + &module("Q"), user.into()];
    accepted(Prover::new().prove(&load(&entries[1..].concat()), &Control::default()));
    let (mut session, mut prover) = (Loader::new().session(), Prover::new());
    for text in entries {
        session.add_text("entry", &text).unwrap();
        accepted(prover.prove(session.program(), &Control::default()));
    }
}

#[test]
fn an_edit_keeps_the_proofs_that_mention_them() {
    let mut reviser = Reviser::default();
    reviser.prove(&load(USES), None).unwrap();
    let edited = load(&format!(
        "val first : [Aa] = Aa{USES}val last : Wide = id pair.wide"
    ));
    let revision = reviser.prove(&edited, None).unwrap();
    assert_eq!(revision.searched.len(), 2);
    let fresh = Prover::new().prove(&edited, &Control::default());
    assert!(Some(reviser.certificate(&edited, &revision.verdicts)) == fresh.certificate);
}
