//! What `verify` prints when there is no `--json`.

use std::cell::OnceCell;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::ClaimKind;

use crate::current::Certified;
use crate::driver::basis::Basis;
use crate::driver::console::count;
use crate::driver::report::{FileReport, LISTING_BYTES, Matching, Outcome, tally};
use crate::{naming, printable};

/// The statements, each after the abbreviations that it uses, without the repeats that including a
/// file again makes. In `brief`, only the definitions whose type the source does not give.
pub(super) fn list(
    report: &mut FileReport,
    certified: &Certified,
    matching: Option<Matching>,
    brief: bool,
) {
    let certificate = certified.certificate();
    let names = OnceCell::new();
    let mut printer = None;
    let (mut latest, mut unnamed) = (FxHashMap::default(), FxHashSet::default());
    for position in certified.listed() {
        let claim = &certificate.claims[position];
        let inferred = claim.kind != ClaimKind::Eval
            && matching.is_some_and(|(_, matched)| matched[position].inferred);
        let is_repeat = match claim.kind {
            ClaimKind::Val(name) => {
                latest.insert((name, claim.optional), claim.theorem) == Some(claim.theorem)
            }
            _ => !unnamed.insert((claim.theorem, claim.optional)),
        };
        if is_repeat || brief && !inferred {
            continue;
        }
        if report.text.len() > LISTING_BYTES {
            return report.warn_of_cut_listing();
        }
        let printer = printer.get_or_insert_with(|| {
            let translate =
                |matching| names.get_or_init(|| naming::supplement(certificate, matching));
            naming::printer(certificate, matching.map(translate))
        });
        let (statement, text) = (printer.claim(position), &mut report.text);
        for definition in printer.definitions() {
            text.extend([&definition.text, "\n"]);
        }
        *text += &statement;
        if inferred {
            *text += "  (* inferred *)";
        }
        for assumption in certified.assumptions(position) {
            let _ = write!(text, "  (* assumes {assumption} *)");
        }
        text.push('\n');
    }
}

pub(super) fn verdict_line(report: &FileReport) -> String {
    let mut line = format!("verified {}: {}", report.certificate, tally([report]));
    line += &match &report.source {
        Some(source) => format!(", as in {source}"),
        None => ", not compared with a source".to_owned(),
    };
    if let aborting @ 1.. = report.caveats.assuming_abort {
        line += &format!("; {aborting} may abort");
    }
    line += &report.caveats.gaps();
    format!("{}\n", printable(&line))
}

pub(super) fn summary(files: &[FileReport], basis: &Basis, is_refused: bool) -> String {
    let with = |outcome| files.iter().filter(|file| file.outcome == outcome).count();
    let claims = tally(files);
    let mut line = format!(
        "verified {}, {claims}",
        count(with(Outcome::Verified), "certificate")
    );
    for (outcome, word) in [
        (Outcome::Missing, "missing"),
        (Outcome::Stale, "stale"),
        (Outcome::Damaged, "damaged"),
        (Outcome::Orphaned, "orphaned"),
        (Outcome::Refused, "refused"),
        (Outcome::Error, "not checked"),
    ] {
        if with(outcome) > 0 {
            line += &format!("; {} {word}", with(outcome));
        }
    }
    line += &basis.phrases();
    if is_refused {
        line += "; refused by --strict";
    }
    line + "\n"
}
