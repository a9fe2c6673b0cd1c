//! A text with its names resolved, before any proof is sought.

use std::path::Path;

use subcert_language::{ClaimId, ClaimKind, Program, Span, TermId};
use subcert_syntax::draft::{Draft, Outline};
use subcert_syntax::{Diagnostic, Queries};

use crate::Input;
use crate::places::{Ruler, encloses};

/// What is known of a text without its proofs. An [`Analysis`](crate::Analysis) has one.
pub struct Reading {
    pub(crate) program: Program,
    pub(crate) outline: Outline,
    pub(crate) ruler: Ruler,
    /// Those of syntax and of scope, in any file.
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Reading {
    /// Reads a text and what it imports, and goes on after errors.
    pub fn new(input: &Input) -> Self {
        let mut draft = input.loader.load_draft(input.path, input.text, input.files);
        draft.warnings.extend(draft.program.lints(ClaimId(0)));
        Self {
            program: draft.program,
            outline: draft.outline,
            ruler: Ruler::new(input.text, input.encoding),
            errors: draft.errors,
            warnings: draft.warnings,
        }
    }

    /// The files that were read, other than the text and the embedded library.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let files = self.program.sources().files().skip(1);
        files.filter_map(|file| file.path())
    }

    pub(crate) fn all_claims(&self) -> impl DoubleEndedIterator<Item = ClaimId> + use<> {
        (0..self.program.claims().len() as u32).map(ClaimId)
    }

    pub(crate) fn own_claims(&self) -> impl Iterator<Item = ClaimId> {
        self.all_claims()
            .filter(|&id| self.program.claim(id).span.file == Draft::ROOT)
    }

    /// Those of the command around an offset.
    pub(crate) fn claims_around(&self, offset: u32) -> impl Iterator<Item = ClaimId> {
        let command = self.command_at(offset);
        let is_inside = move |&id: &ClaimId| {
            command.is_some_and(|it| encloses(it, self.program.claim(id).span))
        };
        self.own_claims().filter(is_inside)
    }

    /// The first member of a group shares its place with the group's record, which comes first.
    pub(crate) fn claim_at(&self, span: Span) -> Option<ClaimId> {
        self.all_claims()
            .rfind(|&id| self.program.claim(id).span == span && !self.program.is_sketch(id))
    }

    pub(crate) fn term_of(&self, claim: ClaimId) -> Option<TermId> {
        match self.program.claim(claim).kind {
            ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => Some(term),
            ClaimKind::Check { .. } => None,
        }
    }
}
