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
//! Audit::new(&certified, "nothing").write_all(Format::Html, &mut page)?;
//! assert!(page.starts_with(b"<!DOCTYPE html>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calls;
mod derivation;
mod dot;
mod figures;
mod glossary;
mod graphml;
mod html;
mod labels;
mod latex;
mod layout;
mod outline;
mod remarks;
mod rules;
mod subjects;
mod termination;
mod text;

use std::io::{self, Write};

use subcert_certificate::current::{Certificate, ClaimKind, Identity, TheoremId};
use subcert_verifier::current::Certified;

pub use figures::Figures;
use html::Focus;
#[doc(hidden)]
pub use html::Origins;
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
    identities: Vec<Identity>,
    title: String,
    origins: Origins,
}

impl<'c> Audit<'c> {
    /// `title` heads the HTML page.
    pub fn new(certified: &'c Certified, title: &str) -> Self {
        let certificate = certified.certificate();
        Self {
            certified,
            certificate,
            catalogue: Catalogue::new(certificate),
            identities: (certificate.identities()).expect("the kernel refuses dangling references"),
            title: title.to_owned(),
            origins: Origins::default(),
        }
    }

    /// Tells the HTML page which claims are not the file's own.
    #[doc(hidden)]
    pub fn set_origins(&mut self, origins: Origins) {
        self.origins = origins;
    }

    /// Draws every theorem, lemmas included. As text, that is the list of the claims' statements.
    pub fn write_all(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => text::statements(self, out),
            Format::Html => html::page(self, &self.catalogue.all(), &Focus::on_file(self), out),
            _ => self.draw(format, &self.catalogue.all(), out),
        }
    }

    /// Draws the proofs of the claims at these positions, which must exist and be distinct, and
    /// then those of their groups and of the lemmas that they use.
    pub fn write(&self, format: Format, claims: &[usize], out: &mut dyn Write) -> io::Result<()> {
        let asked = claims.iter().map(|&claim| self.catalogue.claim(claim));
        self.draw(format, &self.catalogue.with_cited(asked.collect()), out)
    }

    /// The lemma with this address: `minus~2` is the second one about `minus`.
    #[doc(hidden)]
    pub fn find_lemma(&self, address: &str) -> Option<TheoremId> {
        self.catalogue.find_lemma(address)
    }

    /// Like [`write`](Self::write), for what [`find_lemma`](Self::find_lemma) has found.
    #[doc(hidden)]
    pub fn write_lemma(
        &self,
        format: Format,
        lemma: TheoremId,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let asked = Subject {
            is_support: false,
            ..self.catalogue.support(lemma)
        };
        self.draw(format, &self.catalogue.with_cited(vec![asked]), out)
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
        self.identities[subject.theorem.index()]
    }

    fn assumes_abort(&self, subject: Subject) -> bool {
        self.certified.uses_abort(subject.theorem)
    }

    /// Whether it is a `val` or a lemma, whose statement does not show its term.
    fn is_definition(&self, subject: Subject) -> bool {
        let is_val =
            |claim: usize| matches!(self.certificate.claims[claim].kind, ClaimKind::Val(_));
        subject.claim.is_none_or(is_val)
    }
}
