//! Certificates that the kernel has accepted.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};
use subcert_certificate::current::{Certificate, DecodeError, TheoremId};
use subcert_kernel::{Checked, Refusal};
use subcert_language::{Auxiliary, Source};
use subcert_notation::current::Addresses;
use subcert_syntax::Program;

use crate::message::count;
use crate::reading::read;
use crate::{Failure, Matched, Message, listed, stale, strategy};

/// How many claims a message names.
const NAMES_SHOWN: usize = 20;

/// A source that a certificate was matched with, and how.
pub type Matching<'a> = (&'a Source, &'a [Matched]);

/// Something that a theorem takes for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "driver", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Assumption {
    /// The program terminates, but may stop on `abort`
    Abort,
}

impl fmt::Display for Assumption {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Abort => "abort",
        })
    }
}

/// A certificate whose theorems all hold, under their [assumptions](Self::assumptions).
#[derive(Debug)]
pub struct Certified {
    certificate: Certificate,
    checked: Checked,
    omissions: Vec<Option<Auxiliary>>,
    /// By theorem.
    by_value_only: Vec<bool>,
}

impl Certified {
    /// Runs the kernel.
    pub fn check(certificate: Certificate) -> Result<Self, Failure> {
        Self::by_kernel(certificate).map_err(refusal)
    }

    /// Runs the kernel on the prover's own output. Proofs that each fit the kernel's limits may
    /// pass them together; any other refusal is a fault in subcert.
    #[doc(hidden)]
    pub fn check_fresh(certificate: Certificate) -> Result<Self, Failure> {
        Self::by_kernel(certificate).map_err(|cause| {
            if cause.reason.is_limit() {
                Failure::invalid(
                    Message::error("the proofs together pass a limit of the kernel")
                        .note(cause.to_string())
                        .help("split the source into several files"),
                )
            } else {
                refusal(cause).into_internal("the kernel refused the prover's certificate")
            }
        })
    }

    /// The only place where one is built.
    pub(crate) fn by_kernel(certificate: Certificate) -> Result<Self, Refusal> {
        let checked = subcert_kernel::current::check(&certificate)?;
        Ok(Self {
            omissions: listed::omissions(&certificate, &checked),
            by_value_only: strategy::by_value_only(&certificate),
            certificate,
            checked,
        })
    }

    /// Decodes either encoding, and runs the kernel.
    pub fn decode(bytes: &[u8]) -> Result<Self, Failure> {
        Self::check(decode(bytes)?)
    }

