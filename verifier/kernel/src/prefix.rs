//! Not checking again what many certificates start with. `docs/kernel.md` says why that is sound.

use subcert_certificate::Certificate;

use crate::{Checked, Facts, Refusal, check, check_from};

/// A certificate that the kernel has accepted, and what it found out about its nodes.
pub struct Prefix(Certificate, Vec<Facts>);

impl Prefix {
    pub fn new(certificate: Certificate) -> Result<Self, Refusal> {
        let (_, facts) = check_from(&certificate, (&[], 0), || ())?;
        Ok(Self(certificate, facts))
    }

    /// [`check`], which is spared the prefix if `certificate` starts with it.
    pub fn check(&self, certificate: &Certificate) -> Result<Checked, Refusal> {
        if !certificate.starts_with(&self.0) {
            return check(certificate);
        }
        Ok(check_from(certificate, (&self.1, self.0.theorems.len()), || ())?.0)
    }
}
