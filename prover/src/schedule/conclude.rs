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
use crate::source::{Environment, Finding};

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

/// The same, with the findings taken out of the pass.
pub fn conclude_and_free(pass: Pass) -> Outcome {
    let verdicts = judge_all(&pass.environment(), |_| true);
    let certificate = (!verdicts.iter().any(is_failed)).then(|| {
        let (glossary, nodes) = (
            glossary(&pass.environment(), pass.program),
            expected_nodes(&pass.claim_table.findings),
        );
        let assembler = Assembler::new(&pass.labels, &pass.claim_table.shared, nodes);
        let findings = &mut pass.claim_table.findings;
        merge(pass.program, assembler, &verdicts, &glossary, |it| {
            findings[it.index()].take()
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
        let finding = environment.findings[claim.original.index()].as_ref();
        let verdict =
            judged(claim.original).then(|| judge(program, claim, finding, listed, &mut explained));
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
        findings,
        ..
    } = *environment;
    let assembler = Assembler::new(labels, shared, expected_nodes(findings));
    merge(program, assembler, verdicts, glossary, |it| {
        findings[it.index()].clone()
    })
}

fn expected_nodes(findings: &[Option<Finding>]) -> usize {
    let nodes = findings.iter().map(|finding| match finding {
        Some(Finding::Proved(proof)) => proof.node_count(),
        _ => 0,
    });
    nodes.sum::<usize>() * 3 / 4
}

/// Adds the claims that are proved. It asks once for the finding of each original.
fn merge(
    program: &Program,
    mut assembler: Assembler,
    verdicts: &[Option<Verdict>],
    glossary: &Glossary,
    mut finding: impl FnMut(ClaimId) -> Option<Finding>,
) -> Certificate {
    let mut listed_before = vec![0];
    for (position, (claim, verdict)) in program.claims().iter().zip(verdicts).enumerate() {
        listed_before.push(listed_before[position] + u32::from(is_proved(verdict)));
        if !is_proved(verdict) || assembler.add_repeat(claim) {
            continue;
        }
        match finding(claim.original) {
            Some(Finding::Proved(proof)) => assembler.add_claim(claim, proof),
            Some(Finding::Projected(member)) => {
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
    finding: Option<&Finding>,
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
    match (finding, expectation) {
        (Some(Finding::Proved(_) | Finding::Projected(_)), _) if is_provisional => Verdict::Refused,
        (None | Some(Finding::Cancelled), _) => {
            Verdict::Failed(failed("was not decided", "the search was interrupted here"))
        }
        (Some(Finding::Proved(_) | Finding::Projected(_)), Expectation::Fails) => Verdict::Failed(
            failed(
                "is marked `!`, but it has a proof",
                "expected to stay unproved",
            )
            .help("remove the `!`, or write `?` if either outcome will do"),
        ),
        (Some(Finding::Proved(_) | Finding::Projected(_)), _) => Verdict::Proved { position },
        (Some(Finding::Unproved(_)), Expectation::Fails) => Verdict::Refused,
        (Some(Finding::Unproved(_)), Expectation::Either) => Verdict::Open,
        (Some(Finding::Unproved(Some(reason))), _) if !explained.insert(claim.original) => {
            let place = reason.labels.first().map_or(claim.span, |label| label.span);
            Verdict::Failed(Diagnostic::new(&reason.message).label(place, "as before"))
        }
        (Some(Finding::Unproved(reason)), Expectation::Holds) => {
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
