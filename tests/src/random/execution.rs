//! Soundness by execution: what is certified neither gets stuck nor runs away.
//!
//! Programs that are not certified are run too. That many of them go wrong shows that the tests
//! would notice a wrong one that slipped through.

use std::fs;

use subcert_evaluator::Stop;
use subcert_syntax::Loader;

use super::trial::Trial;
use super::{assert_none, mutants, pick, programs, trials};
use crate::support::{repository, sources_below};

/// The steps allowed to a certified program: far more than any here needs.
const PATIENCE: u64 = 20_000_000;

/// Nothing depends on the fate of a refused program, so it is given up sooner.
const GLANCE: u64 = 100_000;

const BASICS: &str = "include \"basics.typ\"";

/// A mutant may ask for an enormous unary number, which would look like running away. So it gets
/// an arithmetic of the same types that stops at 18.
const SMALL_NUMBERS: &str = "include \"basics.typ\"
val clamp : Nat → Nat = fun n → if leq n (add 9 9) then n else add 9 9
val mul : Nat → Nat → Nat = fun a b → clamp (mul a b)
val add : Nat → Nat → Nat = fun a b → clamp (add a b)";

#[derive(PartialEq)]
enum Fate {
    Certified,
    RefusedButRuns,
    RefusedAndStuck,
    RefusedAndEndless,
    Finding(String),
}

/// Proves the trial's program, then runs it with some more `eval`s, which need no proof.
fn judge(trial: &mut Trial, evals: &str, text: &str) -> Fate {
    let certified = match trial.certify() {
        Ok(certified) => certified,
        Err(fault) => return Fate::Finding(format!("{fault}:\n{text}")),
    };
    let steps = if certified { PATIENCE } else { GLANCE };
    let run = |trial: &mut Trial| {
        trial.add(evals).unwrap();
        trial.run(steps)
    };
    match (certified, trial.attempt(run, |_| false)) {
        (true, Ok(())) => Fate::Certified,
        (true, Err(stop)) => Fate::Finding(format!("certified, yet {stop}:\n{text}{evals}")),
        (false, Ok(())) => Fate::RefusedButRuns,
        (false, Err(Stop::OutOfSteps)) => Fate::RefusedAndEndless,
        (false, Err(_)) => Fate::RefusedAndStuck,
    }
}

#[track_caller]
fn assert_sound(fates: Vec<Fate>) {
    let kinds = [
        Fate::Certified,
        Fate::RefusedAndStuck,
        Fate::RefusedAndEndless,
    ];
    let [certified, stuck, endless] =
        kinds.map(|kind| fates.iter().filter(|f| **f == kind).count());
    let all = fates.len();
    println!("of {all}, {certified} certified; of the others, {stuck} stuck and {endless} endless");
    assert_none(fates.into_iter().filter_map(|fate| match fate {
        Fate::Finding(finding) => Some(finding),
        _ => None,
    }));
    assert!(
        certified > all / 20 && stuck > all / 50 && endless > 0,
        "the programs are too alike"
    );
}

#[test]
fn generated_programs_that_are_certified_run() {
    let fates = trials(30, |rng| {
        let mut trial = Trial::new();
        trial.add(programs::PRELUDE).unwrap();
        let (mut accepted, mut defined, mut fates) = (String::new(), Vec::new(), Vec::new());
        for _ in 0..8 {
            let (text, function) = programs::definition(rng, &defined);
            let eval = |_| format!("eval {}\n", function.ty.inspect(rng, &function.name));
            let evals = String::from_iter((0..6).map(eval));
            let define = |trial: &mut Trial| {
                trial
                    .add(&text)
                    .unwrap_or_else(|error| panic!("{error}\n{text}"));
                judge(trial, &evals, &format!("{accepted}{text}"))
            };
            let fate = trial.attempt(define, |fate| *fate == Fate::Certified);
            if fate == Fate::Certified {
                accepted.push_str(&text);
                defined.push(function);
            }
            let faulty = matches!(fate, Fate::Finding(_));
            fates.push(fate);
            if faulty {
                break;
            }
        }
        fates
    });
    assert_sound(fates.into_iter().flatten().collect());
}

#[test]
fn mutated_programs_that_are_certified_run() {
    let folder = repository().join("corpus/everyday");
    let read = |path| mutants::strip_comments(&fs::read_to_string(path).unwrap());
    let mut originals = Vec::from_iter(sources_below(&folder).into_iter().map(read));
    originals.retain(|text| text.contains("\neval "));
    let loader = Loader::new().include_dirs([&folder]);

    let fates = trials(25, |rng| {
        let original = pick(rng, &originals);
        // The claims that a mutant shares with its original are then proved only once.
        let mut trial = Trial::with_loader(&loader);
        trial.add(&original.replace(BASICS, SMALL_NUMBERS)).unwrap();
        trial.prove().unwrap();
        trial.run(PATIENCE).unwrap();
        let original = &original.replace(BASICS, "");
        let mut fates = Vec::new();
        while fates.len() < 12 {
            let Some(mutant) = mutants::mutate(rng, original) else {
                continue;
            };
            let well_formed =
                |trial: &mut Trial| trial.add(&mutant).ok().map(|()| judge(trial, "", &mutant));
            fates.extend(trial.attempt(well_formed, |_| false));
        }
        fates
    });
    assert_sound(fates.into_iter().flatten().collect());
}
