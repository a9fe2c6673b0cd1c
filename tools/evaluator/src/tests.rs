//! The limits on memory, made small enough to reach.

use subcert_syntax::{ClaimId, Loader};

use crate::heap::Heap;
use crate::{Control, Evaluator, Stop};

const WORDS: usize = 1 << 16;

const NUMBERS: &str = "
    val rec add = fun m n → case m of Z → n | S p → add p (S n)
    val rec times = fun m n sum → case m of Z → sum | S p → times p n (add n sum)
    val rec depth = fun n → case n of Z → Z | S p → (fun _ → Z) (depth p)
    val kept = (add 2 1, [A, B])
";

/// The value of each claim after those of [`NUMBERS`], or none where it is out of memory.
fn outcomes(claims: &str) -> Vec<Option<String>> {
    let program = Loader::new().load_text("a.typ", &format!("{NUMBERS}{claims}"));
    let program = program.unwrap();
    let mut evaluator = Evaluator {
        heap: Heap::within(WORDS),
        ..Evaluator::default()
    };
    let outcome = |claim| {
        let (output, control) = (&mut Vec::new(), &Control::default());
        match evaluator.run(&program, ClaimId(claim), output, control) {
            Ok(value) => Some(value.show_with_numerals(100)),
            Err(Stop::OutOfMemory) => None,
            Err(stop) => panic!("{stop}"),
        }
    };
    let mut all = Vec::from_iter((0..program.claims().len() as u32).map(outcome));
    all.split_off(4)
}

fn is(value: &str) -> Option<String> {
    Some(value.into())
}

#[test]
fn only_live_values_count_and_they_outlive_a_refusal() {
    // A link takes two words, and a small number none.
    let claims = "val rec chain = fun n links → case n of Z → Done | S p → chain p (Link links)
                  eval chain 30000 A  eval chain 90000 A  eval kept  eval chain 30000 A";
    let expected = [is("Done"), None, is("(3, [A, B])"), is("Done")];
    assert_eq!(outcomes(claims)[1..], expected);
}

#[test]
fn pending_calls_count_and_tail_calls_do_not() {
    // A frame of `depth` takes five words.
    let claims = "eval depth (times 130 100 0)  eval depth (times 132 100 0)";
    assert_eq!(outcomes(claims), [is("0"), None]);
}

#[test]
fn a_few_wide_frames_count_too() {
    let fields = "n, ".repeat(WORDS / 16);
    let claims = format!(
        "val rec wide = fun n → case n of Z → Z | S p → (fun _ → Z) ({fields} wide p)
         eval wide 15  eval wide 16"
    );
    assert_eq!(outcomes(&claims)[1..], [is("0"), None]);
}
