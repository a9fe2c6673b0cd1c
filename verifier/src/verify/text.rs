//! What `verify` prints when there is no `--json`.

use std::cell::OnceCell;
use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Certificate, ClaimKind};

use crate::basis::Basis;
use crate::console::count;
use crate::report::{FileReport, LISTING_BYTES, Matching, Outcome, tally};
use crate::{Certified, listed, naming, printable};

/// A larger listing waits until the proofs are accepted, so that a forgery gets little work done.
const MOST_CLAIMS_AHEAD: usize = 1 << 17;
const MOST_NODES_AHEAD: usize = 1 << 20;
const MOST_BYTES_AHEAD: usize = 4 << 20;

/// A listing, but for what the claims assume.
pub(super) struct Statements {
    /// The positions of the claims that were to be listed.
    listed: Vec<usize>,
    text: String,
    /// Where the line of each claim ends in the text, and the claim's position.
    ends: Vec<(usize, usize)>,
    /// Some claims are left out.
    is_cut: bool,
}

impl Statements {
    /// Those that a listing with no source will most likely show. The certificate is well formed.
    pub(super) fn ahead(certificate: &Certificate) -> Option<Self> {
        let claims = &certificate.claims;
        if claims.len() > MOST_CLAIMS_AHEAD || certificate.nodes.len() > MOST_NODES_AHEAD {
            return None;
        }
        let by_name = listed::by_name(certificate);
        let is_own = |&at: &usize| by_name[at].is_none();
        let listed = (0..claims.len()).filter(is_own).collect();
        let begun = Self::new(certificate, listed, None, false, MOST_BYTES_AHEAD);
        (!begun.is_cut).then_some(begun)
    }

    /// It prints no more once the text is past `most_bytes`.
    fn new(
        certificate: &Certificate,
        listed: Vec<usize>,
        matching: Option<Matching>,
        brief: bool,
        most_bytes: usize,
    ) -> Self {
        let names = OnceCell::new();
        let mut printer = None;
        let (mut latest, mut unnamed) = (FxHashMap::default(), FxHashSet::default());
        let (mut text, mut ends) = (String::new(), Vec::new());
        let mut is_cut = false;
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
            is_cut = text.len() > most_bytes;
            if is_cut {
                break;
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
        Self {
            listed,
            text,
            ends,
            is_cut,
        }
    }
}

/// The statements, each after the abbreviations that it uses, without the repeats that including a
/// file again makes. In `brief`, only the definitions whose type the source does not give.
pub(super) fn list(
    report: &mut FileReport,
    certified: &Certified,
    matching: Option<Matching>,
    brief: bool,
    ahead: Option<Statements>,
) {
    let listed = Vec::from_iter(certified.listed());
    let statements = (ahead.filter(|ahead| ahead.listed == listed)).unwrap_or_else(|| {
        Statements::new(
            certified.certificate(),
            listed,
            matching,
            brief,
            LISTING_BYTES,
        )
    });
    let (mut text, mut start) = (String::with_capacity(statements.text.len()), 0);
    for (end, position) in statements.ends {
        text += &statements.text[std::mem::replace(&mut start, end)..end];
        for assumption in certified.assumptions(position) {
            let _ = write!(text, "  (* assumes {assumption} *)");
        }
        text.push('\n');
    }
    report.text = text;
    if statements.is_cut {
        report.warn_of_cut_listing();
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

#[cfg(test)]
mod tests {
    use subcert_certificate::{Binder, Claim, Node, NodeId, Statement, Theorem, TheoremId};

    use super::*;

    /// Claims with no proof, each of a type of its own that is too long to print whole.
    fn long_statements(count: u32) -> Certificate {
        let mut certificate = Certificate::default();
        let mut add = |node| {
            certificate.nodes.push(node);
            NodeId(certificate.nodes.len() as u32 - 1)
        };
        let (term, variable) = (add(Node::Abort), add(Node::TypeVar(0)));
        let mut body = (0..40).fold(variable, |half, _| add(Node::Arrow(half, half)));
        for theorem in (0..count).map(TheoremId) {
            body = add(Node::Arrow(variable, body));
            let ty = add(Node::Forall(Binder::Type, body));
            certificate.theorems.push(Theorem {
                statement: Statement::Typing { term, ty },
                blocks: Vec::new(),
            });
            certificate.claims.push(Claim {
                kind: ClaimKind::Eval,
                optional: false,
                theorem,
            });
        }
        certificate
    }

    #[test]
    fn a_long_listing_is_not_printed_ahead_of_the_verdict() {
        let short = Statements::ahead(&long_statements(3));
        assert_eq!(short.map(|it| it.ends.len()), Some(3));
        assert!(Statements::ahead(&long_statements(400)).is_none());
        let cut = Statements::new(&long_statements(3), vec![0, 1, 2], None, false, 100);
        assert_eq!((cut.ends.len(), cut.is_cut), (1, true));
    }
}
