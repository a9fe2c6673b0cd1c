//! Accepted certificates of format 1. No command uses them.

use std::ops::Deref;
use std::path::Path;
use std::sync::OnceLock;

use subcert_certificate::{Certificate, DecodeError, FORMAT_VERSION};
use subcert_syntax::Program;

use crate::certified::undecodable;
use crate::{Assumption, Failure, Matched, current};

/// A [`current::Certified`] of format 1. It can be given wherever that is borrowed.
#[derive(Debug)]
pub struct Certified {
    current: current::Certified,
    /// The same certificate in the types of format 1, once it is asked for.
    copy: OnceLock<Certificate>,
}

impl TryFrom<current::Certified> for Certified {
    type Error = Failure;

    fn try_from(current: current::Certified) -> Result<Self, Failure> {
        let copy = OnceLock::new();
        match current.certificate().format_version() {
            FORMAT_VERSION => Ok(Self { current, copy }),
            later => Err(undecodable(DecodeError::LaterVersion(later))),
        }
    }
}

impl Deref for Certified {
    type Target = current::Certified;

    fn deref(&self) -> &current::Certified {
        &self.current
    }
}

fn decode(bytes: &[u8]) -> Result<subcert_certificate::current::Certificate, Failure> {
    let certificate = subcert_certificate::decode(bytes).map_err(undecodable)?;
    Ok(certificate.into())
}

impl Certified {
    /// Runs the kernel.
    pub fn check(certificate: Certificate) -> Result<Self, Failure> {
        current::Certified::check(certificate.into())?.try_into()
    }

    /// Decodes either encoding, and runs the kernel. A later format is refused.
    pub fn decode(bytes: &[u8]) -> Result<Self, Failure> {
        current::Certified::check(decode(bytes)?)?.try_into()
    }

    /// Reads a file in either encoding, and runs the kernel. A later format is refused.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        current::Certified::read_with(path, decode)?.try_into()
    }

    /// The certificate itself.
    pub fn certificate(&self) -> &Certificate {
        self.copy.get_or_init(|| {
            let copy = self.current.certificate().clone().try_into();
            copy.expect("it was found to be in format 1")
        })
    }

    /// See [`current::Certified::listed`].
    pub fn listed(&self) -> impl Iterator<Item = usize> {
        self.current.listed()
    }

    /// See [`current::Certified::imported`].
    pub fn imported(&self) -> impl Iterator<Item = usize> {
        self.current.imported()
    }

    /// See [`current::Certified::match_source`].
    pub fn match_source(&self, source: &Program) -> Result<Vec<Matched>, Failure> {
        self.current.match_source(source)
    }

    /// See [`current::Certified::assumptions`].
    pub fn assumptions(&self, position: usize) -> &'static [Assumption] {
        self.current.assumptions(position)
    }

    /// See [`current::Certified::assuming`].
    pub fn assuming(&self, assumption: Assumption) -> impl Iterator<Item = usize> {
        self.current.assuming(assumption)
    }

    /// See [`current::Certified::require_only`].
    pub fn require_only(&self, allowed: &[Assumption]) -> Result<(), Failure> {
        self.current.require_only(allowed)
    }
}
