//! Resolves the names of one command, and adds it to the program.

mod content;
mod directives;
mod scope;
mod table;
mod terms;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Command, Name, RawClaim, Tree, TypeDefinition};
use crate::{
    Abbreviation, Claim, ClaimId, ClaimKind, Diagnostic, Expectation, Ordinal, Program, Sort, Span,
    Symbol, TermId, TypeId, limits,
};
use content::Content;
use scope::Scope;
pub use scope::closest;
use table::{Binders, Facts};
use types::{Role, Variable};

/// Why a command was not added.
pub(crate) enum Failure {
    Error(Box<Diagnostic>),
    /// It is, or uses, a definition whose error has been reported.
    Inherited,
    /// The work allowed for the whole source is spent.
    Exhausted(Box<Diagnostic>),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Error(Box::new(error))
    }
}

type Resolved<T> = Result<T, Failure>;

/// Where a command is run.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub span: Span,
    pub included: bool,
    pub quoted_checks: bool,
}

/// What a top-level name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Global<T> {
    Defined(T),
    Broken,
}

#[derive(Debug)]
struct Definition {
    abbreviation: Abbreviation,
    /// Each use gets holes of its own.
    holes: u32,
}

/// A top-level name that a command mentions, and what it stood for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Use {
    /// With the original of the `val`.
    Value(Symbol, ClaimId),
    /// With the position of the definition.
    Type(Symbol, usize),
}

#[derive(Clone, Copy, Debug)]
enum Meaning {
    Claim { kind: ClaimKind, original: ClaimId },
    Type(usize),
}

/// All that outlives a command, beside the program.
#[derive(Debug, Default)]
pub(crate) struct Environment {
    values: Scope<Global<ClaimId>>,
    types: Scope<Global<usize>>,
    definitions: Vec<Definition>,
    /// The term variables, and the type and ordinal variables: empty between commands.
    variables: Scope<()>,
    type_variables: Scope<Variable>,
    /// One per type of the program.
    facts: Vec<Facts>,
    /// The body of an abbreviation, its arguments and its first hole, to their expansion.
    instances: FxHashMap<(TypeId, Vec<Ordinal>, Vec<TypeId>, u32), TypeId>,
    originals: FxHashMap<Content, ClaimId>,
    subjects: FxHashMap<Content, TermId>,
    /// What the command at a place last meant. Most includes are repeats, and a command means the
    /// same again as long as the names that it uses do.
    meanings: FxHashMap<Span, (Vec<Use>, Meaning)>,
    failed: FxHashSet<Span>,
    work: usize,
}

/// A state of an [`Environment`] to go back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    values: usize,
    types: usize,
}

impl Environment {
    pub fn start_load(&mut self) {
        self.meanings.clear();
        self.failed.clear();
        self.work = 0;
    }

    pub fn mark(&self) -> Mark {
        Mark {
            values: self.values.len(),
            types: self.types.len(),
        }
    }

    /// Forgets the names bound since `mark`, and all but the first `claims` claims.
    pub fn roll_back(&mut self, mark: Mark, claims: usize) {
        self.values.truncate(mark.values);
        self.types.truncate(mark.types);
        self.originals.retain(|_, claim| claim.index() < claims);
        self.subjects.clear();
    }
}

/// Adds a command other than an `include`.
pub(crate) fn command(
    program: &mut Program,
    environment: &mut Environment,
    tree: &Tree,
    command: &Command,
    site: Site,
) -> Result<(), Failure> {
    let mut resolver = Resolver {
        program,
        environment,
        tree,
        site,
        place: site.span,
        defining: None,
        uses: Vec::new(),
        binders: Binders::default(),
        out_of_reach: Binders::default(),
        depth: 0,
        holes: 0,
        locals: 0,
    };
    let result = match command {
        Command::Type(definition) => resolver.define_type(definition),
        Command::Claim(expectation, claim) => resolver.claim(*expectation, claim),
        Command::Directive(directive) => resolver.directive(directive),
        Command::Include(_) => Ok(()),
    };
    environment.variables.truncate(0);
    environment.type_variables.truncate(0);
    result.map_err(|failure| {
        match command {
            Command::Type(definition) => environment
                .types
                .push(Some(definition.name), Global::Broken),
            Command::Claim(Expectation::Holds, RawClaim::Val { name, .. }) => {
                environment.values.push(Some(name.name), Global::Broken);
            }
            _ => {}
        }
        match failure {
            Failure::Error(_) if !environment.failed.insert(site.span) => Failure::Inherited,
            failure => failure,
        }
    })
}

/// The resolution of one command. It is abandoned at its first error.
struct Resolver<'a> {
    program: &'a mut Program,
    environment: &'a mut Environment,
    tree: &'a Tree,
    site: Site,
    /// The innermost term or type being resolved.
    place: Span,
    defining: Option<Symbol>,
    uses: Vec<Use>,
    /// The type and ordinal binders around `place`.
    binders: Binders,
    /// Those of them that are around the `ε` whose term is being resolved.
    out_of_reach: Binders,
    depth: u32,
    holes: u32,
    locals: u32,
}

