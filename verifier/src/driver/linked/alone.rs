//! Makes a self-contained certificate out of linked ones, by following their citations.

use std::path::{Path, PathBuf};

use subcert_language::Source;
use subcert_linker::{Fault, Linked, Linker, Modules, Part, in_order, module_of, select};

use super::faults::shown;
use super::{Rejection, certificate_of, check, explain, is_linked, read};
use crate::current::Certified;
use crate::driver::archive::{self, Entry, Format};
use crate::driver::outcome::Outcome;
use crate::{Failure, Message};

/// The certificate that the module of this `part` would have on its own. It has been through the
/// kernel, and is arranged to match `source`, but has not been compared with that.
pub fn link_one(path: &Path, part: &Part, source: Option<&Source>) -> Result<Certified, Rejection> {
    let (beside, format) = archive::source_of(path).unwrap_or((path.into(), Format::Binary));
    let module = module_of(&beside);
    let attempt = |others: Vec<PathBuf>| {
        let roots = others.into_iter().chain([module.clone()]);
        let (pool, modules) = link(roots, Some((&module, part)), format)?;
        let linked = Linked {
            certificate: pool.into_certificate(),
            modules,
        };
        let Some(own) = select(&linked, source) else {
            let fault = Fault::Damaged("its claims cannot be told from those that it cites");
            return Err(explain(fault, format, |_| None));
        };
        Certified::check(own).map_err(|failure| (Outcome::Refused, failure))
    };
    let certified = attempt(Vec::new())?;
    let Some(source) = source.filter(|source| certified.match_reading(source).is_err()) else {
        return Ok(certified);
    };
    // A definition that only an annotation mentions is claimed, but no proof cites it.
    let files = source.sources().files().skip(1).filter_map(|it| it.path());
    let others = files
        .map(module_of)
        .filter(|it| is_linked(&certificate_of(it, format)));
    Ok(attempt(others.collect()).unwrap_or(certified))
}

/// One certificate with the claims of all these sources, and of those that they cite.
pub fn link_all(entries: &[Entry]) -> Result<Certified, Failure> {
    let roots = entries.iter().map(|entry| module_of(&entry.source));
    let (certified, _) = link(roots, None, Format::Binary).map_err(|(_, failure)| failure)?;
    Ok(certified)
}

/// Links the `roots` after all that they cite, and runs the kernel. The part of one may be `given`.
fn link(
    roots: impl Iterator<Item = PathBuf>,
    given: Option<(&Path, &Part)>,
    format: Format,
) -> Result<(Certified, Modules), Rejection> {
    let given = |module: &Path| Some(given.filter(|it| it.0 == module)?.1);
    let blame = |module: &Path, (outcome, failure): Rejection| {
        if given(module).is_some() {
            return (outcome, failure);
        }
        let path = shown(&certificate_of(module, format));
        let within = |message: Message| message.within(format!("in {}", path.display()));
        (Outcome::Refused, failure.map(within))
    };
    let explain =
        |(module, fault): (PathBuf, Fault)| blame(&module, explain(fault, format, |_| None));
    // Each is read twice, so that only one is in memory at a time.
    let citations = |module: &Path| match given(module) {
        Some(part) => Some(part.citations.clone()),
        None => Some(read(&certificate_of(module, format)).ok()?.citations),
    };
    let mut linker = Linker::default();
    for module in in_order(roots, citations).map_err(explain)? {
        let added = match given(&module) {
            Some(part) => linker.add(&module, part),
            None => {
                let part = read(&certificate_of(&module, format));
                linker.add(&module, &part.map_err(|it| (Outcome::Refused, it))?)
            }
        };
        added.map_err(|fault| explain((module, fault)))?;
    }
    let Linked {
        certificate,
        modules,
    } = linker.finish();
    match check(certificate, &modules) {
        Ok(certified) => Ok((certified, modules)),
        Err((Some(module), rejection)) => Err(blame(module, rejection)),
        Err((None, rejection)) => Err(rejection),
    }
}
