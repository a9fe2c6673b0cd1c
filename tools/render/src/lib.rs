//! Draws the proofs of a verified certificate as text, HTML, LaTeX, DOT and GraphML, and says
//! [why a definition terminates](why_terminates).
//!
//! ```
//! use subcert_certificate::current::Certificate;
//! use subcert_render::{Audit, Format};
//! use subcert_verifier::current::Certified;
//!
//! let certified = Certified::check(Certificate::default())?;
//! let mut page = Vec::new();
//! Audit::of(&certified, "nothing").write_all(Format::Html, &mut page)?;
//! assert!(page.starts_with(b"<!DOCTYPE html>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calls;
mod components;
mod derivation;
mod dot;
mod figures;
mod glossary;
mod graphml;
mod groups;
mod html;
mod labels;
mod latex;
mod layout;
mod naming;
mod outline;
mod ranks;
mod remarks;
mod rules;
mod subjects;
mod termination;
mod text;

use std::io::{self, Write};
use std::sync::OnceLock;

use subcert_certificate::current::{Certificate, ClaimKind, Identity};
use subcert_language::{ClaimId, Program};
use subcert_verifier::current::Certified;

pub use figures::Figures;
use html::Focus;
use naming::Spelling;
use subjects::{Catalogue, Subject};
pub use termination::why_terminates;

/// What to draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The statements, or one derivation.
    #[default]
    Text,
    /// A document with derivations in bussproofs, for pdflatex.
    Latex,
    /// Call graphs with their matrices, for Graphviz.
    Dot,
    /// Derivations as graphs of steps.
    Graphml,
    /// One self-contained page.
    Html,
}

/// A verified certificate, ready to be drawn.
pub struct Audit<'c> {
    certified: &'c Certified,
    certificate: &'c Certificate,
    catalogue: Catalogue<'c>,
    identities: OnceLock<Vec<Identity>>,
    title: String,
    /// By position, whether the claim comes from another file. Only a source can tell.
    included: Option<Vec<bool>>,
}

impl<'c> Audit<'c> {
    /// [`Self::of`] a certificate of format 1.
    pub fn new(certified: &'c subcert_verifier::Certified, title: &str) -> Self {
        Self::of(certified, title)
    }

    /// `title` heads the HTML page.
    pub fn of(certified: &'c Certified, title: &str) -> Self {
        let certificate = certified.certificate();
        Self {
            certified,
            certificate,
            catalogue: Catalogue::new(certificate),
            identities: OnceLock::new(),
            title: title.to_owned(),
            included: None,
        }
    }

    /// Draws each claim with the names that it has in its source, where the certificate may have
    /// those of an equal term. `claims` has the claim of `source` for each one of the certificate,
    /// as [`Certified::match_source`] gives them.
    pub fn with_source(mut self, source: &Program, claims: &[ClaimId]) -> Self {
        self.catalogue.spelling = Spelling::of_source(self.certificate, source, claims);
        self.included = Some(claims.iter().map(|&id| source.claim(id).included).collect());
        self
    }

    /// The claim at `position`, which must exist, as `val f : A`. It is cut after `limit` bytes.
    pub fn statement(&self, position: usize, limit: usize) -> String {
        let mut printer = self.catalogue.spelling.printer();
        printer.options.limit = limit;
        self.catalogue
            .spelling
            .name_quantifiers(position, &mut printer);
        printer.claim(position)
    }

    /// Like [`why_terminates`], with the names of the source if it was given.
    pub fn why_terminates(&self, position: usize) -> Option<String> {
        termination::in_words(self, position)
    }

    /// Draws every theorem, lemmas included. As text, that is the list of the claims' statements.
    pub fn write_all(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => text::statements(self, out),
            Format::Html => html::page(
                self,
                &self.catalogue.each_spelling(),
                &Focus::on_file(self),
                out,
            ),
            _ => self.draw(format, &self.catalogue.all(), out),
        }
    }

    /// Draws the proofs of the claims at these positions, which must exist and be distinct, and
    /// then those of their groups and of the lemmas that they use.
    pub fn write(&self, format: Format, claims: &[usize], out: &mut dyn Write) -> io::Result<()> {
        let asked = claims.iter().map(|&claim| self.catalogue.claim(claim));
        self.draw(format, &self.catalogue.with_cited(asked.collect()), out)
    }

    /// Whether there is a lemma with this address: `minus~2` is the second one about `minus`.
    pub fn has_lemma(&self, address: &str) -> bool {
        self.catalogue.find_lemma(address).is_some()
    }

    /// Like [`write`](Self::write), for the lemma with this address, if there [is one](Self::has_lemma).
    pub fn write_lemma(
        &self,
        format: Format,
        address: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let asked = Vec::from_iter(self.catalogue.find_lemma(address));
        self.draw(format, &self.catalogue.with_cited(asked), out)
    }

    fn draw(&self, format: Format, subjects: &[Subject], out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => text::derivations(self, subjects, out),
            Format::Latex => latex::document(self, subjects, out),
            Format::Dot => dot::call_graphs(self, subjects, out),
            Format::Graphml => graphml::derivations(self, subjects, out),
            Format::Html => html::page(self, subjects, &Focus::on_asked(self, subjects), out),
        }
    }

    fn identity(&self, subject: Subject) -> Identity {
        let all =
            || (self.certificate.identities()).expect("the kernel refuses dangling references");
        self.identities.get_or_init(all)[subject.theorem.index()]
    }

    fn assumes_abort(&self, subject: Subject) -> bool {
        self.certified.uses_abort(subject.theorem)
    }

    fn is_call_by_value_only(&self, subject: Subject) -> bool {
        self.certified.is_call_by_value_only(subject.theorem)
    }

    /// What a drawing says after "assumes".
    fn assumptions(&self, subject: Subject) -> Option<&'static str> {
        match (
            self.assumes_abort(subject),
            self.is_call_by_value_only(subject),
        ) {
            (false, false) => None,
            (true, false) => Some("abort"),
            (false, true) => Some("call by value"),
            (true, true) => Some("abort and call by value"),
        }
    }

    /// Whether it is a `val` or a lemma, whose statement does not show its term.
    fn is_definition(&self, subject: Subject) -> bool {
        let is_val =
            |claim: usize| matches!(self.certificate.claims[claim].kind, ClaimKind::Val(_));
        subject.claim.is_none_or(is_val)
    }
}
