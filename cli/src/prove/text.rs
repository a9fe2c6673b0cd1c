//! What `prove` and `check` print when there is no `--json`.

use subcert::Status;
use subcert_verifier::driver::console::count;
use subcert_verifier::driver::outcome::{FileReport, Outcome};
use subcert_verifier::driver::report::{Basis, Verdict, tally};
use subcert_verifier::printable;

pub(super) fn is_proved(file: &FileReport) -> bool {
    matches!(
        file.outcome,
        Outcome::Written | Outcome::Unchanged | Outcome::Checked
    )
}

fn number_of(wanted: Verdict, verdicts: &[Verdict]) -> usize {
    verdicts
        .iter()
        .filter(|&&verdict| verdict == wanted)
        .count()
}

fn verb(saves: bool) -> &'static str {
    if saves { "proved" } else { "checked" }
}

pub(super) fn success_line(report: &FileReport, verdicts: &[Verdict]) -> String {
    let source = report.source.as_deref().unwrap_or_default();
    let verb = verb(report.outcome != Outcome::Checked);
    let mut line = format!("{verb} {source}: {}", tally([report]));
    for (verdict, words) in [
        (Verdict::Refused, "`!` refused as expected"),
        (Verdict::Open, "`?` left open"),
    ] {
        if let number @ 1.. = number_of(verdict, verdicts) {
            line += &format!(", {number} {words}");
        }
    }
    match report.outcome {
        Outcome::Written if report.certificate == "-" => line += "; wrote standard output",
        Outcome::Written => line += &format!("; wrote {}", report.certificate),
        Outcome::Unchanged => line += &format!("; {} is up to date", report.certificate),
        _ => {}
    }
    format!("{}\n", printable(&line))
}

pub(super) fn failure_line(report: &FileReport, verdicts: &[Verdict], saves: bool) -> String {
    let cause = match report.status {
        Status::Refused => {
            let failed = number_of(Verdict::Failed, verdicts);
            format!("{failed} of {} failed", count(verdicts.len(), "claim"))
        }
        Status::Invalid => "past a limit".to_owned(),
        _ => "internal error".to_owned(),
    };
    let source = printable(report.source.as_deref().unwrap_or_default());
    let consequence = if saves { "; nothing was written" } else { "" };
    format!("{source}: {cause}{consequence}\n")
}

/// `sources` has the reports of each source, and `proved` one of each source that holds.
pub(super) fn summary(
    sources: &[Vec<FileReport>],
    proved: &[&FileReport],
    basis: &Basis,
    saves: bool,
) -> String {
    let with = |outcome| {
        sources
            .iter()
            .flatten()
            .filter(|file| file.outcome == outcome)
            .count()
    };
    let (files, claims) = (count(proved.len(), "file"), tally(proved.iter().copied()));
    let mut line = format!("{} {files}, {claims}", verb(saves));
    if saves {
        let written = count(with(Outcome::Written), "certificate");
        line += &format!(
            "; {written} written, {} up to date",
            with(Outcome::Unchanged)
        );
    }
    if let failed @ 1.. = with(Outcome::Unproved) + with(Outcome::Error) {
        line += &format!("; {} failed", count(failed, "file"));
    }
    format!("{}{line}{}\n", basis.coverage.lines(false), basis.phrases())
}
