//! The values of `eval`s.

use std::sync::atomic::AtomicBool;

use subcert_analysis::{Analyser, Input};

use crate::with;

#[test]
fn each_proved_eval_has_its_value_and_output() {
    let text = "import \"std/nat.typ\"
val loud = print(\"a\")
eval print(\"b\"); add 1 2
eval add {}
eval (abort : Nat)
ev‸al (Tru, 1)";
    with(text, |analysis, cursor| {
        let run = analysis.run(None).unwrap();
        let [sum, stopped, pair] = &run.evaluations[..] else {
            panic!("{run:?}")
        };
        assert_eq!(
            (sum.value.as_deref(), &*sum.ty, &*sum.output, &*run.output),
            (Some("3"), "Nat", "b", "ab")
        );
        assert_eq!(
            stopped.stop.as_deref(),
            Some("the program reached `abort` at main.typ:5:7")
        );
        assert_eq!(
            analysis
                .hover(cursor, None)
                .unwrap()
                .unwrap()
                .evaluation
                .as_ref(),
            Some(pair)
        );
    });
}

#[test]
fn evaluation_is_bounded() {
    let text = format!(
        "import \"std/nat.typ\"
val huge : Nat = pow 10 30
val rec shout : Nat → {{}} = fun n → case n of Z → {{}} | S p → print(\"{}\"); shout p
eval pow 10 30
eval huge
eval shout 200",
        "→".repeat(1000)
    );
    let (mut analyser, mut input) = (Analyser::new(), Input::new(&text));
    input.steps = 10_000;
    let analysis = analyser.analyse(&input).unwrap();
    assert!(analysis.run(Some(&AtomicBool::new(true))).is_err());
    let evaluations = &analysis.run(None).unwrap().evaluations;
    let stops: Vec<_> = evaluations.iter().map(|it| it.stop.as_deref()).collect();
    assert_eq!(
        stops,
        [
            Some("stopped after 10000 steps"),
            Some("the evaluation of `huge` did not finish"),
            None
        ]
    );
    assert!(evaluations[2].output.len() < 70_000 && evaluations[2].output.ends_with("→…"));
}
