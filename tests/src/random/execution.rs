//! Soundness by execution: what is certified neither gets stuck nor runs away.
//!
//! Programs that are not certified are run too. That many of them go wrong shows that the tests
//! would notice a wrong one that slipped through.

use std::fs;

use subcert_certificate::current::{Certificate, Judgment, Node, Rule};
use subcert_evaluator::Stop;
use subcert_syntax::Loader;

use super::trial::Trial;
use super::{assert_none, mutants, pick, programs, rewriting, trials};
use crate::support::{repository, sources_below};

/// The steps allowed to a certified program: far more than any here needs.
pub const PATIENCE: u64 = 20_000_000;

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
pub enum Fate {
    Certified,
    RefusedButRuns,
    RefusedAndStuck,
    RefusedAndEndless,
    Finding(String),
}

/// Proves the trial's program, then runs it with some more `eval`s, which need no proof.
pub fn judge(trial: &mut Trial, evals: &str, text: &str) -> Fate {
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

/// How often a certificate uses a lemma, a dead branch, some fields only, and cases.
fn liberal_rules(certificate: &Certificate) -> [usize; 4] {
    let mut uses = [0; 4];
    for block in certificate
        .theorems
        .iter()
        .flat_map(|theorem| &theorem.blocks)
    {
        for step in &block.steps {
            let Judgment::Typing { term, ty } = step.judgment else {
                continue;
            };
            let keeps_subject = || matches!(block.steps[step.premises[0].index()].judgment, Judgment::Typing { term: first, .. } if first == term);
            let rule = match (&step.rule, &certificate.nodes[term.index()]) {
                (Rule::Definition, Node::Constant(own))
                    if certificate.theorems[own.index()].statement.parts()[1] != ty =>
                {
                    0
                }
                (Rule::SumElim, _) if keeps_subject() => 3,
                (Rule::SumElim, Node::Case { branches, .. })
                    if step.premises.len() <= branches.len() =>
                {
                    1
                }
                (Rule::ProductIntro, Node::Record(fields))
                    if step.premises.len() <= fields.len() =>
                {
                    2
                }
                _ => continue,
            };
            uses[rule] += 1;
        }
    }
    uses
}

#[test]
fn rewrite_systems_that_are_certified_run() {
    let results = trials(20, |rng| {
        let mut trial = Trial::new();
        trial.add(rewriting::PRELUDE).unwrap();
        let (mut accepted, mut defined, mut fates) =
            (String::new(), rewriting::helpers(), Vec::new());
        while fates.len() < 6 {
            let (text, group) = rewriting::group(rng, &defined);
            let evals = String::from_iter(group.iter().map(rewriting::Function::evals));
            let define = |trial: &mut Trial| match trial.add(&text) {
                Ok(()) => Some(judge(trial, &evals, &format!("{accepted}{text}"))),
                Err(error) if error.to_string().contains("never match") => None,
                Err(error) => panic!("{error}\n{text}"),
            };
            let fate = trial.attempt(define, |fate| *fate == Some(Fate::Certified));
            if fate == Some(Fate::Certified) {
                accepted.push_str(&text);
                defined.extend(group);
            }
            fates.extend(fate);
        }
        // The `eval`s that were added without a proof have one too.
        assert_eq!(trial.certify(), Ok(true), "{accepted}");
        (fates, liberal_rules(trial.certificate.as_ref().unwrap()))
    });
    let uses: [usize; 4] =
        std::array::from_fn(|rule| results.iter().map(|result| result.1[rule]).sum());
    let fates = Vec::from_iter(results.into_iter().flat_map(|result| result.0));
    let count = |kind| fates.iter().filter(|&fate| *fate == kind).count();
    let (certified, endless) = (count(Fate::Certified), count(Fate::RefusedAndEndless));
    println!(
        "of {}, {certified} certified and {endless} endless; the rules are used {uses:?} times",
        fates.len()
    );
    assert_none(fates.into_iter().filter_map(|fate| match fate {
        Fate::Finding(finding) => Some(finding),
        _ => None,
    }));
    assert!(
        certified > 10 && endless > 10 && !uses.contains(&0),
        "the programs are too alike"
    );
}
