//! Finds and reads the parts of a linked archive for the linker, and words its faults. All that it
//! gives has been through the kernel, or has still to go through it.

mod alone;
mod faults;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use subcert_certificate::Encoding;
use subcert_certificate::current::Certificate;
use subcert_linker::{Modules, Part, module_of};

use super::archive::{self, Coverage, Entry, Format, Settings};
use super::outcome::Outcome;
use crate::current::Certified;
use crate::{Failure, certified, reading};
pub use alone::{link_all, link_one};
pub use faults::explain;

/// Why a certificate is not verified.
pub type Rejection = (Outcome, Failure);

/// The sources of an archive that can be cited, by their [`module_of`]. A symbolic link is none, since
/// it would share its file with another, and nor is a source that obeys other settings.
pub fn members(settings: &Settings) -> Result<BTreeMap<PathBuf, Entry>, Failure> {
    let own = module_of(&settings.path());
    let is_member = |entry: &Entry| {
        let is_regular = entry.source.symlink_metadata().is_ok_and(|it| it.is_file());
        is_regular && module_of(&entry.settings.path()) == own
    };
    let entries = archive::discover(settings.folder(), &mut Coverage::default())?;
    let members = entries.into_iter().filter(is_member);
    Ok(members.map(|it| (module_of(&it.source), it)).collect())
}

/// Runs the kernel on linked parts. A refusal comes with the module that it lies in, if that is known.
pub fn check(
    certificate: Certificate,
    modules: &Modules,
) -> Result<Certified, (Option<&Path>, Rejection)> {
    let certified = Certified::by_kernel(certificate).map_err(|refusal| {
        let module = modules.at(refusal.place);
        let note = "theorems are numbered on from those of the modules that are linked before";
        let failure = certified::refusal(refusal).map(|message| message.note(note));
        (module, (Outcome::Refused, failure))
    })?;
    match modules.check_identities(certified.certificate()) {
        Ok(()) => Ok(certified),
        Err((module, fault)) => Err((Some(module), explain(fault, Format::Binary, |_| None))),
    }
}

/// The certificate of a module: in the `preferred` format, unless only the other is there.
pub fn certificate_of(module: &Path, preferred: Format) -> PathBuf {
    let paths = [preferred].into_iter().chain(Format::ALL);
    let existing = paths
        .map(|it| it.path_beside(module))
        .find(|it| it.symlink_metadata().is_ok());
    existing.unwrap_or_else(|| preferred.path_beside(module))
}

/// Whether there is a regular file that says that it is a linked certificate.
pub fn is_linked(path: &Path) -> bool {
    const HEADING_BYTES: u64 = 12;
    let mut start = Vec::new();
    let read = |file: File| file.take(HEADING_BYTES).read_to_end(&mut start);
    if !path.is_file() || File::open(path).and_then(read).is_err() {
        return false;
    }
    match Encoding::of(&start) {
        Some(Encoding::Binary) => subcert_linker::is_linked(&start),
        _ => reading::read(path).is_ok_and(|bytes| subcert_linker::is_linked(&bytes)),
    }
}

pub fn decode(bytes: &[u8]) -> Result<Part, Failure> {
    Part::decode(bytes).map_err(certified::refusal)
}

/// Reads a certificate that is linked, or else one that is self-contained.
pub fn read(path: &Path) -> Result<Part, Failure> {
    archive::require_regular(path)?;
    let bytes = reading::read(path)?;
    if subcert_linker::is_linked(&bytes) {
        return decode(&bytes);
    }
    let whole = Part::whole(Certified::decode(&bytes)?.into_certificate());
    whole.ok_or_else(|| certified::refusal("the certificate is damaged: it is ill formed"))
}
