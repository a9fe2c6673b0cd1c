//! Draws the proofs of a verified certificate as text, HTML, LaTeX, DOT and GraphML.
//!
//! ```
//! use subcert_certificate::Certificate;
//! use subcert_render::{Audit, Format};
//! use subcert_verifier::Certified;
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
mod graphml;
mod html;
mod latex;
mod layout;
mod outline;
mod rules;
mod text;

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use subcert_certificate::{Certificate, ClaimKind, Identity};
use subcert_verifier::{Assumption, Certified};

pub use figures::Figures;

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
    identities: Vec<Identity>,
    title: String,
}

impl<'c> Audit<'c> {
    /// `title` heads the HTML page.
    pub fn new(certified: &'c Certified, title: &str) -> Self {
        let certificate = certified.certificate();
        Self {
            certified,
            certificate,
            identities: (certificate.identities()).expect("the kernel refuses dangling references"),
            title: title.to_owned(),
        }
    }

    /// Draws every theorem. As text, that is the list of statements.
    pub fn write_all(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => text::statements(self, out),
            _ => self.write(format, &self.one_claim_per_theorem(), out),
        }
    }

    /// Draws the proofs of the claims at these positions, which must exist and be distinct.
    pub fn write(&self, format: Format, claims: &[usize], out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => claims
                .iter()
                .try_for_each(|&claim| text::derivation(self, claim, out)),
            Format::Latex => latex::document(self, claims, out),
            Format::Dot => dot::call_graphs(self, claims, out),
            Format::Graphml => graphml::derivations(self, claims, out),
            Format::Html => html::page(self, claims, out),
        }
    }

    /// The last claim of each theorem, since that is the one that a bare name addresses.
    fn one_claim_per_theorem(&self) -> Vec<usize> {
        let claims = &self.certificate.claims;
        let mut seen = FxHashSet::default();
        let last_first = (0..claims.len()).rev();
        let mut positions: Vec<_> = last_first
            .filter(|&i| seen.insert(claims[i].theorem))
            .collect();
        positions.reverse();
        positions
    }

    fn identity(&self, claim: usize) -> Identity {
        self.identities[self.certificate.claims[claim].theorem.index()]
    }

    fn assumes_abort(&self, claim: usize) -> bool {
        self.certified
            .assumptions(claim)
            .contains(&Assumption::Abort)
    }

    /// Whether the claim is a `val`, whose statement does not show its term.
    fn is_definition(&self, claim: usize) -> bool {
        matches!(self.certificate.claims[claim].kind, ClaimKind::Val(_))
    }
}
