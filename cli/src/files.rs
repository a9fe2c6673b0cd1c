//! Writes files so that a failure or an interruption loses nothing.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use subcert::{Failure, Message};
use subcert_verifier::archive;

/// Refuses an output path that is one of the `inputs`, by whatever name, or is named as a source.
pub fn protect<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    let is_target = |input: &Path| input.canonicalize().is_ok_and(|input| input == target);
    if archive::is_source(&target) || inputs.into_iter().any(is_target) {
        let text = format!(
            "{} is a source, and will not be overwritten",
            output.display()
        );
        return Err(Failure::invalid(
            Message::error(text).help("name another output with `-o`"),
        ));
    }
    Ok(())
}

/// Writes to a path that the user typed: through a link, and straight into a pipe or a device.
pub fn write_named(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, bytes).map_err(|error| Failure::io("write", path, &error));
    }
    let target = if path.is_symlink() {
        path.canonicalize().ok()
    } else {
        None
    };
    replace(target.as_deref().unwrap_or(path), bytes)
}

/// Puts `bytes` at `path` all at once. A link that is there is replaced, not followed.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let create = |name: &Path| fs::File::create_new(name);
        let mut temporary = tempfile::Builder::new()
            .prefix(".subcert-")
            .make_in(folder, create)?;
        temporary.as_file_mut().write_all(bytes)?;
        if let Some(old) = path.symlink_metadata().ok().filter(fs::Metadata::is_file) {
            temporary.as_file().set_permissions(old.permissions())?;
            // Otherwise a power cut could leave neither the old content nor the new.
            temporary.as_file().sync_data()?;
        }
        temporary
            .persist(path)
            .map(drop)
            .map_err(|error| error.error)
    };
    write().map_err(|error| Failure::io("write", path, &error))
}
