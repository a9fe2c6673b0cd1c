//! Notices when a file that is included again takes a name back from the user's own definition.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use subcert_language::Program;
use subcert_language::tree::{Command, Namespace, RawClaim, Tree};

use crate::{Diagnostic, Expectation, FileId, Span, Symbol, declarations};

/// How many definitions one warning points at.
const DEFINITIONS_SHOWN: usize = 5;

/// How a file is being run.
#[derive(Clone, Copy)]
pub(crate) struct Visit {
    /// It has been run before in this scope.
    pub is_repeat: bool,
    /// It is not of the embedded library.
    pub is_users: bool,
    /// The innermost `include` in a file of the user that led here.
    pub include: Option<Span>,
}

impl Visit {
    pub const ROOT: Self = Self {
        is_repeat: false,
        is_users: true,
        include: None,
    };
}

/// A definition of the user that is no longer in force.
#[derive(Clone)]
struct Loss {
    name: Symbol,
    include: Span,
    winner: FileId,
}

/// The state of one scope: that of the root, or of an imported file. Values and types share the
/// tables, since their names start differently.
#[derive(Clone, Default)]
pub(crate) struct Replacements {
    visited: FxHashSet<FileId>,
    /// The user's definitions that are in force.
    own: FxHashMap<Symbol, Span>,
    /// By definition. The repeats that follow may yet bring it back.
    lost: IndexMap<Span, Loss, FxBuildHasher>,
    reported: FxHashSet<Span>,
}

impl Replacements {
    /// Notes that a file is run, and says whether it has been before.
    pub fn revisits(&mut self, file: FileId) -> bool {
        !self.visited.insert(file)
    }

    /// Whether a warning may be on its way.
    pub fn has_losses(&self) -> bool {
        !self.lost.is_empty()
    }

    /// Notes the names that a command defines.
    pub fn record(&mut self, tree: &Tree, command: &Command, span: Span, visit: Visit) {
        // Most commands are these, and each include repeats them: they need no list.
        if let Command::Claim(Expectation::Holds, RawClaim::Val(name, ..)) = command {
            return self.define(name.name, name.span, visit);
        }
        for declaration in declarations::bound_by(tree, command) {
            let place = match declaration.namespace {
                Namespace::Type => span,
                Namespace::Value => declaration.name.span,
            };
            self.define(declaration.name.name, place, visit);
        }
    }

    fn define(&mut self, name: Symbol, place: Span, visit: Visit) {
        let previous = match visit.is_users {
            true => self.own.insert(name, place),
            false => self.own.remove(&name),
        };
        let (true, Some(include)) = (visit.is_repeat, visit.include) else {
            return;
        };
        self.lost.swap_remove(&place);
        let winner = place.file;
        if let Some(previous) = previous.filter(|previous| previous.file != winner) {
            let loss = Loss {
                name,
                include,
                winner,
            };
            self.lost.insert(previous, loss);
        }
    }

    /// A warning for each `include` that has cost a definition. To be called when the repeats end.
    pub fn take_warnings(&mut self, program: &Program) -> Vec<Diagnostic> {
        if self.lost.is_empty() {
            return Vec::new();
        }
        let mut losses = Vec::from_iter(std::mem::take(&mut self.lost));
        losses.retain(|(place, _)| self.reported.insert(*place));
        losses.sort_by_key(|(place, loss)| (loss.include, *place));
        let by_include = losses.chunk_by(|a, b| a.1.include == b.1.include);
        by_include.map(|losses| warning(losses, program)).collect()
    }
}

fn warning(losses: &[(Span, Loss)], program: &Program) -> Diagnostic {
    let first = &losses[0].1;
    let name = program.text(first.name);
    let title = match losses.len() - 1 {
        0 => format!("a repeated `include` replaces your definition of `{name}`"),
        more => {
            format!("a repeated `include` replaces your definition of `{name}`, and {more} more")
        }
    };
    let again = program.sources().file(first.winner).name();
    let mut warning =
        Diagnostic::new(title).label(first.include, format!("this runs {again} again"));
    for (place, loss) in losses.iter().take(DEFINITIONS_SHOWN) {
        let name = program.text(loss.name);
        warning = warning.label(*place, format!("this `{name}` is then out of scope"));
    }
    warning.help("use `import`, which never replaces a definition, or put the `include`s first")
}
