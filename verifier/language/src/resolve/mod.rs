//! Resolves the names of one command, and adds it to the program.

mod claims;
mod content;
mod directives;
mod globals;
mod groups;
mod linking;
mod matches;
mod members;
mod mentions;
mod modules;
mod recursive_types;
mod repeats;
mod scope;
mod table;
mod terms;
mod type_definitions;
mod types;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::loader::Builder;
use crate::tree::{Command, Namespace, Slot, Tree};
use crate::{
    Abbreviation, ClaimId, Error, Expectation, Limit, Ordinal, Program, Span, Symbol, TermId,
    TypeId, limits, with_stack,
};
use content::Content;
use linking::{LinkMark, Links};
use members::Item;
pub(crate) use modules::ModuleId;
pub use modules::{Export, Import, Modules};
use repeats::{Meaning, Use};
use scope::Scope;
use table::{Binders, Facts};
use terms::Local;
pub use types::Role;
use types::Variable;

type Resolved<T> = Result<T, Box<Error>>;

/// Where a command is run.
#[derive(Clone, Copy)]
pub struct Site {
    pub span: Span,
    pub included: bool,
}

/// What a top-level name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Global<T> {
    Defined(T),
    /// Its definition is faulty, and so is any use of it.
    Withheld,
}

#[derive(Clone, Debug)]
struct Definition {
    abbreviation: Abbreviation,
    /// Each use gets holes of its own.
    holes: u32,
    /// The positions of all the definitions that its command makes.
    group: Range<usize>,
    /// The prefix of its file, if that is imported.
    module: Option<Symbol>,
}

/// All that outlives a command, beside the program.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    values: Scope<Global<ClaimId>>,
    types: Scope<Global<usize>>,
    /// For each constructor, the latest variant that has it.
    constructors: Scope<usize>,
    pub modules: Modules,
    links: Links,
    definitions: Vec<Definition>,
    /// The term variables, and the type and ordinal variables: after an error, those around it.
    variables: Scope<Local>,
    type_variables: Scope<Variable>,
    /// One per type of the program.
    facts: Vec<Facts>,
    /// The body of an abbreviation, its arguments and its first hole, to their expansion.
    instances: FxHashMap<(TypeId, Vec<Ordinal>, Vec<TypeId>, u32), TypeId>,
    originals: FxHashMap<Content, ClaimId>,
    subjects: FxHashMap<Content, TermId>,
    /// What the command at a place last meant. Most includes are repeats, and a command means the
    /// same again as long as the names that it uses do. The sources of one header share it.
    meanings: Arc<FxHashMap<Span, (Vec<Use>, Meaning)>>,
    /// The places in the last command of the names that mean a type definition.
    pub type_uses: Vec<Span>,
    work: usize,
}

/// A state of an [`Environment`] to go back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    values: usize,
    types: usize,
    constructors: usize,
    imports: usize,
    links: LinkMark,
}

impl Environment {
    /// The values in scope that the file itself has bound, around the last error.
    pub fn value_names(&self) -> impl Iterator<Item = Symbol> {
        self.variables.names().chain(self.values.names())
    }

    /// Likewise for types.
    pub fn type_names(&self) -> impl Iterator<Item = Symbol> {
        self.type_variables.names().chain(self.types.names())
    }

    /// Makes each use of a name an error, until it is defined again.
    pub fn withhold(&mut self, namespace: Namespace, name: Symbol) {
        match namespace {
            Namespace::Value => self.values.push(Some(name), Global::Withheld),
            Namespace::Type => self.types.push(Some(name), Global::Withheld),
        }
    }

    pub(crate) fn start_load(&mut self) {
        self.meanings = Arc::default();
        self.work = 0;
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            values: self.values.len(),
            types: self.types.len(),
            constructors: self.constructors.len(),
            imports: self.modules.imports_made(),
            links: self.links.mark(),
        }
    }

    /// Forgets what was bound since `mark`, once the program has dropped its later claims.
    pub(crate) fn roll_back(&mut self, mark: Mark, program: &mut Program) {
        self.values.truncate(mark.values);
        self.types.truncate(mark.types);
        self.constructors.truncate(mark.constructors);
        self.modules.roll_back(mark.imports);
        self.links.roll_back(mark.links, program);
        let claims = program.claims.len();
        self.originals.retain(|_, claim| claim.index() < claims);
        self.subjects.clear();
    }
}

