//! The entry point for certificates of format 1. No command uses it.

use subcert_certificate::Certificate;
use subcert_syntax::Program;

use crate::{Matched, Mismatch, current};

/// [`current::match_claims`], for a certificate of format 1.
pub fn match_claims(
    program: &Program,
    certificate: &Certificate,
) -> Result<Vec<Matched>, Mismatch> {
    current::match_claims(program, &certificate.clone().into())
}
