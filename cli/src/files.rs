//! Writes files so that a failure or an interruption loses nothing.

mod temporary;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use subcert::{Failure, Message};
use subcert_verifier::driver::archive;

pub use temporary::sweep;

/// How many symbolic links may lead to a file, as on Linux.
const MOST_LINKS: usize = 40;

/// Refuses an output path that is one of the `inputs`, by whatever name, or is named as a source.
pub fn protect<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let Ok(target) = output.canonicalize() else {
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
    let target = follow_links(path).map_err(|error| Failure::io("write", path, &error))?;
    replace(&target, bytes)
}

/// The end of a chain of symbolic links, whether or not there is a file there.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() {
            return Ok(path);
        }
        path = path.with_file_name(path.read_link()?);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Puts `bytes` at `path` all at once: write, sync, close, rename. A link that is there is replaced,
/// not followed.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        let (mut file, temporary) = temporary::create(folder_of(path))?.into_parts();
        file.write_all(bytes)?;
        if let Some(old) = path.symlink_metadata().ok().filter(fs::Metadata::is_file) {
            file.set_permissions(old.permissions())?;
        }
        sync(&file)?;
        // A second descriptor keeps the lock, so that no other run sweeps the file away.
        let _lock = file.try_clone()?;
        close(file)?;
        temporary.persist(path).map_err(|error| error.error)?;
        // Some folders can be written but not opened, and none can be on Windows.
        File::open(folder_of(path)).map_or(Ok(()), |folder| sync(&folder))
    };
    write().map_err(|error| Failure::io("write", path, &error))
}

/// `fsync`, where the file system has it.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Dropping a file loses the error of `close`, which is where NFS and FUSE report a failed write.
#[cfg(unix)]
fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

#[cfg(not(unix))]
fn close(_: File) -> io::Result<()> {
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    let named = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    named.unwrap_or(Path::new("."))
}
