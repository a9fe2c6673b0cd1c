//! From what was found for each claim to the verdicts and the certificate.

use subcert_syntax::{Claim, Diagnostic, Expectation, Program};

use crate::attempt::glossary;
use crate::explain::subject_of;
use crate::fragment::Assembler;
use crate::source::{Environment, Finding};
use crate::{Outcome, Verdict};

pub fn conclude(environment: &Environment) -> Outcome {
    let claims = environment.program.claims();
    let finding = |claim: &Claim| environment.findings[claim.original.index()].as_ref();
    let mut listed = 0;
    let mut listed_before = vec![0];
    let mut verdicts = Vec::with_capacity(claims.len());
    for claim in claims {
        let verdict = judge(environment.program, claim, finding(claim), listed);
        listed += usize::from(matches!(verdict, Verdict::Proved { .. }));
        listed_before.push(listed as u32);
        verdicts.push(verdict);
    }
    if verdicts
        .iter()
        .any(|verdict| matches!(verdict, Verdict::Failed(_)))
    {
        return Outcome {
            certificate: None,
            verdicts,
        };
    }
    let nodes = environment.findings.iter().map(|finding| match finding {
        Some(Finding::Proved(proof)) => proof.node_count(),
        _ => 0,
    });
    let mut assembler = Assembler::new(environment.labels, nodes.sum::<usize>() / 2);
    for claim in claims {
        match finding(claim).filter(|_| claim.expectation != Expectation::Fails) {
            Some(Finding::Proved(proof)) => assembler.add_claim(claim, proof),
            Some(Finding::Projected(member)) => assembler.add_member(
                claim,
                environment.program.claim(member.group).original,
                member.label,
            ),
            _ => {}
        }
    }
    assembler.add_abbreviations(&glossary(environment), |position| listed_before[position]);
    Outcome {
        certificate: Some(assembler.finish()),
        verdicts,
    }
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
            let mut reason = reason
                .clone()
                .unwrap_or_else(|| failed("is not proved", "claimed here"));
            reason.help.extend(program.missing_import(claim));
            Verdict::Failed(reason)
        }
    }
}
