//! Archives: folders in which each source has its certificate beside it.

mod config;
mod coverage;
mod patterns;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use subcert_certificate::Encoding;
use subcert_syntax::{LoadError, Loader, Program};

use crate::driver::console::quoted;
use crate::driver::reader::{Loaded, Reader};
use crate::{Failure, Message, reading};
pub use config::{FILE_NAME as SETTINGS_FILE, Settings};
pub use coverage::{Coverage, Exclusion, shown};
pub use walk::discover;

/// The two forms of a certificate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Compact, with a checksum: FILE.subcert
    #[default]
    Binary,
    /// One node or step per line: FILE.subcert.json
    Json,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Binary, Self::Json];

    /// Where the certificate of `source` is kept.
    pub fn path_beside(self, source: &Path) -> PathBuf {
        let mut path = if is_source(source) {
            source.with_extension("")
        } else {
            source.to_owned()
        }
        .into_os_string();
        path.push(match self {
            Self::Binary => ".subcert",
            Self::Json => ".subcert.json",
        });
        path.into()
    }
}

/// Whether the name is that of a SubML source.
pub fn is_source(path: &Path) -> bool {
    // Not `extension`, which the hidden name `.typ` lacks.
    (path.file_name()).is_some_and(|name| name.as_encoded_bytes().ends_with(b".typ"))
}

/// The source that a certificate of this name belongs to.
pub fn source_of(certificate: &Path) -> Option<(PathBuf, Format)> {
    let (binary, format) = match certificate.extension()?.to_str()? {
        "json" => (certificate.with_extension(""), Format::Json),
        _ => (certificate.to_owned(), Format::Binary),
    };
    (binary.extension()? == "subcert").then(|| (binary.with_extension("typ"), format))
}

/// A source of an archive, with its certificates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Where the source is, or should be.
    pub source: PathBuf,
    /// False if its certificates are orphans.
    pub source_exists: bool,
    /// Those that lie beside it.
    pub certificates: Vec<Format>,
    /// From the nearest `subcert.toml`.
    pub settings: Arc<Settings>,
}

impl Entry {
    /// Those of its certificates, or if it has none, that of the one that it should have.
    pub fn formats(&self) -> Vec<Format> {
        if self.certificates.is_empty() {
            vec![self.settings.format]
        } else {
            self.certificates.clone()
        }
    }

    pub fn load(&self, given: &[PathBuf]) -> Result<Loaded, Failure> {
        require_regular(&self.source)?;
        Ok(Reader::new(Some(&self.settings), given).file(&self.source)?)
    }

    /// The complaint about one of its certificates, if the source is gone.
    pub fn orphan(&self, certificate: &Path) -> Message {
        let (certificate, source) = (certificate.display(), self.source.display());
        Message::error(format!("{certificate} is orphaned: there is no {source}"))
            .help("delete the certificate, or put its source back")
    }
}

/// A pipe or a device that merely lies in an archive could block its reader for ever.
pub fn require_regular(path: &Path) -> Result<(), Failure> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let text = format!("{} is not a regular file", path.display());
        return Err(Failure::invalid(Message::error(text)));
    }
    Ok(())
}

/// Without the `./` that comes of naming the current folder.
fn plain(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

/// Whether there is a file that is a certificate, by its name or by its content.
pub fn is_certificate(path: &Path) -> bool {
    let has_content = |bytes: Vec<u8>| match Encoding::of(&bytes) {
        Some(Encoding::Binary) => true,
        _ => subcert_certificate::current::decode(&bytes).is_ok(),
    };
    path.is_file() && (source_of(path).is_some() || reading::read(path).is_ok_and(has_content))
}

/// Why a source that was named on its own did not load: `error`, unless it is no source at all.
pub fn load_failure(source: &Path, error: LoadError) -> Failure {
    if !is_certificate(source) {
        return error.into();
    }
    let title = format!("{} is a certificate, not a source", source.display());
    let mut message = Message::error(title);
    if let Some((beside, _)) = source_of(source).filter(|(beside, _)| beside.is_file()) {
        let beside = quoted(&beside);
        message = message.help(format!("name its source, as in `subcert run {beside}`"));
    }
    let help = format!("to check it, type `subcert verify {}`", quoted(source));
    Failure::invalid(message.help(help))
}

/// Reads a source that was named on its own.
pub fn load(source: &Path, given: &[PathBuf]) -> Result<Program, Failure> {
    let loaded = loader(source, given)?.load_file(source);
    loaded.map_err(|error| load_failure(source, error))
}

/// A loader for `source`: it searches the folders `given`, then those of the nearest
/// `subcert.toml`.
pub fn loader(source: &Path, given: &[PathBuf]) -> Result<Loader, Failure> {
    let settings = settings_of(source, &mut Coverage::default())?;
    Ok(Reader::new(settings.as_deref(), given).loader())
}

/// The nearest `subcert.toml` of a source that was named on its own.
pub fn settings_of(
    source: &Path,
    coverage: &mut Coverage,
) -> Result<Option<Arc<Settings>>, Failure> {
    let folder = source.parent().unwrap_or(Path::new(""));
    Ok(Settings::nearest(folder, coverage)?.map(|(settings, _)| Arc::new(settings)))
}
