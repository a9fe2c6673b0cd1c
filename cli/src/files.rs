//! Writes files so that a failure or an interruption loses nothing.

mod behind;
mod durable;
#[cfg_attr(not(target_os = "linux"), path = "files/no_file_system.rs")]
mod file_system;
mod temporary;
mod unnamed;

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use subcert::{Failure, Message};
use subcert_verifier::archive;

pub use behind::WriteBehind;
pub use durable::sync;
pub use file_system::FileSystem;
pub use temporary::sweep;

/// Refuses an output path that is one of the `inputs`, by whatever name, or is named as a source.
pub fn protect<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    // Most outputs are new, and one call to the system says so.
    let Ok(target) = output.metadata().and_then(|_| output.canonicalize()) else {
        return Ok(());
    };
    let is_target = |input: &Path| input.canonicalize().is_ok_and(|input| input == target);
    if archive::is_source(output)
        || archive::is_source(&target)
        || inputs.into_iter().any(is_target)
    {
        return Err(not_overwritten(output, "source"));
    }
    Ok(())
}

/// Refuses an output path at which there is a certificate.
pub fn protect_certificate(output: &Path) -> Result<(), Failure> {
    if archive::is_certificate(output) {
        return Err(not_overwritten(output, "certificate"));
    }
    Ok(())
}

fn not_overwritten(output: &Path, kind: &str) -> Failure {
    let text = format!(
        "{} is a {kind}, and will not be overwritten",
        output.display()
    );
    Failure::invalid(Message::error(text).help("name another output with `-o`"))
}

/// Whether the path is `-`, or another name for the pipe or file that standard output goes to.
pub fn is_standard_output(path: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::{FileTypeExt, MetadataExt};

        let own = io::stdout().as_fd().try_clone_to_owned();
        let own = own.and_then(|descriptor| fs::File::from(descriptor).metadata());
        if let (Ok(own), Ok(named)) = (own, path.metadata())
            && (own.dev(), own.ino()) == (named.dev(), named.ino())
            && !named.file_type().is_char_device()
        {
            return true;
        }
    }
    path == Path::new("-")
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

/// Puts `bytes` at `path` all at once. A link that is there is replaced, not followed. The disk
/// has them only after [`sync`].
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let old = path.symlink_metadata().ok();
    // If this fails, the other way either works or says why not.
    if old.is_none() && unnamed::create(path, bytes).is_ok() {
        return Ok(());
    }
    let write = || -> io::Result<()> {
        let mut temporary = temporary::create(folder_of(path))?;
        temporary.as_file_mut().write_all(bytes)?;
        if let Some(old) = old.filter(fs::Metadata::is_file) {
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

/// [`sweep`] and [`sync`], for a command that writes one file.
pub fn settle(path: &Path) -> Result<(), Failure> {
    sweep([path]);
    sync(&[path], None).into_iter().collect()
}

fn folder_of(path: &Path) -> &Path {
    let named = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    named.unwrap_or(Path::new("."))
}
