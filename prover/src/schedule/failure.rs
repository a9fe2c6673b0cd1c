//! A failed search, detached from the place of its claim so that it can be cached.

use subcert_language::{ClaimId, ClaimKind, Program};
use subcert_syntax::Diagnostic;

use crate::source::SearchResult;

#[derive(Clone)]
pub struct Failure {
    /// Its places count from the start of the claim.
    reason: Option<Diagnostic>,
    /// The source from there on, as far as the reason can depend on it.
    text: String,
}

impl Failure {
    /// A failure takes about as much memory as a proof of so many nodes.
    pub const NODES: usize = 16;

    /// None if the reason points outside the claim, where the source may change unseen.
    pub fn new(program: &Program, id: ClaimId, reason: Option<&Diagnostic>) -> Option<Self> {
        let claim = program.claim(id);
        let (mut reason, mut whole) = (reason.cloned(), claim.span);
        if let ClaimKind::Val { term, .. } = claim.kind {
            whole.end = whole.end.max(program.span(term).end);
        }
        for label in reason.iter_mut().flat_map(|reason| &mut reason.labels) {
            let span = &mut label.span;
            whole.end = whole.end.max(span.end);
            span.start = span
                .start
                .checked_sub(whole.start)
                .filter(|_| span.file == whole.file)?;
            span.end -= whole.start;
        }
        let text = reason
            .as_ref()
            .map_or("", |_| program.sources().snippet(whole))
            .to_owned();
        Some(Self { reason, text })
    }

    /// The same failure for a claim of `program`, unless the text that the reason points at differs.
    pub fn moved_to(mut self, program: &Program, id: ClaimId) -> Option<SearchResult> {
        let place = program.claim(id).span;
        for label in self.reason.iter_mut().flat_map(|reason| &mut reason.labels) {
            label.span.file = place.file;
            label.span.start += place.start;
            label.span.end += place.start;
        }
        let rest = &program.sources().file(place.file).text()[place.start as usize..];
        rest.starts_with(&self.text)
            .then_some(SearchResult::Unproved(self.reason))
    }
}
