//! `subcert.toml`.

use std::io::Read;
use std::path::{Component, Path, PathBuf};

use glob::Pattern;
use serde::Deserialize;

use super::patterns::Patterns;
use super::{Coverage, Format};
use crate::{Assumption, Failure, Message};

pub const FILE_NAME: &str = "subcert.toml";
/// What version control keeps at the root of a repository.
const REPOSITORY_MARKS: [&str; 4] = [".git", ".hg", ".jj", ".svn"];
const SIZE_LIMIT: u64 = 1 << 20;

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Keys {
    roots: Option<Vec<String>>,
    exclude: Vec<String>,
    include: Vec<PathBuf>,
    allow: Vec<Assumption>,
    format: Format,
    linked: bool,
}

/// The settings for the files below one folder.
#[derive(Debug, Default)]
pub struct Settings {
    folder: PathBuf,
    roots: Option<Patterns>,
    exclude: Patterns,
    include: Vec<PathBuf>,
    /// What its claims may assume.
    pub allow: Vec<Assumption>,
    /// For a source that has no certificate yet.
    pub format: Format,
    /// Whether its certificates cite one another.
    pub linked: bool,
}

impl Settings {
    /// For an archive with no `subcert.toml`.
    pub(super) fn plain(folder: &Path) -> Self {
        let folder = folder.to_owned();
        Self {
            folder,
            ..Self::default()
        }
    }

    /// The `subcert.toml` in `folder`, if there is one.
    pub(super) fn read(folder: &Path, coverage: &mut Coverage) -> Result<Option<Self>, Failure> {
        let path = folder.join(FILE_NAME);
        if !path.is_file() {
            return Ok(None);
        }
        coverage
            .settings
            .insert(super::plain(&path).display().to_string());
        let mut text = String::new();
        std::fs::File::open(&path)
            .and_then(|file| file.take(SIZE_LIMIT + 1).read_to_string(&mut text))
            .map_err(|error| Failure::io("read", &path, &error))?;
        let invalid = |place: String, cause: &str| {
            Failure::invalid(Message::error(format!(
                "{}{place}: {cause}",
                path.display()
            )))
        };
        if text.len() as u64 > SIZE_LIMIT {
            return Err(invalid(String::new(), "the file is larger than 1 MiB"));
        }
        let keys: Keys = toml::from_str(&text).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start));
            let line = before.map(|before| format!(":{}", before.split('\n').count()));
            invalid(line.unwrap_or_default(), error.message())
        })?;
        let patterns = |texts: Vec<String>| -> Result<Patterns, Failure> {
            let pattern = |text: &String| {
                Pattern::new(text.trim_start_matches("./").trim_end_matches('/'))
                    .map_err(|error| invalid(String::new(), &format!("`{text}`: {}", error.msg)))
            };
            let all = texts.iter().map(pattern).collect::<Result<_, _>>()?;
            Ok(Patterns::new(all))
        };
        Ok(Some(Self {
            folder: folder.to_owned(),
            roots: keys.roots.map(patterns).transpose()?,
            exclude: patterns(keys.exclude)?,
            include: keys.include,
            allow: keys.allow,
            format: keys.format,
            linked: keys.linked,
        }))
    }

    /// The nearest `subcert.toml` at or above `folder`, with the way down from it to `folder`. The
    /// search ends at the root of a repository, and passes over the folders above `folder` in
    /// which anyone could have left a file.
    pub(super) fn nearest(
        folder: &Path,
        coverage: &mut Coverage,
    ) -> Result<Option<(Self, PathBuf)>, Failure> {
        let Ok(absolute) = Path::new(".").join(folder).canonicalize() else {
            return Ok(None);
        };
        let mut shown = folder.to_owned();
        for ancestor in absolute.ancestors() {
            if ancestor != absolute && is_world_writable(ancestor) {
                let path = ancestor.join(FILE_NAME);
                if path.is_file() {
                    coverage.ignored_settings.insert(path.display().to_string());
                }
            } else if let Some(settings) = Self::read(&shown, coverage)? {
                let below = absolute.strip_prefix(ancestor).unwrap_or(Path::new(""));
                return Ok(Some((settings, below.to_owned())));
            }
            if REPOSITORY_MARKS
                .iter()
                .any(|mark| ancestor.join(mark).exists())
            {
                break;
            }
            // Paths stay as the user spelled them, for the sake of messages.
            let named = matches!(shown.components().next_back(), Some(Component::Normal(_)));
            if named && !shown.is_symlink() {
                shown.pop();
            } else {
                shown.push("..");
            }
        }
        Ok(None)
    }

    /// The folder that they are for.
    pub fn folder(&self) -> &Path {
        match self.folder.as_os_str().is_empty() {
            true => Path::new("."),
            false => &self.folder,
        }
    }

    /// Where the settings are written.
    pub fn path(&self) -> PathBuf {
        self.folder.join(FILE_NAME)
    }

    /// The folders to search after those `given` on the command line. The archive's own folder
    /// and its `lib` are among them, so that it means the same from wherever it is checked.
    pub fn include_dirs(&self, given: &[PathBuf]) -> Vec<PathBuf> {
        let configured = self.include.iter().map(|dir| self.folder.join(dir));
        let lib = Some(self.folder.join("lib")).filter(|lib| lib.is_dir());
        let own = [self.folder.clone()].into_iter().chain(lib);
        given.iter().cloned().chain(configured).chain(own).collect()
    }

    pub(super) fn excludes(&self, relative: &Path) -> bool {
        self.exclude.cover(relative)
    }

    pub(super) fn is_root(&self, relative: &Path) -> bool {
        (self.roots.as_ref()).is_none_or(|roots| roots.cover(relative))
    }

    /// A root that names none of `sources`. A misspelt one must not shrink the archive unseen.
    pub(super) fn unused_root(&self, sources: &[PathBuf]) -> Option<&str> {
        self.roots.as_ref()?.first_unused(sources)
    }
}

#[cfg(unix)]
fn is_world_writable(folder: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    (folder.metadata()).is_ok_and(|metadata| metadata.permissions().mode() & 0o002 != 0)
}

#[cfg(not(unix))]
fn is_world_writable(folder: &Path) -> bool {
    (std::env::temp_dir().canonicalize()).is_ok_and(|temporary| temporary == folder)
}
