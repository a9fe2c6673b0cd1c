//! A constant has every type that an earlier theorem gives its term.

use subcert_certificate::TheoremId;

use crate::support::{Builder, assert_edits, assert_verdict, check};

const DEFINITION: &str = "
    theorem abort : A
      ⊢ abort : A  — abort";
const LEMMA: &str = "
    theorem abort : B
      ⊢ abort : B  — abort";

fn user(constant: u32) -> String {
    format!("\ntheorem #{constant} : B\n ⊢ #{constant} : B  — definition")
}

#[test]
fn a_lemma_comes_anywhere_before_its_use() {
    assert_verdict(&[DEFINITION, LEMMA, &user(0)].concat(), "ok");
    assert_verdict(&[LEMMA, DEFINITION, &user(1)].concat(), "ok");
    assert_verdict(&[DEFINITION, LEMMA, &user(0), LEMMA].concat(), "ok");
    assert_verdict(&[DEFINITION, &user(0), LEMMA].concat(), "Conclusion(Type)");
}

#[test]
fn a_lemma_states_the_very_typing() {
    let script = [DEFINITION, LEMMA, &user(0)].concat();
    let other_term = "theorem print : {}\n ⊢ print : {}  — print";
    assert_edits(
        &script,
        &[
            ("abort : B", "abort : C", "Conclusion(Type)"),
            (DEFINITION, other_term, "Conclusion(Type)"),
        ],
    );
}

#[test]
fn a_lemma_does_not_prove_itself() {
    assert_edits(
        "theorem abort : A
           ⊢ abort : A  — abort
         steps
           ⊢ #0 : A  — definition
         theorem abort : B
           ⊢ #0 : A  — definition
           ⊢ abort : B  — abort",
        &[(
            "#0 : A  — definition\n           ⊢",
            "#0 : B  — definition\n ⊢",
            "Conclusion(Type)",
        )],
    );
}

#[test]
fn a_lemma_neither_brings_nor_hides_abort() {
    let users = |script: &str| {
        let certificate = Builder::new(script).certificate;
        let checked = check(&certificate).unwrap();
        let theorems = (0..certificate.theorems.len() as u32).map(TheoremId);
        Vec::from_iter(theorems.map(|id| checked.uses_abort(id)))
    };
    assert_eq!(users(&[DEFINITION, LEMMA, &user(0)].concat()), [true; 3]);
    let through_a_witness = "
        let W = {} ∨ εo(abort, ∀α.A)+1
        theorem print : {}
          ⊢ print : {}  — print
        theorem print : W
          ⊢ print : W  — subsume
            ⊢ print : {}  — print
            ⊢ print ∈ {} ⊂ W  — or_right
              ⊢ print ∈ {} ⊂ {}  — reflexivity
        theorem #0 : {}
          ⊢ #0 : {}  — subsume
            ⊢ #0 : W  — definition
            ⊢ #0 ∈ W ⊂ {}  — or_left
              ⊢ #0 ∈ {} ⊂ {}  — reflexivity";
    assert_eq!(users(through_a_witness), [false, true, false]);
}
