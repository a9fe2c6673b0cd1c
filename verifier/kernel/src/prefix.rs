//! Not checking again what many certificates start with. `docs/kernel.md` says why that is sound.

use subcert_certificate::Certificate;

use crate::{Checked, Facts, Refusal, check_from};

/// A certificate that the kernel has accepted, and what it found out about its nodes.
pub struct Prefix(Certificate, Vec<Facts>);

impl Prefix {
    pub fn new(certificate: Certificate) -> Result<Self, Refusal> {
        let (_, facts) = check_from(&certificate, (&[], 0), || ())?;
        Ok(Self(certificate, facts))
    }

    /// [`crate::check`], which is spared the prefix. None if `certificate` does not start with it.
    pub fn check(&self, certificate: &Certificate) -> Option<Result<Checked, Refusal>> {
        let known = (&self.1[..], self.0.theorems.len());
        let check_rest = || Ok(check_from(certificate, known, || ())?.0);
        certificate.starts_with(&self.0).then(check_rest)
    }
}