impl Resolver<'_> {
    fn spend(&mut self, work: usize) -> Resolved<()> {
        self.environment.work += work;
        if self.environment.work > limits::EXPANSION_WORK {
            let what = "expanding includes and abbreviations takes too many steps";
            let error = limits::exceeded(what, limits::EXPANSION_WORK, self.place);
            return Err(Failure::Exhausted(error.into()));
        }
        Ok(())
    }

    fn labelled<Raw: Copy, T>(
        &mut self,
        items: &[(Symbol, Raw)],
        mut resolve: impl FnMut(&mut Self, Raw) -> Resolved<T>,
    ) -> Resolved<Box<[(Symbol, T)]>> {
        let mut resolved = Vec::with_capacity(items.len());
        for &(label, item) in items {
            resolved.push((label, resolve(self, item)?));
        }
        Ok(resolved.into())
    }

    fn unknown(&self, what: &str, name: Name, known: impl Iterator<Item = Symbol>) -> Diagnostic {
        let text = self.program.text(name.name);
        let error =
            Diagnostic::new(format!("unknown {what} `{text}`")).label(name.span, "not in scope");
        if self.environment.failed.contains(&self.site.span) {
            return error;
        }
        match closest(text, known.map(|name| self.program.text(name))) {
            Some(close) => error.help(format!("did you mean `{close}`?")),
            None => error,
        }
    }

    /// What this command means: as last time if that still holds, or else as `resolve` says.
    fn meaning(
        &mut self,
        resolve: impl FnOnce(&mut Self) -> Resolved<Meaning>,
    ) -> Resolved<Meaning> {
        if self.environment.failed.contains(&self.site.span) {
            return Err(Failure::Inherited);
        }
        if let Some((uses, meaning)) = self.environment.meanings.get(&self.site.span) {
            let (count, meaning) = (uses.len(), *meaning);
            let unchanged = uses.iter().all(|&used| self.still_holds(used));
            self.spend(count)?;
            if unchanged {
                return Ok(meaning);
            }
        }
        let meaning = resolve(self)?;
        if self.site.included {
            let uses = std::mem::take(&mut self.uses);
            self.environment
                .meanings
                .insert(self.site.span, (uses, meaning));
        }
        Ok(meaning)
    }

    fn still_holds(&self, used: Use) -> bool {
        match used {
            Use::Type(name, index) => {
                self.environment.types.get(name) == Some(Global::Defined(index))
            }
            Use::Value(name, original) => matches!(
                self.environment.values.get(name),
                Some(Global::Defined(claim)) if self.program.claim(claim).original == original
            ),
        }
    }

    fn define_type(&mut self, raw: &TypeDefinition) -> Resolved<()> {
        self.defining = Some(raw.name);
        let meaning = self.meaning(|this| this.new_definition(raw).map(Meaning::Type))?;
        if let Meaning::Type(index) = meaning {
            let abbreviation = self.abbreviation(index)?;
            let facts = self.facts(abbreviation.body);
            if !facts.has_hole && !facts.has_open_witness {
                self.program.abbreviations.push(abbreviation);
            }
            self.environment
                .types
                .push(Some(raw.name), Global::Defined(index));
        }
        Ok(())
    }

    fn new_definition(&mut self, raw: &TypeDefinition) -> Resolved<usize> {
        let (ordinals, types) = (&raw.parameters.ordinals, &raw.parameters.types);
        // The first parameter is variable 0, so it is the innermost.
        ordinals
            .iter()
            .rev()
            .for_each(|&name| self.bind(Sort::Ordinal, name));
        types
            .iter()
            .rev()
            .for_each(|&name| self.bind(Sort::Type, name));
        let abbreviation = Abbreviation {
            name: raw.name,
            ordinals: ordinals.clone(),
            types: types.clone(),
            body: self.ty(raw.body, Role::Statement)?,
            claims_before: 0,
            tex_name: raw.tex_name,
        };
        let holes = self.holes;
        self.environment.definitions.push(Definition {
            abbreviation,
            holes,
        });
        Ok(self.environment.definitions.len() - 1)
    }

    /// A definition, as made at this point of the program.
    fn abbreviation(&mut self, index: usize) -> Resolved<Abbreviation> {
        let mut abbreviation = self.environment.definitions[index].abbreviation.clone();
        self.spend(abbreviation.ordinals.len() + abbreviation.types.len())?;
        abbreviation.claims_before = self.program.claims.len() as u32;
        Ok(abbreviation)
    }

    fn claim(&mut self, expectation: Expectation, raw: &RawClaim) -> Resolved<()> {
        let meaning = self.meaning(|this| {
            let kind = this.claim_kind(raw)?;
            let original = this.original(kind)?;
            Ok(Meaning::Claim { kind, original })
        })?;
        if let Meaning::Claim { kind, original } = meaning {
            self.add_claim(raw, expectation, kind, original, self.site.span);
        }
        Ok(())
    }

    fn claim_kind(&mut self, raw: &RawClaim) -> Resolved<ClaimKind> {
        Ok(match *raw {
            RawClaim::Val { name, ty, term, .. } => {
                self.defining = Some(name.name);
                ClaimKind::Val {
                    name: name.name,
                    ty: ty
                        .map(|ty| self.whole_type(ty, Role::Statement))
                        .transpose()?,
                    term: self.term(term)?,
                }
            }
            RawClaim::Check(left, right) => ClaimKind::Check {
                left: self.whole_type(left, Role::Statement)?,
                right: self.whole_type(right, Role::Statement)?,
            },
            RawClaim::Eval(term) => ClaimKind::Eval {
                term: self.term(term)?,
            },
        })
    }

    fn add_claim(
        &mut self,
        raw: &RawClaim,
        expectation: Expectation,
        kind: ClaimKind,
        original: ClaimId,
        span: Span,
    ) -> ClaimId {
        let id = ClaimId(self.program.claims.len() as u32);
        let mut claim = Claim {
            kind,
            expectation,
            span,
            original,
            tex_name: None,
            included: self.site.included,
        };
        if let RawClaim::Val { name, tex_name, .. } = *raw {
            (claim.span, claim.tex_name) = (name.span, tex_name);
            if expectation == Expectation::Holds {
                self.environment
                    .values
                    .push(Some(name.name), Global::Defined(id));
            }
        }
        self.program.claims.push(claim);
        id
    }
}
