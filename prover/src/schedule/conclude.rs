//! From what was found for each claim to the verdicts and the certificate.

use subcert_certificate::Certificate;
use subcert_syntax::{Claim, ClaimId, Diagnostic, Expectation, Program};

use crate::attempt::glossary;
use crate::explain::subject_of;
use crate::fragment::{Assembler, Extent, Glossary};
use crate::source::{Environment, Finding};
use crate::{Outcome, Verdict};

pub fn conclude(environment: &Environment) -> Outcome {
    let verdicts = judge_all(environment, |_| true);
    let has_failed = (verdicts.iter()).any(|verdict| matches!(verdict, Some(Verdict::Failed(_))));
    let assembled = (!has_failed).then(|| assemble(environment, &verdicts, &glossary(environment)));
    let (certificate, included) = assembled.unzip();
    Outcome {
        certificate,
        included: included.unwrap_or_default(),
        verdicts: verdicts.into_iter().flatten().collect(),
    }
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
    let verdicts = program.claims().iter().map(|claim| {
        let finding = environment.findings[claim.original.index()].as_ref();
        let verdict = judged(claim.original).then(|| judge(program, claim, finding, listed));
        listed += usize::from(is_proved(&verdict));
        verdict
    });
    verdicts.collect()
}

/// The certificate of the claims that are proved, and its part before the source's own.
pub fn assemble(
    environment: &Environment,
    verdicts: &[Option<Verdict>],
    glossary: &Glossary,
) -> (Certificate, Extent) {
    let program = environment.program;
    let nodes = environment.findings.iter().map(|finding| match finding {
        Some(Finding::Proved(proof)) => proof.node_count(),
        _ => 0,
    });
    let mut assembler = Assembler::new(
        environment.labels,
        environment.shared,
        nodes.sum::<usize>() * 3 / 4,
    );
    let (mut listed_before, mut included) = (vec![0], None);
    for (position, (claim, verdict)) in program.claims().iter().zip(verdicts).enumerate() {
        if !claim.included {
            included.get_or_insert(assembler.extent());
        }
        listed_before.push(listed_before[position] + u32::from(is_proved(verdict)));
        match &environment.findings[claim.original.index()] {
            _ if !is_proved(verdict) => {}
            Some(Finding::Proved(proof)) => assembler.add_claim(claim, proof),
            Some(Finding::Projected(member)) => {
                assembler.add_member(claim, program.claim(member.group).original, member.label)
            }
            _ => {}
        }
    }
    let included = included.unwrap_or(assembler.extent());
    assembler.add_abbreviations(glossary, |position| listed_before[position]);
    (assembler.finish(), included)
}

fn judge(program: &Program, claim: &Claim, finding: Option<&Finding>, position: usize) -> Verdict {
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
        (Some(Finding::Unproved(reason)), Expectation::Holds) => {
            let reason = reason
                .clone()
                .unwrap_or_else(|| failed("is not proved", "claimed here"));
            Verdict::Failed(program.with_missing_import(claim, reason))
        }
    }
}
