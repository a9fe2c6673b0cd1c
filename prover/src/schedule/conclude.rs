//! From what was found for each claim to the verdicts and the certificate.

use rustc_hash::FxHashSet;
use subcert_certificate::current::Certificate;
use subcert_language::{Claim, ClaimId, Expectation, Program};
use subcert_syntax::{Diagnostic, Queries};

use super::pass::Pass;
use crate::Verdict;
use crate::attempt::glossary;
use crate::current::Outcome;
use crate::explain::{Doubt, subject_of};
use crate::fragment::{Assembler, Glossary};
use crate::source::{Environment, SearchResult};

pub fn conclude(environment: &Environment) -> Outcome {
    let verdicts = judge_all(environment, |_| true);
    let certificate = (!verdicts.iter().any(is_failed)).then(|| {
        assemble(
            environment,
            &verdicts,
            &glossary(environment, environment.program),
        )
    });
    Outcome {
        certificate,
        verdicts: verdicts.into_iter().flatten().collect(),
    }
}

/// The same, with the results taken out of the pass.
pub fn conclude_and_free(pass: Pass) -> Outcome {
    let verdicts = judge_all(&pass.environment(), |_| true);
    let certificate = (!verdicts.iter().any(is_failed)).then(|| {
        let (glossary, nodes) = (
            glossary(&pass.environment(), pass.program),
            expected_nodes(&pass.claim_table.results),
        );
        let assembler = Assembler::new(&pass.labels, &pass.claim_table.shared, nodes);
        let results = &mut pass.claim_table.results;
        merge(pass.program, assembler, &verdicts, &glossary, |it| {
            results[it.index()].take()
        })
    });
    Outcome {
        certificate,
        verdicts: verdicts.into_iter().flatten().collect(),
    }
}

fn is_failed(verdict: &Option<Verdict>) -> bool {
    matches!(verdict, Some(Verdict::Failed(_)))
}

fn is_proved(verdict: &Option<Verdict>) -> bool {
    matches!(verdict, Some(Verdict::Proved { .. }))
}

/// The verdicts of the claims whose originals are `judged`.
pub fn judge_all(
    environment: &Environment,
    judged: impl Fn(ClaimId) -> bool,
) -> Vec<Option<Verdict>> {
    let (program, mut listed) = (environment.program, 0);
    let mut explained = FxHashSet::default();
    let verdicts = program.claims().iter().map(|claim| {
        let result = environment.results[claim.original.index()].as_ref();
        let verdict =
            judged(claim.original).then(|| judge(program, claim, result, listed, &mut explained));
        listed += usize::from(is_proved(&verdict));
        verdict
    });
    verdicts.collect()
}

/// The certificate of the claims that are proved.
pub fn assemble(
    environment: &Environment,
    verdicts: &[Option<Verdict>],
    glossary: &Glossary,
) -> Certificate {
    let Environment {
        program,
        labels,
        shared,
        results,
        ..
    } = *environment;
    let assembler = Assembler::new(labels, shared, expected_nodes(results));
    merge(program, assembler, verdicts, glossary, |it| {
        results[it.index()].clone()
    })
}

fn expected_nodes(results: &[Option<SearchResult>]) -> usize {
    let nodes = results.iter().map(|result| match result {
        Some(SearchResult::Proved(proof)) => proof.node_count(),
        _ => 0,
    });
    nodes.sum::<usize>() * 3 / 4
}

/// Adds the claims that are proved. It asks once for the result of each original.
fn merge(
    program: &Program,
    mut assembler: Assembler,
    verdicts: &[Option<Verdict>],
    glossary: &Glossary,
    mut result: impl FnMut(ClaimId) -> Option<SearchResult>,
) -> Certificate {
    let mut listed_before = vec![0];
    for (position, (claim, verdict)) in program.claims().iter().zip(verdicts).enumerate() {
        listed_before.push(listed_before[position] + u32::from(is_proved(verdict)));
        if !is_proved(verdict) || assembler.add_repeat(claim) {
            continue;
        }
        match result(claim.original) {
            Some(SearchResult::Proved(proof)) => assembler.add_claim(claim, proof),
            Some(SearchResult::Projected(member)) => {
                assembler.add_member(claim, program.claim(member.group).original, member.label)
            }
            _ => {}
        }
    }
    assembler.add_abbreviations(glossary, |position| listed_before[position]);
    assembler.finish()
}

/// `explained` has the originals whose reason has been given in full.
fn judge(
    program: &Program,
    claim: &Claim,
    result: Option<&SearchResult>,
    position: usize,
    explained: &mut FxHashSet<ClaimId>,
) -> Verdict {
    let failed = |what: &str, label: &str| {
        Diagnostic::new(format!("{} {what}", subject_of(program, claim))).label(claim.span, label)
    };
    let is_provisional = program.is_provisional(claim);
    let expectation = if is_provisional {
        Expectation::Holds
    } else {
        claim.expectation
    };
    match (result, expectation) {
        (Some(SearchResult::Proved(_) | SearchResult::Projected(_)), _) if is_provisional => {
            Verdict::Refused
        }
        (None | Some(SearchResult::Cancelled), _) => {
            Verdict::Failed(failed("was not decided", "the search was interrupted here"))
        }
        (Some(SearchResult::Proved(_) | SearchResult::Projected(_)), Expectation::Fails) => {
            Verdict::Failed(
                failed(
                    "is marked `!`, but it has a proof",
                    "expected to stay unproved",
                )
                .help("remove the `!`, or write `?` if either outcome will do"),
            )
        }
        (Some(SearchResult::Proved(_) | SearchResult::Projected(_)), _) => {
            Verdict::Proved { position }
        }
        (Some(SearchResult::Unproved(_)), Expectation::Fails) => Verdict::Refused,
        (Some(SearchResult::Unproved(_)), Expectation::Either) => Verdict::Open,
        (Some(SearchResult::Unproved(Some(reason))), _) if !explained.insert(claim.original) => {
            let place = reason.labels.first().map_or(claim.span, |label| label.span);
            Verdict::Failed(Diagnostic::new(&reason.message).label(place, "as before"))
        }
        (Some(SearchResult::Unproved(reason)), Expectation::Holds) => {
            let reason = reason
                .clone()
                .unwrap_or_else(|| failed("is not proved", "claimed here"));
            // A hint explains a clash of types, and this has none.
            if Doubt::of(&reason) == Some(Doubt::Termination) {
                return Verdict::Failed(reason);
            }
            Verdict::Failed(program.with_hints(claim, reason))
        }
    }
}