    /// Reads a file in either encoding, and runs the kernel.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        Self::read_with(path, decode)
    }

    pub(crate) fn read_with(
        path: &Path,
        decode: fn(&[u8]) -> Result<Certificate, Failure>,
    ) -> Result<Self, Failure> {
        let named = |failure: Failure| failure.map(|message| message.within(path.display()));
        // The bytes are dropped before the kernel needs room.
        let decoded = decode(&read(path)?);
        decoded.and_then(Self::check).map_err(named)
    }

    /// The certificate itself.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub(crate) fn into_certificate(self) -> Certificate {
        self.certificate
    }

    /// The positions of the claims that a listing shows: all but the [`Auxiliary`] ones that the
    /// others depend on.
    pub fn listed(&self) -> impl Iterator<Item = usize> {
        (0..self.omissions.len()).filter(|&position| self.is_listed(position))
    }

    pub(crate) fn is_listed(&self, position: usize) -> bool {
        self.omissions[position].is_none()
    }

    /// The positions of the imported definitions that a listing only counts.
    pub fn imported(&self) -> impl Iterator<Item = usize> {
        (0..self.omissions.len()).filter(|&position| self.is_imported(position))
    }

    pub(crate) fn is_imported(&self, position: usize) -> bool {
        self.omissions[position] == Some(Auxiliary::Imported)
    }

    /// Requires that it states the claims of `source`, in order, and nothing else. Gives, for each
    /// of its claims, the one of the source.
    pub fn match_source(&self, source: &Program) -> Result<Vec<Matched>, Failure> {
        self.match_reading(source)
    }

    /// The same for what the language has read, with nothing of `subcert-syntax` in between.
    #[doc(hidden)]
    pub fn match_reading(&self, source: &Source) -> Result<Vec<Matched>, Failure> {
        subcert_matcher::current::match_claims(source, &self.certificate).map_err(|mismatch| {
            Failure::refused(stale::explain(mismatch, source, &self.certificate))
        })
    }

    /// What the claim at `position` assumes, itself or through the definitions that it uses.
    ///
    /// # Panics
    /// If the certificate has no such claim.
    pub fn assumptions(&self, position: usize) -> &'static [Assumption] {
        if self
            .checked
            .uses_abort(self.certificate.claims[position].theorem)
        {
            &[Assumption::Abort]
        } else {
            &[]
        }
    }

    /// Whether a theorem, which may be a lemma, assumes `abort`.
    pub fn uses_abort(&self, theorem: TheoremId) -> bool {
        self.checked.uses_abort(theorem)
    }

    /// Whether a theorem is only promised for call by value, which is how `subcert run` evaluates.
    /// That is so if it rests on a node or a rule of format 2. The others hold for every weak
    /// strategy.
    ///
    /// # Panics
    /// If the certificate has no such theorem.
    pub fn is_call_by_value_only(&self, theorem: TheoremId) -> bool {
        self.by_value_only[theorem.index()]
    }

    /// The positions of the claims that rest on `assumption`.
    pub fn assuming(&self, assumption: Assumption) -> impl Iterator<Item = usize> {
        let positions = 0..self.certificate.claims.len();
        positions.filter(move |&position| self.assumptions(position).contains(&assumption))
    }

    /// Requires that no claim assumes more than is `allowed`. The failure names those that do.
    pub fn require_only(&self, allowed: &[Assumption]) -> Result<(), Failure> {
        self.require_only_among(0..self.certificate.claims.len(), allowed)
    }

    pub(crate) fn require_only_among(
        &self,
        positions: Range<usize>,
        allowed: &[Assumption],
    ) -> Result<(), Failure> {
        let assumption = Assumption::Abort;
        let assuming = positions.filter(|&at| self.assumptions(at).contains(&assumption));
        if assuming.clone().next().is_none() || allowed.contains(&assumption) {
            return Ok(());
        }
        let own = Vec::from_iter(assuming.clone().filter(|&at| self.is_listed(at)));
        let imported = Vec::from_iter(assuming.filter(|&at| self.is_imported(at)));
        let (claims, names) = (count(own.len(), "claim"), self.names(&own));
        let mut message = Message::error(format!("`{assumption}` is assumed by {claims}: {names}"));
        if !imported.is_empty() {
            message = message.note(format!("it comes in with {}", self.names(&imported)));
        }
        Err(Failure::refused(
            message.note("such a claim terminates, but may stop on `abort`"),
        ))
    }

    fn names(&self, positions: &[usize]) -> String {
        let addresses = Addresses::new(&self.certificate);
        let shown = positions.iter().take(NAMES_SHOWN);
        let mut names: Vec<String> = shown.map(|&at| format!("`{}`", addresses.of(at))).collect();
        if positions.len() > names.len() {
            names.push(format!("and {} more", positions.len() - names.len()));
        }
        names.join(", ")
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Certificate, Failure> {
    subcert_certificate::current::decode(bytes).map_err(undecodable)
}

pub(crate) fn undecodable(error: DecodeError) -> Failure {
    match error {
        DecodeError::NotACertificate => refusal(format_args!("the file is damaged, or {error}")),
        DecodeError::LaterVersion(subcert_linker::VERSION) => Failure::refused(
            Message::error("the certificate is linked: it cites others")
                .help("`subcert link` makes a self-contained one of it"),
        ),
        _ => refusal(error),
    }
}

pub(crate) fn refusal(cause: impl fmt::Display) -> Failure {
    let text = cause.to_string();
    Failure::refused(match text.split_once('\n') {
        Some((title, rest)) => Message::error(title).note(rest),
        None => Message::error(text),
    })
}
