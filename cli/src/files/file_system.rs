//! Having a whole file system stored, which is several times cheaper than asking for each file.
//! Only Linux can.

use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// A request also waits for what other processes have written, so it is only made while all that
/// waits for the disks is at most this.
const MOST_KILOBYTES: u64 = 128 << 10;

/// The magic numbers of ext4, XFS and Btrfs. Others, such as FUSE, may answer at once and do nothing.
const THOROUGH: [u32; 3] = [0xEF53, 0x5846_5342, 0x9123_683E];

/// The first Linux to report the errors of such a request.
const REPORTS_ERRORS: (u32, u32) = (5, 8);

/// Its requests report each error since it was opened.
pub struct FileSystem {
    folder: File,
    device: u64,
}

impl FileSystem {
    /// That of a folder, if a request to it is as good as one for each of its files.
    pub fn open(folder: &Path) -> Option<Self> {
        let folder = File::open(folder).ok()?;
        let kind = rustix::fs::fstatfs(&folder).ok()?.f_type as u32;
        let release = fs::read_to_string("/proc/sys/kernel/osrelease").ok()?;
        let device = folder.metadata().ok()?.dev();
        (THOROUGH.contains(&kind) && version(&release)? >= REPORTS_ERRORS)
            .then_some(Self { folder, device })
    }

    pub fn holds(&self, file: &Metadata) -> bool {
        file.dev() == self.device
    }

    /// Whether it was stored. It is not while much is waiting.
    pub fn store(&self) -> io::Result<bool> {
        let waiting = unstored_kilobytes(&fs::read_to_string("/proc/meminfo")?);
        if waiting.is_none_or(|waiting| waiting > MOST_KILOBYTES) {
            return Ok(false);
        }
        rustix::fs::syncfs(&self.folder)?;
        Ok(true)
    }
}

fn version(release: &str) -> Option<(u32, u32)> {
    let mut numbers = release.split(|letter: char| !letter.is_ascii_digit());
    let mut next = || numbers.next()?.parse().ok();
    next().zip(next())
}

fn unstored_kilobytes(meminfo: &str) -> Option<u64> {
    let field = |name| -> Option<u64> {
        let value = meminfo.lines().find_map(|line| line.strip_prefix(name))?;
        value.trim().strip_suffix(" kB")?.parse().ok()
    };
    Some(field("Dirty:")? + field("Writeback:")?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_waits_for_the_disk_is_read_from_meminfo() {
        let meminfo = "MemFree: 9 kB\nDirty:     120 kB\nWritebackTmp: 7 kB\nWriteback:  3 kB\n";
        assert_eq!(unstored_kilobytes(meminfo), Some(123));
        assert_eq!(unstored_kilobytes("MemFree: 9 kB\n"), None);
    }

    #[test]
    fn versions_are_compared_as_numbers() {
        assert!(version("5.15.0-91-generic\n") >= Some(REPORTS_ERRORS));
        assert!(version("4.18.0-553.el8") < Some(REPORTS_ERRORS));
        assert_eq!(version("unknown"), None);
    }

    #[test]
    fn a_file_system_that_stores_nothing_is_not_opened() {
        assert!(FileSystem::open(Path::new("/proc")).is_none());
    }
}
