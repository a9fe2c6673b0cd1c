//! From what was found for each claim to the verdicts and the certificate.

use std::ops::Range;

use rustc_hash::FxHashSet;
use subcert_certificate::Certificate;
use subcert_syntax::{Claim, ClaimId, Diagnostic, Expectation, Program};

use crate::attempt::glossary;
use crate::explain::subject_of;
use crate::fragment::{Assembler, Extent, Glossary};
use crate::source::{Environment, Finding};
use crate::{Outcome, Verdict};

pub fn conclude(environment: &Environment) -> Outcome {
    conclude_after(environment, || (new_assembler(environment), 0))
}

/// The same, with an assembler that has so many of the claims already. They are all included ones.
pub fn conclude_after<'e>(
    environment: &Environment,
    start: impl FnOnce() -> (Assembler<'e>, usize),
) -> Outcome {
    let verdicts = judge_all(environment, |_| true);
    let assembled = (!verdicts.iter().any(is_failed))
        .then(|| complete(environment, start(), &verdicts, &glossary(environment)));
    let (certificate, included) = assembled.unzip();
    Outcome {
        certificate,
        included: included.unwrap_or_default(),
        verdicts: verdicts.into_iter().flatten().collect(),
    }
}

pub fn is_failed(verdict: &Option<Verdict>) -> bool {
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
    complete(
        environment,
        (new_assembler(environment), 0),
        verdicts,
        glossary,
    )
    .0
}

pub fn new_assembler<'e>(environment: &Environment<'e>) -> Assembler<'e> {
    let nodes = environment.findings.iter().map(|finding| match finding {
        Some(Finding::Proved(proof)) => proof.node_count(),
        _ => 0,
    });
    let expected = nodes.sum::<usize>() * 3 / 4;
    Assembler::new(environment.labels, environment.shared, expected)
}

/// Adds the claims from the `first` on. Gives the certificate, and its part before the source's own.
fn complete(
    environment: &Environment,
    (mut assembler, first): (Assembler, usize),
    verdicts: &[Option<Verdict>],
    glossary: &Glossary,
) -> (Certificate, Extent) {
    let claims = environment.program.claims();
    let own = first + claims[first..].iter().take_while(|it| it.included).count();
    add_claims(environment, &mut assembler, verdicts, first..own);
    let included = assembler.extent();
    add_claims(environment, &mut assembler, verdicts, own..claims.len());
    let mut listed_before = vec![0];
    for (position, verdict) in verdicts.iter().enumerate() {
        listed_before.push(listed_before[position] + u32::from(is_proved(verdict)));
    }
    assembler.add_abbreviations(glossary, |position| listed_before[position]);
    (assembler.finish(), included)
}

/// Adds the claims at these positions that are proved.
pub fn add_claims(
    environment: &Environment,
    assembler: &mut Assembler,
    verdicts: &[Option<Verdict>],
    positions: Range<usize>,
) {
    let program = environment.program;
    for position in positions.filter(|&position| is_proved(&verdicts[position])) {
        let claim = &program.claims()[position];
        match &environment.findings[claim.original.index()] {
            Some(Finding::Proved(proof)) => assembler.add_claim(claim, proof),
            Some(Finding::Projected(member)) => {
                assembler.add_member(claim, program.claim(member.group).original, member.label)
            }
            _ => {}
        }
    }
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
            Verdict::Failed(program.with_missing_import(claim, reason))
        }
    }
}
