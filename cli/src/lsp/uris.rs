//! Files as URIs, those of the embedded library included.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode, utf8_percent_encode,
};
use subcert_syntax::library;

use super::windows;

pub const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');
const STRAYS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Some editors leave spaces, brackets or accents as they are.
pub fn escape_strays(uri: &str) -> String {
    utf8_percent_encode(uri, STRAYS).to_string()
}

/// None unless it is a `file:` that this machine can name.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let host = uri.authority().map_or("", |host| host.as_str());
    let path = uri.path().as_str();
    if cfg!(windows) {
        return windows::path_of(host, path).map(PathBuf::from);
    }
    matches!(host, "" | "localhost").then(|| path_from(percent_decode_str(path).collect()))
}

#[cfg(unix)]
fn path_from(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn path_from(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

/// The path must be absolute.
pub fn uri_of(path: &Path) -> io::Result<Uri> {
    let escaped = if cfg!(windows) {
        windows::host_and_path(&path.to_string_lossy())
    } else {
        percent_encode(path.as_os_str().as_encoded_bytes(), IN_PATH).to_string()
    };
    format!("file://{escaped}")
        .parse()
        .map_err(|_| io::Error::other(format!("{} has no URI", path.display())))
}

fn cache() -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("subcert"))
}

pub fn is_library_copy(path: &Path) -> bool {
    cache().is_some_and(|cache| path.starts_with(cache))
}

/// A read-only copy of a file of the embedded library, among copies of the others: every editor
/// can open a file.
pub fn library_copy(name: &str) -> io::Result<PathBuf> {
    let cache = cache().ok_or_else(|| io::Error::other("there is no cache folder"))?;
    let mut version = DefaultHasher::new();
    library().for_each(|file| file.hash(&mut version));
    let folder = cache.join(format!("library-{:016x}", version.finish()));
    // Editors take a `.typ` file for SubML only below a settings file.
    for (name, text) in library().chain([("subcert.toml", "")]) {
        let path = folder.join(name);
        if !fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes()) {
            write_read_only(&path, text).map_err(|cause| {
                io::Error::other(format!("cannot write {}: {cause}", path.display()))
            })?;
        }
    }
    Ok(folder.join(name))
}

/// Another server may be doing the same.
fn write_read_only(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    let file = file.persist(path)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}
