//! What `verify` prints when there is no `--json`.

use std::cell::OnceCell;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Certificate, ClaimKind};

use crate::basis::Basis;
use crate::console::count;
use crate::report::{FileReport, Matching, Outcome, tally};
use crate::{Certified, listed, naming, printable};

/// A listing of more claims is not begun before their proofs are accepted, for its memory.
const MOST_CLAIMS_AHEAD: usize = 1 << 17;

/// A listing, but for what the claims assume.
pub(super) struct Statements {
    /// The positions of the claims that were to be listed.
    listed: Vec<usize>,
    text: String,
    /// Where the line of each claim ends in the text, and the claim's position.
    ends: Vec<(usize, usize)>,
}

impl Statements {
    /// Those that a listing with no source will most likely show. The certificate is well formed.
    pub(super) fn ahead(certificate: &Certificate) -> Option<Self> {
        let claims = &certificate.claims;
        let is_own = |&at: &usize| listed::by_name(certificate, &claims[at]).is_none();
        let listed = || (0..claims.len()).filter(is_own).collect();
        (claims.len() <= MOST_CLAIMS_AHEAD).then(|| Self::new(certificate, listed(), None, false))
    }

    fn new(
        certificate: &Certificate,
        listed: Vec<usize>,
        matching: Option<Matching>,
        brief: bool,
    ) -> Self {
        let names = OnceCell::new();
        let mut printer = None;
        let (mut latest, mut unnamed) = (FxHashMap::default(), FxHashSet::default());
        let (mut text, mut ends) = (String::new(), Vec::new());
        for &position in &listed {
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
            let printer = printer.get_or_insert_with(|| {
                let translate =
                    |matching| names.get_or_init(|| naming::supplement(certificate, matching));
                naming::printer(certificate, matching.map(translate))
            });
            let statement = printer.claim(position);
            for definition in printer.definitions() {
                text.extend([&definition.text, "\n"]);
            }
            text += &statement;
            if inferred {
                text += "  (* inferred *)";
            }
            ends.push((text.len(), position));
        }
        Self { listed, text, ends }
    }
}

/// The statements, each after the abbreviations that it uses, without the repeats that including a
/// file again makes. In `brief`, only the definitions whose type the source does not give.
pub(super) fn listing(
    certified: &Certified,
    matching: Option<Matching>,
    brief: bool,
    ahead: Option<Statements>,
) -> String {
    let listed = Vec::from_iter(certified.listed());
    let statements = (ahead.filter(|ahead| ahead.listed == listed))
        .unwrap_or_else(|| Statements::new(certified.certificate(), listed, matching, brief));
    let (mut text, mut start) = (String::with_capacity(statements.text.len()), 0);
    for (end, position) in statements.ends {
        text += &statements.text[std::mem::replace(&mut start, end)..end];
        for assumption in certified.assumptions(position) {
            let _ = write!(text, "  (* assumes {assumption} *)");
        }
        text.push('\n');
    }
    text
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
