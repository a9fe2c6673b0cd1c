//! What `prove`, `check` and `verify` print. No exit status is decided here.

pub(super) mod advice;
mod basis;
mod claims;
mod statements;
pub(super) mod text;

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::console;
use super::outcome::{FileReport, Report};
use crate::{Failure, Message, Status};
pub use basis::{Basis, Caveats};
pub use claims::{ClaimReport, Verdict};
pub use statements::Statements;

/// `3 claims`, or `3 claims and 2 imported definitions`, in all these files.
pub fn tally<'a>(files: impl IntoIterator<Item = &'a FileReport>) -> String {
    let add =
        |(proved, imported), file: &FileReport| (proved + file.proved, imported + file.imported);
    let (proved, imported) = files.into_iter().fold((0, 0), add);
    let claims = console::count(proved, "claim");
    match imported {
        0 => claims,
        _ => format!(
            "{claims} and {}",
            console::count(imported, "imported definition")
        ),
    }
}

#[derive(Serialize)]
struct Json<'a> {
    status: u8,
    summary: &'a Basis,
    files: &'a [FileReport],
    messages: &'a [Message],
}

/// Shows the messages on standard error, and the rest on standard output.
pub fn publish(result: Result<Report, Failure>, json: bool) -> Result<Status, Failure> {
    let report = result.unwrap_or_else(|failure| Report {
        failure: Some(failure),
        ..Report::default()
    });
    let status = report.status();
    let messages = report.failure.as_ref().map_or(&[][..], |it| &it.messages);
    // Files that include one faulty file would each repeat its errors.
    let mut shown = FxHashSet::default();
    for file in &report.files {
        console::show(
            file.messages
                .iter()
                .filter(|message| shown.insert(message.gist())),
        );
    }
    console::show(messages);
    console::output(|out| {
        if !json {
            return write_text(&report, out);
        }
        let json = Json {
            status: status as u8,
            summary: &report.basis,
            files: &report.files,
            messages,
        };
        serde_json::to_writer_pretty(&mut *out, &json)?;
        writeln!(out)
    })?;
    Ok(status)
}

fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for file in &report.files {
        out.write_all(file.text.as_bytes())?;
    }
    out.write_all(report.summary.as_bytes())
}
