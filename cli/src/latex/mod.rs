//! The `latex` command, which carries out a source's literate commands.

mod folder;
mod quotes;
mod typesetter;

use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};
use subcert::current::Certified;
use subcert::{Failure, Matched, Message, Program, Status};
use subcert_render::{Audit, Format};
use subcert_syntax::{Diagnostic, Directive, DirectiveKind, SourceFile, Symbol};
use subcert_verifier::driver::verify::SharedFlags;
use subcert_verifier::driver::{archive, console};
use subcert_verifier::printable;

use crate::{files, pipeline};
use quotes::Quotes;
use typesetter::{Proved, Typesetter};

pub const EXAMPLES: &str = "Examples:
  subcert latex paper.typ           write the files that it names, below the current folder
  subcert latex paper.typ -o build  write them below build/";

/// A short source may quote a large proof any number of times.
const MAX_OUTPUT_BYTES: usize = 128 << 20;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A source with `latex { … }` or `graphml` commands
    #[arg(value_name = "FILE.typ")]
    source: PathBuf,
    /// Write only below this folder, or with `-` only to standard output [default: the current one; what precedes any `set texfile` or
    /// `set gmlfile` then goes to standard output]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    shared: SharedFlags,
}

/// A file, or standard output.
type Destination = Option<PathBuf>;

/// What the commands produce. Nothing is written until all of them have succeeded.
#[derive(Default)]
struct Outputs {
    tex: IndexMap<Destination, Vec<u8>>,
    /// The claims that each file draws.
    graphs: IndexMap<Destination, IndexSet<usize>>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    crate::workers::start(arguments.shared.jobs);
    let loader = archive::loader(&arguments.source, &arguments.shared.include)?;
    let program = loader.quoted_checks(true).load_file(&arguments.source);
    let program = program.map_err(|error| archive::load_failure(&arguments.source, error))?;
    console::show(&pipeline::warnings(&program));
    let (certified, matched) = pipeline::certify(&program)?;
    let Outputs { tex, graphs } = carry_out(arguments, &program, &certified, &matched)?;

    let mut documents: Vec<_> = tex.into_iter().collect();
    let audit = Audit::of(&certified, "");
    for (destination, claims) in graphs.into_iter().filter(|(_, claims)| !claims.is_empty()) {
        let mut bytes = Vec::new();
        (audit.write(Format::Graphml, &Vec::from_iter(claims), &mut bytes))
            .expect("a vector accepts all writes");
        documents.push((destination, bytes));
    }
    if documents.is_empty() {
        let text = format!(
            "{} has no `latex` or `graphml` command",
            arguments.source.display()
        );
        let help = "`subcert show --format latex` typesets the proofs of any certificate";
        console::show([&Message::error(text).warning().help(help)]);
    }
    for path in documents.iter().filter_map(|(path, _)| path.as_ref()) {
        files::protect(path, program.sources().files().filter_map(SourceFile::path))?;
    }
    let only_prints = arguments
        .output
        .as_deref()
        .is_some_and(files::is_standard_output);
    for (destination, bytes) in documents {
        match destination.filter(|_| !only_prints) {
            None => console::output(|out| out.write_all(&bytes))?,
            Some(path) => {
                folder::write(&path, &bytes)?;
                console::note(&format!("wrote {}", printable(&path.to_string_lossy())));
            }
        }
    }
    Ok(Status::Success)
}

fn carry_out(
    arguments: &Arguments,
    program: &Program,
    certified: &Certified,
    matched: &[Matched],
) -> Result<Outputs, Failure> {
    let proved = Proved::new(matched);
    let mut quotes = Quotes::new(program);
    let quoted = typesetter::quote(program, &proved, &mut quotes);
    let mut run = Run {
        arguments,
        program,
        proved: &proved,
        typesetter: Typesetter::new(program, certified, &proved, quotes.printer(), quoted),
        outputs: Outputs::default(),
        tex_file: None,
        graph_file: None,
        bytes: 0,
    };
    for directive in program.directives() {
        run.directive(directive).map_err(|text| {
            let diagnostic = Diagnostic::new(text).label(directive.span, "in this command");
            Failure::invalid(Message::located(&diagnostic, program.sources()))
        })?;
    }
    Ok(run.outputs)
}

struct Run<'a> {
    arguments: &'a Arguments,
    program: &'a Program,
    proved: &'a Proved,
    typesetter: Typesetter<'a>,
    outputs: Outputs,
    /// What the latest `set` commands named.
    tex_file: Option<PathBuf>,
    graph_file: Option<PathBuf>,
    bytes: usize,
}

impl Run<'_> {
    fn directive(&mut self, directive: &Directive) -> Result<(), String> {
        match directive.kind {
            DirectiveKind::TexFile(name) => {
                self.tex_file = Some(self.named(name)?);
                self.outputs.tex.insert(self.tex_file.clone(), Vec::new());
            }
            DirectiveKind::GmlFile(name) => {
                self.graph_file = Some(self.named(name)?);
                self.outputs
                    .graphs
                    .insert(self.graph_file.clone(), IndexSet::new());
            }
            DirectiveKind::PrintLet(enabled) => self.typesetter.print_lets(enabled),
            DirectiveKind::Verbose(_) => {}
            DirectiveKind::Graphml(claim) => {
                let destination = self.destination(&self.graph_file, "graphml")?;
                let claims = self.outputs.graphs.entry(destination).or_default();
                claims.insert(self.proved.position(claim)?);
            }
            DirectiveKind::Latex(ref pieces) => {
                let destination = self.destination(&self.tex_file, "tex")?;
                let out = self.outputs.tex.entry(destination).or_default();
                for piece in pieces {
                    let before = out.len();
                    self.typesetter.piece(directive, piece, out)?;
                    self.bytes += out.len() - before;
                    if self.bytes > MAX_OUTPUT_BYTES {
                        return Err(format!(
                            "too much output: the limit is {MAX_OUTPUT_BYTES} bytes"
                        ));
                    }
                }
            }
        }
        let is_shared = |file: &Destination| {
            file.is_some()
                && self.outputs.tex.contains_key(file)
                && self.outputs.graphs.contains_key(file)
        };
        if is_shared(&self.tex_file) || is_shared(&self.graph_file) {
            return Err("one file is named for both LaTeX and GraphML".to_owned());
        }
        Ok(())
    }

    fn named(&self, name: Symbol) -> Result<PathBuf, String> {
        self.below_folder(self.program.text(name))
    }

    fn below_folder(&self, name: &str) -> Result<PathBuf, String> {
        let root = self.arguments.output.as_deref().unwrap_or(Path::new(""));
        folder::resolve(root, name)
            .map_err(|reason| format!("will not write to `{name}`: {reason}"))
    }

    /// Where the source names no file, an output folder gets one that is named after the source.
    fn destination(&self, named: &Option<PathBuf>, extension: &str) -> Result<Destination, String> {
        if named.is_some() || self.arguments.output.is_none() {
            return Ok(named.clone());
        }
        let stem = self
            .arguments
            .source
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        self.below_folder(&format!("{stem}.{extension}")).map(Some)
    }
}
