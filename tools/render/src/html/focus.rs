//! Which claims a page lists first, and which one it opens on. It hides none.

use rustc_hash::FxHashSet;
use subcert_certificate::current::{Certificate, ClaimKind};
use subcert_syntax::{Expectation, Loader, Program};

use crate::Audit;
use crate::subjects::Subject;

/// Subjects are given by their numbers.
pub(crate) struct Focus {
    pub(super) own: FxHashSet<usize>,
    pub(super) start: Option<usize>,
}

impl Focus {
    /// On the file's own claims. An `include` usually comes first, so in doubt the last `val` is
    /// the likeliest to be one.
    pub(crate) fn on_file(audit: &Audit) -> Self {
        let included: FxHashSet<usize> = match &audit.included {
            Some(included) => (0..included.len()).filter(|&at| included[at]).collect(),
            None => (0..library_prefix(audit.certificate)).collect(),
        };
        let mut own: Vec<usize> = audit.certified.listed().collect();
        if !own.iter().all(|position| included.contains(position)) {
            own.retain(|position| !included.contains(position));
        }
        let claims = &audit.certificate.claims;
        let is_val = |&&position: &&usize| matches!(claims[position].kind, ClaimKind::Val(_));
        let start = if audit.included.is_some() {
            own.first()
        } else {
            own.iter().rfind(is_val).or(own.last())
        };
        Self {
            start: start.copied(),
            own: own.into_iter().collect(),
        }
    }

    /// On those of `subjects` that were asked for.
    pub(crate) fn on_asked(audit: &Audit, subjects: &[Subject]) -> Self {
        let asked = subjects.iter().filter(|subject| !subject.is_support);
        let mut numbers = asked.map(|&subject| audit.catalogue.number(subject));
        Self {
            own: numbers.clone().collect(),
            start: numbers.next(),
        }
    }
}

/// How many claims at the start are named, in order, as those of whole files of the library.
fn library_prefix(certificate: &Certificate) -> usize {
    let claims = certificate.claims.iter().enumerate();
    let (positions, names): (Vec<usize>, Vec<Option<&str>>) = claims
        .filter(|(_, claim)| !claim.optional)
        .map(|(position, claim)| match claim.kind {
            ClaimKind::Val(name) => (position, Some(&*certificate.texts[name.index()])),
            ClaimKind::Check | ClaimKind::Eval => (position, None),
        })
        .unzip();
    let load = |(name, _)| Loader::new().load_text("library", &format!("include \"{name}\""));
    let programs: Vec<Program> = subcert_syntax::library().flat_map(load).collect();
    let files: Vec<_> = programs.iter().map(claim_names).collect();
    let mut known = 0;
    loop {
        let found = files.iter().filter(|file| names[known..].starts_with(file));
        match found.map(Vec::len).max() {
            Some(length @ 1..) => known += length,
            _ => return positions[..known].last().map_or(0, |last| last + 1),
        }
    }
}

/// The name of each claim that every certificate of `program` has, if it is a `val`.
fn claim_names(program: &Program) -> Vec<Option<&str>> {
    let claims = program.claims().iter();
    claims
        .filter(|claim| claim.expectation == Expectation::Holds)
        .map(|claim| match claim.kind {
            subcert_syntax::ClaimKind::Val { name, .. } => Some(program.text(name)),
            _ => None,
        })
        .collect()
}
