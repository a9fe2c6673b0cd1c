//! The `show` command.

mod unlinked;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use subcert::current::Certified;
use subcert::{Failure, Message, Program, Status};
use subcert_notation::current::Addresses;
use subcert_render::Audit;
use subcert_syntax::ClaimId;
use subcert_verifier::driver::{archive, console, linked};

use crate::{files, link};

pub const EXAMPLES: &str = "Examples:
  subcert show sort.subcert                             list the statements
  subcert show sort.subcert insert                      read one derivation
  subcert show sort.subcert check@2                     that of the second `check`
  subcert show sort.subcert -o sort.html                browse them all
  subcert show sort.subcert insert --format dot | dot -Tsvg >calls.svg";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A certificate, in either encoding
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// A claim: `map` is the last `val map`, `map@1` the first; also `check@N`, `eval@N`, and the lemma `map~1`
    name: Option<String>,
    /// What to draw [default: by the extension of OUT, otherwise text]
    #[arg(long)]
    format: Option<Format>,
    /// Of a linked certificate, list only what the file itself states and cites, unchecked
    #[arg(long, conflicts_with_all = ["name", "format", "output"])]
    unlinked: bool,
    /// Write here, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    /// The statements, or with NAME one derivation
    Text,
    /// Derivations in bussproofs, for pdflatex
    Latex,
    /// Call graphs with their matrices, for Graphviz
    Dot,
    /// Derivations as graphs of steps
    Graphml,
    /// One self-contained page
    Html,
}

impl Arguments {
    fn format(&self) -> subcert_render::Format {
        let extension = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str());
        match (self.format, extension) {
            (Some(Format::Latex), _) | (None, Some("tex")) => subcert_render::Format::Latex,
            (Some(Format::Dot), _) | (None, Some("dot" | "gv")) => subcert_render::Format::Dot,
            (Some(Format::Graphml), _) | (None, Some("graphml")) => subcert_render::Format::Graphml,
            (Some(Format::Html), _) | (None, Some("html" | "htm")) => subcert_render::Format::Html,
            (Some(Format::Text) | None, _) => subcert_render::Format::Text,
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let path = &*arguments.certificate;
    if archive::is_source(path) {
        let message = Message::error(format!("{} is a source, not a certificate", path.display()));
        let certificate = archive::Format::Binary.path_beside(path);
        let (source, certificate) = (console::quoted(path), console::quoted(&certificate));
        return Err(Failure::invalid(message.help(format!(
            "type `subcert prove {source}`, then `subcert show {certificate}`"
        ))));
    }
    crate::workers::start(None);
    let is_linked = linked::is_linked(path);
    if is_linked && arguments.unlinked {
        return unlinked::list(path).map(|()| Status::Success);
    }
    let certified = match is_linked {
        true => read_linked(path)?,
        false => Certified::read(path)?,
    };
    let title = path.file_name().unwrap_or_default().to_string_lossy();
    let mut audit = Audit::of(&certified, &title);
    let name = arguments.name.as_deref();
    let is_listing = name.is_none() && arguments.format() == subcert_render::Format::Text;
    if !is_listing && let Some((source, claims)) = source_beside(&certified, path) {
        audit = audit.with_source(&source, &claims);
    }
    let lemma = name.filter(|name| audit.has_lemma(name));
    let claim = name
        .filter(|_| lemma.is_none())
        .map(|name| find(&certified, name));
    let claim = claim.transpose()?;
    let draw = |out: &mut dyn Write| -> io::Result<()> {
        match (claim, lemma) {
            (Some(claim), _) => audit.write(arguments.format(), &[claim], out),
            (_, Some(lemma)) => audit.write_lemma(arguments.format(), lemma, out),
            _ => audit.write_all(arguments.format(), out),
        }
    };
    match arguments
        .output
        .as_deref()
        .filter(|output| !files::is_standard_output(output))
    {
        None => console::output(draw)?,
        Some(output) => {
            files::protect_certificate(output)?;
            files::protect(output, [path])?;
            let mut bytes = Vec::new();
            draw(&mut bytes).map_err(|error| Failure::io("write", output, &error))?;
            files::write_named(output, &bytes)?;
            files::sweep([output]);
        }
    }
    Ok(Status::Success)
}

/// As `subcert link` would write it, or without the order of the source if that has changed.
fn read_linked(path: &Path) -> Result<Certified, Failure> {
    let help = "`subcert show --unlinked` lists what the file itself states, unchecked";
    (link::of_module(path, &[]).or_else(|_| link::read(path, None)))
        .map_err(|failure| failure.map(|message| message.help(help)))
}

/// The source that lies beside the certificate at `path`, if it is the one that was proved.
fn source_beside(certified: &Certified, path: &Path) -> Option<(Program, Vec<ClaimId>)> {
    let source = match path.extension()?.to_str()? {
        "json" => path.with_extension("").with_extension("typ"),
        _ => path.with_extension("typ"),
    };
    let program = archive::load(source.is_file().then_some(&source)?, &[]).ok()?;
    let matched = certified.match_source(&program).ok()?;
    Some((program, matched.iter().map(|pair| pair.claim).collect()))
}

fn find(certified: &Certified, name: &str) -> Result<usize, Failure> {
    const CLOSE_ENOUGH: f64 = 0.8;
    let certificate = certified.certificate();
    let addresses = Addresses::new(certificate);
    addresses.find(name).ok_or_else(|| {
        let all = (0..certificate.claims.len()).map(|position| addresses.of(position));
        let scored = all.map(|address| (strsim::jaro_winkler(name, &address), address));
        let help = match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((score, address)) if score >= CLOSE_ENOUGH => format!("did you mean `{address}`?"),
            _ => "leave out the name to list the claims".to_owned(),
        };
        Failure::invalid(
            Message::error(format!("the certificate has no claim `{name}`")).help(help),
        )
    })
}
