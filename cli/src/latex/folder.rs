//! The one place where a path that a source names is written to.

use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};

use subcert::Failure;
use subcert_verifier::driver::archive;

use crate::files;

/// The kinds of file that a source may replace.
const REPLACEABLE: [&str; 6] = ["tex", "ltx", "sty", "graphml", "gml", "xml"];

/// Where `name` is below `folder`, or why a source may not write there.
pub fn resolve(folder: &Path, name: &str) -> Result<PathBuf, &'static str> {
    if name.chars().any(char::is_control) {
        return Err("it holds a control character");
    }
    let mut path = folder.to_owned();
    let mut is_below = false;
    for component in Path::new(name).components() {
        match component {
            Component::CurDir => continue,
            Component::ParentDir => return Err("it holds `..`"),
            Component::RootDir | Component::Prefix(_) => return Err("it is absolute"),
            Component::Normal(part) if part.as_encoded_bytes().starts_with(b".") => {
                return Err("it names a hidden file or folder");
            }
            Component::Normal(part) if is_reserved(part) => {
                return Err("it is named as a source, a certificate or the settings of an archive");
            }
            Component::Normal(part) => path.push(part),
        }
        is_below = true;
        if path.is_symlink() {
            return Err("it goes through a symbolic link");
        }
    }
    let extension = path.extension().and_then(|extension| extension.to_str());
    match path.metadata() {
        _ if !is_below || name.ends_with('/') => Err("it names no file"),
        Ok(existing) if !existing.is_file() => Err("something other than a file is there"),
        Ok(_) if !extension.is_some_and(|extension| REPLACEABLE.contains(&extension)) => {
            Err("it would replace a file that is neither TeX nor GraphML")
        }
        _ => Ok(path),
    }
}

/// Whether subcert reads files of this name. Some file systems ignore case, and trailing dots and spaces.
fn is_reserved(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_lowercase();
    let name = Path::new(name.trim_end_matches(['.', ' ']));
    name == Path::new(archive::SETTINGS_FILE)
        || archive::is_source(name)
        || archive::source_of(name).is_some()
}

/// Writes to a path that [`resolve`] gave.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if let Some(parent) = path.parent() {
        fs::create_dir_all(parent).map_err(|error| Failure::io("create", parent, &error))?;
    }
    files::replace(path, bytes)?;
    files::sweep([path]);
    Ok(())
}
