//! Puts the types and terms that a source quotes into a node table, for the printer.
//!
//! The table is no certificate: it keeps the source's names, order and annotations, so nodes that
//! differ in those alone stay apart. Its claims and abbreviations are at the program's positions.

use std::convert::Infallible;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    self as table, BinderName, Certificate, Node, NodeId, Statement, TextId, Theorem, TheoremId,
};
use subcert_language::{
    Abbreviation, Claim, ClaimId, ClaimKind, Expectation, LocalId, Program, SuchThat, Symbol, Term,
    TermId, TypeId,
};
use subcert_notation::current::Printer;
use subcert_notation::{Annotation, Named, Style};
use subcert_verifier::driver::{Lower, Open};

const RED_ZONE: usize = 64 << 10;
const STACK_SEGMENT: usize = 1 << 20;

pub struct Quotes<'p> {
    program: &'p Program,
    table: Certificate,
    nodes: FxHashMap<(Node, Option<Symbol>, Option<Annotation>), NodeId>,
    types: FxHashMap<TypeId, NodeId>,
    terms: FxHashMap<TermId, NodeId>,
    /// The variables of the enclosing `let … such that`s.
    locals: FxHashMap<LocalId, NodeId>,
    /// The nodes that are printed as a name, and have no other meaning.
    placeholders: FxHashMap<&'p str, NodeId>,
    /// By name and body, the first such abbreviation.
    abbreviations: FxHashMap<(Symbol, TypeId), usize>,
    tex_names: Vec<(Named, Symbol)>,
}

fn text(symbol: Symbol) -> TextId {
    TextId(symbol.index() as u32)
}

/// A claim and its repeats define one constant.
fn constant(claim: &Claim) -> TheoremId {
    TheoremId(claim.original.0)
}

