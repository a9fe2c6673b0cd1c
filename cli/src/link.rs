//! The `link` command.

use std::path::{Path, PathBuf};

use subcert::current::Certified;
use subcert::{Failure, Message, Status};
use subcert_verifier::driver::archive::{self, Coverage, Format};
use subcert_verifier::driver::verify::{self, SharedFlags};
use subcert_verifier::driver::{console, linked, read_certificate};
use subcert_verifier::printable;

use crate::files;
use crate::prove::saving;

pub const EXAMPLES: &str = "Examples:
  subcert link proofs/sort.subcert -o sort.subcert  one module, with what it cites
  subcert link proofs/ -o all.subcert               every module of an archive";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A certificate or its source, or a folder to link as a whole
    #[arg(value_name = "CERT|DIR")]
    path: PathBuf,
    /// Write the certificate here, or with `-` to standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// How to encode it [default: json if OUT ends in .json, otherwise binary]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments {
        path,
        output,
        format,
        shared,
    } = arguments;
    crate::workers::start(shared.jobs);
    files::protect(output, [&**path])?;
    if linked::is_linked(output) {
        let text = format!(
            "{} is a linked certificate, which others may cite",
            output.display()
        );
        return Err(Failure::invalid(
            Message::error(text).help("name another output with `-o`"),
        ));
    }
    let certified = if path.is_dir() {
        verify::require_fresh(path, shared)?;
        linked::link_all(&archive::discover(path, &mut Coverage::default())?)?
    } else if archive::is_source(path) {
        of_module(
            &linked::certificate_of(path, Format::Binary),
            &shared.include,
        )?
    } else {
        of_module(path, &shared.include)?
    };
    let format = format.unwrap_or_else(|| saving::format_named(output));
    let bytes = saving::encode(certified.certificate(), format);
    saving::require_within_limit(output, &bytes, format)?;
    let claims = console::count(certified.listed().count(), "claim");
    let line = format!("linked {}: {claims}; wrote", path.display());
    if files::is_standard_output(output) {
        saving::print(&bytes, format)?;
        console::note(&printable(&format!("{line} standard output")));
    } else {
        files::write_named(output, &bytes)?;
        let line = format!("{line} {}", output.display());
        console::output(|out| writeln!(out, "{}", printable(&line)))?;
    }
    Ok(Status::Success)
}

/// The self-contained certificate of a module. It must match the source beside it, if there is one.
pub fn of_module(path: &Path, include: &[PathBuf]) -> Result<Certified, Failure> {
    let beside = archive::source_of(path).map(|(source, _)| source);
    let source = beside.filter(|source| source.is_file());
    let source = source.map(|it| archive::load(&it, include)).transpose()?;
    let certified = read(path, source.as_ref())?;
    if let Some(source) = &source {
        let context = format!("{} is stale", path.display());
        let stale = |failure: Failure| failure.map(|message| message.within(&context));
        certified.match_source(source).map_err(stale)?;
    }
    Ok(certified)
}

/// Reads and checks a certificate, with all that it cites if it is linked.
pub fn read(path: &Path, source: Option<&subcert::Program>) -> Result<Certified, Failure> {
    let bytes = read_certificate(path)?;
    let certified = match subcert_linker::is_linked(&bytes) {
        true => linked::decode(&bytes).and_then(|part| {
            linked::link_one(path, &part, source.map(|it| &**it)).map_err(|(_, it)| it)
        }),
        false => Certified::decode(&bytes),
    };
    certified.map_err(|failure| failure.map(|message| message.within(path.display())))
}
