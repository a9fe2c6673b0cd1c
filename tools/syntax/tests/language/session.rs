//! A program that grows.

use subcert_syntax::{Completeness, Loader};

#[test]
fn an_addition_that_fails_defines_nothing() {
    let mut session = Loader::new().session();
    session.add_text("1", "val x = A").unwrap();
    session
        .add_text("2", "val y = x type T = {} val x = z")
        .unwrap_err();
    session.add_text("3", "eval y").unwrap_err();
    session.add_text("4", "check T ⊆ T").unwrap_err();
    session.add_text("5", "eval x").unwrap();
    assert_eq!(session.program().claims().len(), 2);
    assert!(session.program().abbreviations().is_empty());
}

#[test]
fn a_forgotten_claim_is_no_original() {
    let mut session = Loader::new().session();
    let start = session.checkpoint();
    session.add_text("1", "val x = A").unwrap();
    session.roll_back(start);
    session.add_text("2", "val y = B val x = A").unwrap();
    assert_eq!(session.program().claims()[1].original.index(), 1);
}

#[test]
fn unfinished_commands_are_told_from_wrong_ones() {
    use Completeness::*;
    let table: [(_, &[_]); 4] = [
        (
            Unfinished,
            &[
                "val x =",
                "eval (A",
                "val f : {}",
                "eval let x = A in",
                "(* a",
                "latex {",
                "!",
            ],
        ),
        (
            OpenCase,
            &["eval case A of", "eval λx.case x of A → A (* more? *)"],
        ),
        (
            Complete,
            &[
                "",
                "eval unknown",
                "eval (case A of)",
                "eval case A of _ → A",
            ],
        ),
        (Invalid, &["eval A)", "val = (", "eval é"]),
    ];
    for (completeness, texts) in table {
        for text in texts {
            assert_eq!(Completeness::of(text), completeness, "{text}");
        }
    }
}