impl Builder {
    /// Appends a command other than an `include` or an `import`.
    pub fn command(&mut self, tree: &Tree, command: &Command, site: Site) -> Resolved<()> {
        self.environment.variables.truncate(0);
        self.environment.type_variables.truncate(0);
        self.environment.type_uses.clear();
        let mut resolver = Resolver::new(self, tree, site);
        match command {
            Command::Type(definition) => resolver.define_type(definition),
            &Command::Claim(flag, claim) => Resolver { flag, ..resolver }.claim(claim),
            Command::Directive(directive) => resolver.directive(directive),
            Command::Include(_) | Command::Import(..) => Ok(()),
        }
    }
}

/// The resolution of one command. It is abandoned at its first error.
struct Resolver<'a> {
    program: &'a mut Program,
    environment: &'a mut Environment,
    tree: &'a Tree,
    site: Site,
    quoted_checks: bool,
    /// The innermost term or type being resolved.
    place: Span,
    flag: Expectation,
    uses: Vec<Use>,
    /// The positions of the type definitions named since the last claim.
    named_types: Vec<usize>,
    /// The type and ordinal binders around `place`.
    binders: Binders,
    /// Those of them that are the parameters of the type being defined.
    parameters: Binders,
    /// Those of them that are around the `ε` whose term is being resolved.
    out_of_reach: Option<Binders>,
    /// The λs and fixpoints around `place`.
    term_binders: u32,
    /// How many of those are around the binder of each slot.
    slots: FxHashMap<Slot, u32>,
    /// The `M` of each `M.(…)` around `place`, with how many term and type variables are around it.
    opened: Vec<(Symbol, [usize; 2])>,
    depth: u32,
    holes: u32,
    locals: u32,
}

impl<'a> Resolver<'a> {
    fn new(builder: &'a mut Builder, tree: &'a Tree, site: Site) -> Self {
        Self {
            program: &mut builder.program,
            environment: &mut builder.environment,
            tree,
            site,
            quoted_checks: builder.settings.quoted_checks,
            place: site.span,
            flag: Expectation::Holds,
            uses: Vec::new(),
            named_types: Vec::new(),
            binders: Binders::default(),
            parameters: Binders::default(),
            out_of_reach: None,
            term_binders: 0,
            slots: FxHashMap::default(),
            opened: Vec::new(),
            depth: 0,
            holes: 0,
            locals: 0,
        }
    }

    fn spend(&mut self, work: usize) -> Resolved<()> {
        self.environment.work += work;
        if self.environment.work > limits::EXPANSION_WORK {
            return Err(Limit::ExpansionWork.at(self.place));
        }
        Ok(())
    }

    /// Resolves one more level of a term or a type, which is written at `span`.
    fn descend<T>(
        &mut self,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> Resolved<T>,
    ) -> Resolved<T> {
        let outer = std::mem::replace(&mut self.place, span);
        self.depth += 1;
        if self.depth > limits::TERM_DEPTH {
            return Err(Limit::TermDepth.at(span));
        }
        self.spend(1)?;
        let resolved = with_stack(|| resolve(self))?;
        self.depth -= 1;
        self.place = outer;
        Ok(resolved)
    }

    /// For going through a text. Only one that is longer than any real name takes steps.
    fn spend_on_text(&mut self, bytes: usize) -> Resolved<()> {
        self.spend(bytes.saturating_sub(512) / 16)
    }

    /// A name that is put together from others, perhaps very many times.
    fn compound_name(&mut self, text: &str) -> Resolved<Symbol> {
        self.spend_on_text(text.len())?;
        Ok(self.program.symbols.intern(text))
    }

    fn labelled<Raw: Copy, T>(
        &mut self,
        items: &[(Symbol, Raw)],
        mut resolve: impl FnMut(&mut Self, Raw) -> Resolved<T>,
    ) -> Resolved<Box<[(Symbol, T)]>> {
        let field = |&(label, item)| Ok((label, resolve(self, item)?));
        items.iter().map(field).collect()
    }
}
