//! Proofs by measures against running programs: what is certified ends, and its rank goes down.

use std::fs;

use subcert::current::Certified;
use subcert_render::Audit;

use super::counters::{Loop, NAMES, State, states};
use super::execution::{Fate, PATIENCE, judge};
use super::trial::Trial;
use super::{assert_none, mutants, pick, trials};
use crate::support::{repository, sources_below};

/// The value of a rank such as `b + 1 − 2·a`.
fn value(rank: &str, state: State) -> i64 {
    let term = |text: &str| {
        let factor = |it: &str| {
            NAMES
                .iter()
                .position(|&name| name == it)
                .map_or_else(|| it.parse().expect(rank), |at| state[at])
        };
        text.split('·').map(factor).product::<i64>()
    };
    let sum = |text: &str| {
        text.split(" + ")
            .filter(|it| !it.is_empty())
            .map(term)
            .sum::<i64>()
    };
    let mut parts = rank.split('−').map(|it| sum(it.trim()));
    parts.next().unwrap() - parts.sum::<i64>()
}

/// A state whose call does not lower the ranks in their order. None if no one order is stated.
fn contradiction(program: &Loop, why: &str) -> Option<Option<State>> {
    let mut summaries = why.lines().filter(|line| !line.starts_with('-'));
    let order = summaries
        .next()?
        .strip_prefix("`f` recurses on `")?
        .strip_suffix("`.")?;
    let is_plain = summaries.next().is_none()
        && why.contains("goes down")
        && !why.contains("When ")
        && !order.contains('/');
    let ranks = |state| Vec::from_iter(order.split("`, then on `").map(|rank| value(rank, state)));
    is_plain.then(|| {
        states().find(|&old| {
            program
                .next(old)
                .is_some_and(|new| ranks(new) >= ranks(old))
        })
    })
}

#[test]
fn loops_that_are_certified_end_and_lower_their_ranks() {
    let results = trials(48, |rng| {
        let (program, mut trial) = (Loop::new(rng), Trial::new());
        let text = format!("import \"std/nat.typ\"\n{program}");
        trial.add(&text).unwrap();
        let evals = String::from_iter(
            states()
                .step_by(13)
                .map(|[a, b, c]| format!("eval f {a} {b} {c}\n")),
        );
        let fate = judge(&mut trial, &evals, &text);
        let certificate = trial.certificate.filter(|_| fate == Fate::Certified);
        let why = certificate.map(|it| (it.claims.len() - 1, Certified::check(it).unwrap()));
        let why = why
            .and_then(|(last, certified)| Audit::of(&certified, "").why_terminates(last))
            .unwrap_or_default();
        match contradiction(&program, &why) {
            Some(Some(state)) => (
                Fate::Finding(format!("{text}{why}but not from {state:?}")),
                true,
            ),
            checked => (fate, checked.is_some()),
        }
    });
    let ranked = results.iter().filter(|it| it.1).count();
    assert_varied(results.into_iter().map(|it| it.0).collect());
    assert!(ranked >= 4, "only {ranked} have ranks");
}

#[test]
fn mutants_of_programs_that_need_measures_run_if_certified() {
    let folder = repository().join("corpus/measures");
    let read = |path| mutants::strip_comments(&fs::read_to_string(path).unwrap());
    let originals = Vec::from_iter(sources_below(&folder).into_iter().map(read));
    let fates = trials(10, |rng| {
        let (original, mut trial) = (pick(rng, &originals), Trial::new());
        // The claims that a mutant shares with its original are then proved only once.
        trial.add(original).unwrap();
        assert_eq!(trial.certify(), Ok(true));
        trial.run(PATIENCE).unwrap();
        let mut fates = Vec::new();
        while fates.len() < 4 {
            let Some(mutant) = mutants::mutate(rng, original) else {
                continue;
            };
            let well_formed =
                |trial: &mut Trial| trial.add(&mutant).ok().map(|()| judge(trial, "", &mutant));
            fates.extend(trial.attempt(well_formed, |_| false));
        }
        fates
    });
    assert_varied(fates.into_iter().flatten().collect());
}

/// That some refused programs run away shows that a certified one would be noticed.
#[track_caller]
fn assert_varied(fates: Vec<Fate>) {
    let count = |kind| fates.iter().filter(|&fate| *fate == kind).count();
    let (all, certified, endless) = (
        fates.len(),
        count(Fate::Certified),
        count(Fate::RefusedAndEndless),
    );
    println!("of {all}, {certified} certified; of the others, {endless} endless");
    assert_none(fates.into_iter().filter_map(|fate| match fate {
        Fate::Finding(finding) => Some(finding),
        _ => None,
    }));
    assert!(
        certified > all / 10 && endless > 0,
        "the programs are too alike"
    );
}
