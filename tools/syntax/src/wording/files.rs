//! The words for a file that is not read.

use std::io;
use std::path::Path;

use subcert_language::files::{self, Files, Origin};
use subcert_language::loader::{Alias, Builder, File, Request};
use subcert_language::tree::Name;

use super::closest;
use crate::diagnostic::quoted;
use crate::{Diagnostic, FileId, Remedy, Sources};

pub(crate) fn label(request: Request) -> &'static str {
    match request.is_import {
        true => "imported here",
        false => "included here",
    }
}

pub(crate) fn not_found(builder: &Builder, request: Request, files: &dyn Files) -> Diagnostic {
    let Request { name, from, .. } = request;
    let (wanted, include_dirs) = (
        builder.program.text(name.name),
        &builder.settings.include_dirs,
    );
    let mut folders: Vec<String> = Vec::new();
    for folder in files::search_path(&from.origin, include_dirs) {
        let shown = folder.display().to_string();
        let shown = if shown.is_empty() { ".".into() } else { shown };
        if !folders.contains(&shown) {
            folders.push(shown);
        }
    }
    let error = Diagnostic::new(format!("cannot find the file {wanted:?}"))
        .label(name.span, label(request))
        .note(format!(
            "looked in {} and the embedded library",
            folders.join(", ")
        ));
    let extended = format!("{wanted}.typ");
    let close = files::find(
        &extended,
        &from.origin,
        include_dirs,
        files,
        &mut Vec::new(),
    )
    .map(|_| &*extended)
    .or_else(|| closest(wanted, files::library().map(|(name, _)| name)));
    match close {
        Some(close) => error
            .help(format!("did you mean {close:?}?"))
            .remedy(Remedy::Replace(name.span, quoted(close))),
        None => error.help("add its folder with `-I DIR`"),
    }
}

pub(crate) fn unreadable(
    request: Option<Request>,
    path: Option<&Path>,
    cause: &io::Error,
) -> Diagnostic {
    let error = Diagnostic::new(match path {
        Some(path) => format!("cannot read {}: {cause}", path.display()),
        None => cause.to_string(),
    });
    match request {
        Some(request) => error.label(request.name.span, label(request)),
        None => error,
    }
}

/// The error for the first of `files` being asked for again, by the last.
pub(crate) fn cycle(sources: &Sources, request: Request, files: &[FileId]) -> Diagnostic {
    const SHOWN: usize = 20;
    let mut names: Vec<_> = files.iter().map(|&id| sources.file(id).name()).collect();
    if names.len() > SHOWN {
        names.splice(SHOWN / 2..names.len() - SHOWN / 2, ["…"]);
    }
    let verb = if request.is_import {
        "imports"
    } else {
        "includes"
    };
    Diagnostic::new(format!("{} {verb} itself", names[0]))
        .label(request.name.span, "this closes the cycle")
        .note(format!("the cycle is {} → {}", names.join(" → "), names[0]))
}

pub(crate) fn two_readings(
    Alias(file, second, place): &Alias,
    name: Name,
    meant: &File,
    other: Option<&Origin>,
) -> Diagnostic {
    let shown = |origin: &Origin| match origin {
        Origin::Disk(path) => path.display().to_string(),
        Origin::Library { name, .. } => format!("<library>/{name}"),
        Origin::Text => "the text".into(),
    };
    let [first, second, one] = [&file.origin, second, &meant.origin].map(shown);
    let another = other.map_or("no file".into(), shown);
    let title = format!("{first} is reached by two paths, and means something else by each");
    let note = format!("beside {first} it is {one}, and beside {second} it is {another}");
    Diagnostic::new(title)
        .label(*place, format!("this reaches it as {second}"))
        .label(name.span, "this depends on the path")
        .note(note)
        .help("name the file by one path everywhere, or replace the symbolic link by a copy")
}