impl<'p> Quotes<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut quotes = Self {
            program,
            table: Certificate::default(),
            nodes: FxHashMap::default(),
            types: FxHashMap::default(),
            terms: FxHashMap::default(),
            locals: FxHashMap::default(),
            placeholders: FxHashMap::default(),
            abbreviations: FxHashMap::default(),
            tex_names: Vec::new(),
        };
        quotes.table.texts = program.symbols().map(str::to_owned).collect();
        program
            .claims()
            .iter()
            .for_each(|claim| quotes.add_claim(claim));
        for abbreviation in program.abbreviations() {
            quotes.add_abbreviation(abbreviation);
        }
        quotes
    }

    pub fn printer(&self) -> Printer<'_> {
        let mut printer = Printer::new(&self.table);
        printer.options.style = Style::Latex;
        // A text that quotes `Z` speaks of the constructor.
        printer.spell_out();
        for (name, &node) in &self.placeholders {
            printer.name(node, name);
        }
        for ((_, _, annotation), &node) in &self.nodes {
            if let Some(annotation) = annotation {
                printer.annotate(node, annotation.clone());
            }
        }
        for &(target, tex) in &self.tex_names {
            printer.tex_name(target, self.program.text(tex));
        }
        printer
    }

    /// The printer needs the names of constants, and their types to recognise `x.X`.
    fn add_claim(&mut self, claim: &Claim) {
        let (kind, ty) = match claim.kind {
            ClaimKind::Val { name, ty, .. } => (table::ClaimKind::Val(text(name)), ty),
            ClaimKind::Check { .. } => (table::ClaimKind::Check, None),
            ClaimKind::Eval { .. } => (table::ClaimKind::Eval, None),
        };
        let term = self.placeholder("?");
        let ty = ty.map_or(term, |ty| self.ty(ty));
        let target = Named::Claim(self.table.claims.len());
        self.tex_names
            .extend(claim.tex_name.map(|tex| (target, tex)));
        self.table.claims.push(table::Claim {
            kind,
            optional: claim.expectation != Expectation::Holds,
            theorem: constant(claim),
        });
        self.table.theorems.push(Theorem {
            statement: Statement::Typing { term, ty },
            blocks: Vec::new(),
        });
    }

    fn add_abbreviation(&mut self, abbreviation: &Abbreviation) -> usize {
        let body = self.ty(abbreviation.body);
        let index = self.table.hints.abbreviations.len();
        self.table.hints.abbreviations.push(table::Abbreviation {
            name: text(abbreviation.name),
            ordinals: abbreviation.ordinals.iter().copied().map(text).collect(),
            types: abbreviation.types.iter().copied().map(text).collect(),
            body,
            claims_before: abbreviation.claims_before,
        });
        let target = Named::Abbreviation(index);
        self.tex_names
            .extend(abbreviation.tex_name.map(|tex| (target, tex)));
        self.abbreviations
            .entry((abbreviation.name, abbreviation.body))
            .or_insert(index);
        index
    }

    /// The position of an abbreviation. The program lists none that has a hole.
    pub fn abbreviation(&mut self, abbreviation: &Abbreviation) -> usize {
        let known = self
            .abbreviations
            .get(&(abbreviation.name, abbreviation.body))
            .copied();
        let is_same = |&index: &usize| {
            (self.program.abbreviations().get(index)).is_some_and(|other| {
                (&other.ordinals, &other.types, other.tex_name)
                    == (
                        &abbreviation.ordinals,
                        &abbreviation.types,
                        abbreviation.tex_name,
                    )
            })
        };
        known
            .filter(is_same)
            .unwrap_or_else(|| self.add_abbreviation(abbreviation))
    }

    fn intern(
        &mut self,
        node: Node,
        name: Option<Symbol>,
        annotation: Option<Annotation>,
    ) -> NodeId {
        *self
            .nodes
            .entry((node, name, annotation))
            .or_insert_with_key(|(node, ..)| {
                let id = NodeId(self.table.nodes.len() as u32);
                self.table.nodes.push(node.clone());
                let hint = |name| BinderName {
                    node: id,
                    name: text(name),
                };
                self.table.hints.binders.extend(name.map(hint));
                id
            })
    }

    fn annotated(&mut self, parts: &[NodeId], annotation: Annotation) -> NodeId {
        let parts = parts.iter().map(|&part| (TextId(0), part)).collect();
        self.intern(Node::Record(parts), None, Some(annotation))
    }

    fn placeholder(&mut self, name: &'p str) -> NodeId {
        *self.placeholders.entry(name).or_insert_with(|| {
            self.table.nodes.push(Node::Abort);
            NodeId(self.table.nodes.len() as u32 - 1)
        })
    }

    pub fn ty(&mut self, id: TypeId) -> NodeId {
        if let Some(&known) = self.types.get(&id) {
            return known;
        }
        let Ok(node) = stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, || self.lower_type(id));
        self.types.insert(id, node);
        node
    }

    pub fn term(&mut self, id: TermId) -> NodeId {
        if let Some(&known) = self.terms.get(&id) {
            return known;
        }
        let node = stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, || self.new_term(id));
        self.terms.insert(id, node);
        node
    }

    /// The term of a constant, and any other term as it is.
    pub fn unfolded_term(&mut self, id: TermId) -> NodeId {
        match *self.program.term(id) {
            Term::Constant(claim) => match self.program.claim(claim).kind {
                ClaimKind::Val { term, .. } => self.term(term),
                _ => self.term(id),
            },
            _ => self.term(id),
        }
    }

    /// The type that a `val` was declared with, unless the prover had to complete it.
    pub fn declared_type(&mut self, claim: ClaimId, is_inferred: bool) -> Option<NodeId> {
        match self.program.claim(claim).kind {
            ClaimKind::Val { ty: Some(ty), .. } if !is_inferred => Some(self.ty(ty)),
            _ => None,
        }
    }

    /// Keeps the annotations, which [`Lower::lower_term`] drops.
    fn new_term(&mut self, id: TermId) -> NodeId {
        match *self.program.term(id) {
            // Sugar such as `t; u` and `C → t` annotates a variable that has no name.
            Term::Lambda {
                binding,
                annotation: Some(ty),
                body,
            } if !matches!(self.program.text(binding.name), "" | "_") => {
                let annotation = Annotation::Variable(self.ty(ty));
                let node = Node::Lambda(self.term(body));
                self.intern(node, Some(binding.name), Some(annotation))
            }
            Term::Apply(function, argument) => {
                let argument = self.without_repeated_type(function, argument);
                let node = Node::Apply(self.term(function), self.term(argument));
                self.add(node, None)
            }
            Term::Ascribe(term, ty) => {
                let (term, ty) = (self.term(term), self.ty(ty));
                self.annotated(&[term, ty], Annotation::Ascription { term, ty })
            }
            Term::SuchThat(ref such_that) if such_that.ranks.is_empty() => {
                self.such_that(such_that)
            }
            _ => {
                let Ok(node) = self.lower_term(id);
                node
            }
        }
    }

    /// `let x : A = u in …` puts its type on both the variable and the value.
    fn without_repeated_type(&self, function: TermId, argument: TermId) -> TermId {
        match (self.program.term(function), self.program.term(argument)) {
            (&Term::Lambda { annotation, .. }, &Term::Ascribe(value, ty))
                if annotation == Some(ty) =>
            {
                value
            }
            _ => argument,
        }
    }

    fn such_that(&mut self, such_that: &SuchThat) -> NodeId {
        let mut variables = Vec::new();
        let locals = such_that.ordinals.iter().chain(&such_that.types);
        for (&local, &name) in locals.zip(&such_that.names) {
            let variable = self.placeholder(self.program.text(name));
            // Each claim numbers its locals afresh, so a type that has one may now read otherwise.
            if self
                .locals
                .insert(local, variable)
                .is_some_and(|old| old != variable)
            {
                self.types.clear();
            }
            variables.push(variable);
        }
        let subject = such_that.subject.map(|subject| self.term(subject));
        let (pattern, body) = (self.ty(such_that.pattern), self.term(such_that.body));
        let annotation = Annotation::SuchThat {
            variables,
            subject,
            pattern,
            body,
        };
        self.annotated(&[subject.unwrap_or(body), pattern, body], annotation)
    }
}

impl<'p> Lower<'p> for Quotes<'p> {
    type Gap = Infallible;

    fn program(&self) -> &'p Program {
        self.program
    }

    fn ty(&mut self, ty: TypeId) -> Result<NodeId, Infallible> {
        Ok(Quotes::ty(self, ty))
    }

    fn term(&mut self, term: TermId) -> Result<NodeId, Infallible> {
        Ok(Quotes::term(self, term))
    }

    fn text(&mut self, symbol: Symbol) -> TextId {
        text(symbol)
    }

    fn constant(&self, claim: ClaimId) -> Result<TheoremId, Infallible> {
        Ok(constant(self.program.claim(claim)))
    }

    fn open(&mut self, open: Open) -> Result<NodeId, Infallible> {
        Ok(match open {
            Open::Local(local) if self.locals.contains_key(&local) => self.locals[&local],
            Open::Local(_) | Open::Hole => self.placeholder("?"),
            Open::Projection(subject, name) => {
                let (subject, name) = (self.term(subject), text(name));
                self.annotated(&[subject], Annotation::Projection { subject, name })
            }
        })
    }

    fn add(&mut self, node: Node, variable: Option<Symbol>) -> NodeId {
        self.intern(node, variable, None)
    }

    /// They stay as they are written.
    fn arrange<T>(&self, _: &mut [(Symbol, T)]) {}
}
