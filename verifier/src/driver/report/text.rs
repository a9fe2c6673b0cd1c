//! What `verify` prints when there is no `--json`.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::ClaimKind;

use super::claims::LISTING_BYTES;
use super::{Basis, Statements, tally};
use crate::driver::outcome::{FileReport, Outcome};
use crate::driver::proved::Proved;
use crate::message::count;
use crate::printable;

/// The statements, each after the abbreviations that it uses, without the repeats that including a
/// file again makes. In `brief`, only the definitions whose type the source does not give.
pub fn list(report: &mut FileReport, proved: &Proved, statements: &mut Statements, brief: bool) {
    let certified = proved.certified;
    let certificate = certified.certificate();
    statements.start_file();
    let (mut latest, mut unnamed) = (FxHashMap::default(), FxHashSet::default());
    for position in proved.listed() {
        let claim = &certificate.claims[position];
        let inferred = proved.is_inferred(position);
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
        let ((statement, definitions), text) = (statements.print(position), &mut report.text);
        for definition in &definitions {
            text.extend([definition, "\n"]);
        }
        *text += &statement;
        if inferred {
            *text += "  (* inferred *)";
        }
        for assumption in certified.assumptions(position) {
            let _ = write!(text, "  (* assumes {assumption} *)");
        }
        if proved.is_call_by_value_only(position) {
            *text += "  (* call by value only *)";
        }
        text.push('\n');
    }
}

pub fn verdict_line(report: &FileReport) -> String {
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

pub fn summary(files: &[FileReport], basis: &Basis, is_refused: bool) -> String {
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
