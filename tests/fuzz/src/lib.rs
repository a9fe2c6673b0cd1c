//! What the fuzz targets share.

use subcert_certificate::current::{Certificate, Fixpoint, Node, Statement, TheoremId};

/// `file` with its last 32 bytes replaced by the right checksum, which a fuzzer cannot guess.
pub fn resealed(file: &[u8]) -> Vec<u8> {
    let body = &file[..file.len().saturating_sub(blake3::OUT_LEN)];
    [body, blake3::hash(body).as_bytes()].concat()
}

/// Runs the kernel. What it accepts must have identities, and no value of an empty type.
pub fn check(certificate: &Certificate) {
    let checked = match subcert_kernel::current::check(certificate) {
        Ok(checked) => checked,
        Err(refusal) => return assert!(!refusal.to_string().contains(char::is_control)),
    };
    assert!(certificate.identities().is_some());
    for (theorem, id) in certificate.theorems.iter().zip((0..).map(TheoremId)) {
        if let Statement::Typing { ty, .. } = theorem.statement {
            let is_empty = match &certificate.nodes[ty.index()] {
                Node::Sum(cases) => cases.is_empty(),
                Node::Forall(_, body)
                | Node::Recursive {
                    body,
                    fixpoint: Fixpoint::Mu,
                    ..
                } => certificate.nodes[body.index()] == Node::TypeVar(0),
                _ => false,
            };
            assert!(!is_empty || checked.uses_abort(id), "a proof of falsehood");
        }
    }
}
