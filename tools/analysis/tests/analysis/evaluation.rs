//! The values of `eval`s.

use std::sync::atomic::{AtomicBool, Ordering};

use subcert_analysis::{Analyser, Event, Input};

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
val huge : Nat = iterate (pow 10 30) succ 0
val rec shout : Nat → {{}} = fun n → case n of Z → {{}} | S p → print(\"{}\"); shout p
eval iterate (pow 10 30) succ 0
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

#[test]
fn an_eval_runs_only_the_definitions_that_it_uses() {
    let text = "import \"std/nat.typ\"
val endless : Nat = iterate (pow 10 30) succ 0
val two : Nat = add 1 1
val four : Nat = add two two
eval add endless 1
eval add four 1
eval add {}
eval four";
    let (mut analyser, mut input) = (Analyser::new(), Input::new(text));
    input.steps = u64::MAX;
    let analysis = analyser.analyse(&input).unwrap();
    let values = |first_line| {
        let evaluations = analysis.evaluate(|range| range.start.line >= first_line, None);
        Vec::from_iter(evaluations.unwrap().into_iter().filter_map(|it| it.value))
    };
    assert_eq!(values(7), ["4"]);
    assert_eq!(values(5), ["5", "4"]);
}

#[test]
fn a_run_tells_of_its_output_before_it_ends() {
    let text = "import \"std/nat.typ\"\neval print(\"a\"); 2\neval print(\"b\"); iterate (pow 10 30) succ 0";
    let (mut analyser, mut input) = (Analyser::new(), Input::new(text));
    input.steps = u64::MAX;
    let (cancel, mut events) = (AtomicBool::new(false), Vec::new());
    let run = analyser
        .analyse(&input)
        .unwrap()
        .watch_run(Some(&cancel), &mut |event| {
            cancel.store(event == Event::Printed("b"), Ordering::Relaxed);
            events.push(match event {
                Event::Printed(text) => Some(text.to_owned()),
                Event::Evaluated(evaluation) => evaluation.value.clone(),
                _ => None,
            });
        });
    assert!(run.is_err());
    assert_eq!(events, ["a", "2", "b"].map(|text| Some(text.to_owned())));
}
