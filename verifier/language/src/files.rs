//! Finding and reading files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::limits;

/// The embedded library: the name by which `include` finds each file, and its text.
pub fn library() -> impl ExactSizeIterator<Item = (&'static str, &'static str)> {
    subcert_library::files()
}

/// The files that a source may include or import, beside those of the embedded library.
pub trait Files {
    /// Whether there is something at this path, other than a folder.
    fn is_file(&self, path: &Path) -> bool;

    /// The bytes of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Only serves to warn of an include folder that is not one.
    fn is_folder(&self, _path: &Path) -> bool {
        true
    }

    /// The same for every path to one file.
    fn identity(&self, path: &Path) -> PathBuf {
        without_dots(path)
    }
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn is_file(&self, path: &Path) -> bool {
        fs::metadata(path).is_ok_and(|found| !found.is_dir())
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // The user may name a pipe, but a source may not make us wait on one.
        match path.is_file() {
            true => read(path, limits::SOURCE_BYTES),
            false => Err(io::Error::other("it is not a regular file")),
        }
    }

    fn is_folder(&self, path: &Path) -> bool {
        Path::new(".").join(path).is_dir()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| without_dots(path))
    }
}

/// Where a text comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Disk(PathBuf),
    Library {
        name: &'static str,
        text: &'static str,
    },
    Text,
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Disk(path) => Some(path),
            Self::Library { .. } | Self::Text => None,
        }
    }

    /// The same for every path to one file.
    pub fn identity(&self, files: &dyn Files) -> Self {
        (self.path()).map_or_else(|| self.clone(), |it| Self::Disk(files.identity(it)))
    }
}

/// The folders in which an `include` of `from` looks, in order, before the embedded library.
pub fn search_path<'a>(
    from: &'a Origin,
    include_dirs: &'a [PathBuf],
) -> impl Iterator<Item = &'a Path> {
    let named = include_dirs.iter().map(PathBuf::as_path);
    let own = from.path().and_then(Path::parent).into_iter();
    own.chain(named).chain([Path::new(""), Path::new("lib")])
}

/// The file that `include "name"` or `import "name"` means in `from`. Adds the paths that it
/// tries to `sought`.
pub fn find(
    name: &str,
    from: &Origin,
    include_dirs: &[PathBuf],
    files: &dyn Files,
    sought: &mut Vec<PathBuf>,
) -> Option<Origin> {
    let name = Path::new(name);
    if let Origin::Library { name: includer, .. } = from {
        return embedded(&Path::new(includer).with_file_name(name)).or(embedded(name));
    }
    search_path(from, include_dirs)
        .map(|folder| folder.join(name))
        .inspect(|path| sought.push(path.clone()))
        .find(|path| files.is_file(path))
        .map(Origin::Disk)
        .or_else(|| in_library(name))
}

/// What a name means when no folder has it.
pub fn in_library(name: &Path) -> Option<Origin> {
    embedded(name).or_else(|| embedded(name.strip_prefix("lib").ok()?))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.pop() => {}
            other => plain.push(other),
        }
    }
    plain
}

fn embedded(path: &Path) -> Option<Origin> {
    let plain = without_dots(path);
    let (name, text) = library().find(|(name, _)| Path::new(name) == plain)?;
    Some(Origin::Library { name, text })
}

/// Reads a file of at most `budget` bytes.
pub fn read(path: &Path, budget: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let expected = file.metadata()?.len();
    if expected <= budget as u64 {
        let mut bytes = Vec::with_capacity(expected as usize + 1);
        if file.take(budget as u64 + 1).read_to_end(&mut bytes)? <= budget {
            return Ok(bytes);
        }
    }
    Err(too_large())
}

pub fn too_large() -> io::Error {
    let limit = limits::SOURCE_BYTES >> 20;
    io::Error::other(format!(
        "the source is too large: the limit is {limit} MiB, includes counted"
    ))
}
