//! Reads a text that is being edited. The loader is handed a repaired tree in place of an
//! ill-formed file, and placeholders in place of a faulty command.

use std::path::Path;

use rustc_hash::FxHashMap;
use subcert_language::Symbols;
use subcert_language::error::{Error, Fault};
use subcert_language::files::{self, Files};
use subcert_language::loader::{Builder, Event, Failure, File, Host, Observer, Root};
use subcert_language::resolve::Site;
use subcert_language::tree::{Command, Namespace, Tree};

use super::commands::{self, Broken};
use super::outline::Outliner;
use super::placeholders::Placeholders;
use super::{Draft, tokens};
use crate::advisor::Advisor;
use crate::declarations::{self, Declaration};
use crate::{
    ClaimId, ClaimKind, Diagnostic, FileId, Loader, Queries, Span, Symbol, limits, wording,
};

impl Loader {
    /// Reads `text` as if it were the file at `path`, and goes on after errors. If there is none,
    /// the program is the one that [`Self::load_file`] would give.
    #[doc(hidden)]
    pub fn load_draft(&self, path: &Path, mut text: &str, files: &dyn Files) -> Draft {
        let mut advisor = Advisor::new(self.in_archive).with_folders(&self.settings, files);
        advisor.most_errors = limits::DRAFT_ERRORS;
        if text.len() > limits::SOURCE_BYTES {
            (advisor.errors).push(Diagnostic::new(files::too_large().to_string()));
            text = "";
        }
        let mut recovery = Recovery {
            advisor,
            outliner: Outliner::default(),
            broken: FxHashMap::default(),
            placeholders: Placeholders::default(),
            misses_file: false,
        };
        let mut builder = Builder::new(self.settings.clone());
        builder.add(Root::Edited(path, text), files, &mut recovery);
        builder.program.annex = Some(recovery.advisor.finish(&builder.program));
        Draft {
            program: builder.program,
            errors: recovery.advisor.errors,
            warnings: recovery.advisor.warnings,
            outline: recovery.outliner.outline,
        }
    }
}

struct Recovery {
    advisor: Advisor,
    outliner: Outliner,
    /// The ill-formed commands, by their places.
    broken: FxHashMap<Span, Broken>,
    placeholders: Placeholders,
    /// A file was not read, and may define any name.
    misses_file: bool,
}

impl Recovery {
    fn names(&self, tree: &Tree, command: &Command, span: Span) -> Vec<Declaration> {
        match self.broken.get(&span) {
            Some(broken) => broken.names.clone(),
            None => declarations::of(tree, command),
        }
    }

    /// Whether an error may only follow from an earlier one.
    fn is_inherited(&self, error: &Error, Builder { program, .. }: &Builder) -> bool {
        match error.fault {
            Fault::UnknownValue(_) | Fault::UnknownType(..) | Fault::UnknownModule(_) => {
                self.misses_file
            }
            Fault::Undeclared(subject) => {
                let defines = |claim: &crate::Claim| matches!(claim.kind, ClaimKind::Val { name, .. } if name == subject);
                let last = program.claims().iter().rposition(defines);
                last.is_some_and(|claim| program.is_stand_in(ClaimId(claim as u32)))
            }
            _ => false,
        }
    }
}

impl Observer for Recovery {
    fn observe(&mut self, builder: &Builder, event: Event) {
        self.advisor.observe(builder, event);
        match event {
            Event::Found(request, _, file) => {
                (self.outliner.outline.links).push((request.name.span, file.id))
            }
            Event::Entered(request, file) if request.is_import => {
                self.outliner.enter_module(file.id)
            }
            Event::Left(request) if request.is_import => self.outliner.leave_module(),
            Event::Imported(file, alias) => self.outliner.import(file, alias),
            Event::Command(File { tree, .. }, command, span) => {
                let names = self.names(tree, command, span);
                self.outliner
                    .add_command(tree, names, declarations::binds(command), span);
            }
            Event::Parsed(_) | Event::Entered(..) | Event::Left(_) => {}
        }
    }

    fn report(&mut self, builder: &Builder, failure: Failure) -> bool {
        // `resolve` has dealt with the error of a command, while its scope was known.
        if let Failure::Command(..) = failure {
            return self.advisor.has_room();
        }
        self.advisor.add_failure(builder, failure);
        self.misses_file = true;
        true
    }

    fn lost_names(&self, tree: &Tree, command: &Command) -> Vec<(Namespace, Symbol)> {
        self.advisor.lost_names(tree, command)
    }
}

impl Host for Recovery {
    fn observer(&mut self) -> &mut dyn Observer {
        self
    }

    fn parse(
        &mut self,
        text: &str,
        file: FileId,
        symbols: &mut Symbols,
        budget: usize,
    ) -> Option<Tree> {
        let lexer = tokens::read(text, file, symbols, budget);
        let (tokens, flaws, hidden_closers) = (lexer.tokens, lexer.errors, lexer.hidden_closers);
        let mut errors = Vec::from_iter(flaws.iter().map(|flaw| wording::plain(flaw, symbols)));
        let (tree, variables) =
            commands::read(text, file, &tokens, symbols, &mut errors, &mut self.broken);
        self.advisor.errors.append(&mut errors);
        self.outliner.add_file(file, &tree, &tokens, variables);
        Some(Tree {
            hidden_closers,
            ..tree
        })
    }

    fn resolve(
        &mut self,
        builder: &mut Builder,
        file: &File,
        command: &Command,
        site: Site,
    ) -> Result<(), Box<Error>> {
        let (span, broken) = (site.span, self.broken.get(&site.span));
        let (error, claim) = match broken {
            Some(broken) => {
                self.misses_file |= broken.reads_file;
                let fault = Fault::Withheld;
                (Box::new(Error { span, fault }), broken.repaired)
            }
            None => {
                let outcome = builder.command(&file.tree, command, site);
                (self.outliner.outline.type_names).extend(&builder.environment.type_uses);
                match (outcome, command) {
                    (Ok(()), _) => return Ok(()),
                    (Err(error), _) if error.is_exhaustion() => return Err(error),
                    (Err(error), Command::Claim(_, claim)) => (error, Some(*claim)),
                    (Err(error), _) => (error, None),
                }
            }
        };
        if !self.is_inherited(&error, builder) {
            self.advisor.add_error(builder, command, span, &error);
        }
        let names = self.names(&file.tree, command, span);
        let outline = &mut self.outliner.outline;
        outline.abandoned.push(span);
        if let Some(claim) = claim.filter(|_| file.id == Draft::ROOT) {
            self.placeholders.sketch(builder, file, claim, site);
            outline.type_names.extend(&builder.environment.type_uses);
        }
        for name in names.into_iter().filter(|_| declarations::binds(command)) {
            self.placeholders.declare(builder, file, name, site);
            outline.type_names.extend(&builder.environment.type_uses);
        }
        Err(error)
    }
}
