//! Which claims of a certificate come from other files. A certificate does not say.

use std::path::Path;

use subcert::current::Certified;
use subcert::{Loader, Program};
use subcert_certificate::ClaimKind;
use subcert_render::Origins;
use subcert_syntax::Expectation;
use subcert_verifier::driver::archive;

/// `path` is where `certified` was read.
pub fn find(certified: &Certified, path: &Path) -> Origins {
    by_source(certified, path).unwrap_or_else(|| Origins {
        included: (0..library_prefix(certified)).collect(),
        is_complete: false,
    })
}

/// Asks the source that lies beside the certificate, if it is the one that was proved.
fn by_source(certified: &Certified, path: &Path) -> Option<Origins> {
    let source = match path.extension()?.to_str()? {
        "json" => path.with_extension("").with_extension("typ"),
        _ => path.with_extension("typ"),
    };
    let program = source
        .is_file()
        .then(|| archive::load(&source, &[]))?
        .ok()?;
    let matched = certified.match_source(&program).ok()?;
    let is_included = |&position: &usize| program.claim(matched[position].claim).included;
    Some(Origins {
        included: (0..matched.len()).filter(is_included).collect(),
        is_complete: true,
    })
}

/// How many claims at the start are named, in order, as those of whole files of the library.
fn library_prefix(certified: &Certified) -> usize {
    let certificate = certified.certificate();
    let claims = certificate.claims.iter().enumerate();
    let (positions, names): (Vec<usize>, Vec<Option<&str>>) = claims
        .filter(|(_, claim)| !claim.optional)
        .map(|(position, claim)| match claim.kind {
            ClaimKind::Val(name) => (position, Some(&*certificate.texts[name.index()])),
            ClaimKind::Check | ClaimKind::Eval => (position, None),
        })
        .unzip();
    let load = |(name, _)| Loader::new().load_text("library", &format!("include \"{name}\""));
    let programs: Vec<Program> = subcert_syntax::library().flat_map(load).collect();
    let files: Vec<_> = programs.iter().map(claim_names).collect();
    let mut known = 0;
    loop {
        let found = files.iter().filter(|file| names[known..].starts_with(file));
        match found.map(Vec::len).max() {
            Some(length @ 1..) => known += length,
            _ => return positions[..known].last().map_or(0, |last| last + 1),
        }
    }
}

/// The name of each claim that every certificate of `program` has, if it is a `val`.
fn claim_names(program: &Program) -> Vec<Option<&str>> {
    let claims = program.claims().iter();
    claims
        .filter(|claim| claim.expectation == Expectation::Holds)
        .map(|claim| match claim.kind {
            subcert_syntax::ClaimKind::Val { name, .. } => Some(program.text(name)),
            _ => None,
        })
        .collect()
}
