//! New files that have no name until they are whole, so that a run that is killed leaves nothing
//! behind. That also changes their folder once, and not three times. Only Linux has them.

use std::io;
use std::path::Path;

/// Fails, and changes nothing, if there is something at `path` or its file system has no such files.
#[cfg(target_os = "linux")]
pub(super) fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    use std::fs::File;
    use std::io::Write;
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let mut file = File::from(open(super::folder_of(path), flags, Mode::from(0o666))?);
    file.write_all(bytes)?;
    // Before Linux 6.10, it takes a privilege to link the descriptor itself.
    linkat(&file, "", CWD, path, AtFlags::EMPTY_PATH).or_else(|_| {
        let descriptor = format!("/proc/self/fd/{}", file.as_raw_fd());
        linkat(CWD, descriptor, CWD, path, AtFlags::SYMLINK_FOLLOW)
    })?;
    Ok(())
}

#[cfg(not(target_os = "linux"))]
pub(super) fn create(_: &Path, _: &[u8]) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn nothing_is_replaced_and_no_link_is_followed() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link, target] = ["file", "link", "target"].map(|name| folder.path().join(name));
        fs::write(&file, "old").unwrap();
        symlink(&target, &link).unwrap();
        assert!(create(&file, b"new").is_err() && create(&link, b"new").is_err());
        assert_eq!(fs::read(&file).unwrap(), b"old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}
