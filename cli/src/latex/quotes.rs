//! Puts the types and terms that a source quotes into a node table, for the printer.
//!
//! The table is no certificate: it keeps the source's names, order and annotations, so nodes that
//! differ in those alone stay apart. Its claims and abbreviations are at the program's positions.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    self as table, Binder, BinderName, Certificate, Field, Node, NodeId, Statement, TextId,
    Theorem, TheoremId,
};
use subcert_notation::current::Printer;
use subcert_notation::{Annotation, Named, Style};
use subcert_syntax::{
    Abbreviation, Claim, ClaimId, ClaimKind, Expectation, Fixpoint, LocalId, Ordinal, OrdinalBase,
    Program, Sort, SuchThat, Symbol, Term, TermId, Type, TypeId,
};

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

    fn plain(&mut self, node: Node) -> NodeId {
        self.intern(node, None, None)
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

    fn fields<T: Copy>(
        &mut self,
        fields: &[(Symbol, T)],
        add: fn(&mut Self, T) -> NodeId,
    ) -> Vec<Field> {
        fields
            .iter()
            .map(|&(label, part)| (text(label), add(self, part)))
            .collect()
    }

    fn local(&mut self, local: LocalId) -> NodeId {
        self.locals
            .get(&local)
            .copied()
            .unwrap_or_else(|| self.placeholder("?"))
    }

    fn ordinal(&mut self, ordinal: Ordinal) -> NodeId {
        let base = match ordinal.base {
            OrdinalBase::Infinity => self.plain(Node::Infinity),
            OrdinalBase::Var(index) => self.plain(Node::OrdinalVar(index)),
            OrdinalBase::Local(local) => self.local(local),
            OrdinalBase::Hole(_) => self.placeholder("?"),
        };
        (0..ordinal.offset).fold(base, |inner, _| self.plain(Node::Successor(inner)))
    }

    pub fn ty(&mut self, id: TypeId) -> NodeId {
        if let Some(&known) = self.types.get(&id) {
            return known;
        }
        let node = stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, || self.new_type(id));
        self.types.insert(id, node);
        node
    }

    fn new_type(&mut self, id: TypeId) -> NodeId {
        let binder = |sort| match sort {
            Sort::Type => Binder::Type,
            Sort::Ordinal => Binder::Ordinal,
        };
        let (node, name) = match *self.program.ty(id) {
            Type::Var(index) => (Node::TypeVar(index), None),
            Type::Arrow(from, to) => (Node::Arrow(self.ty(from), self.ty(to)), None),
            Type::Product {
                ref fields,
                extensible,
            } => {
                let fields = self.fields(fields, Self::ty);
                (Node::Product { fields, extensible }, None)
            }
            Type::Sum(ref constructors) => (Node::Sum(self.fields(constructors, Self::ty)), None),
            Type::Forall(sort, name, body) => {
                (Node::Forall(binder(sort), self.ty(body)), Some(name))
            }
            Type::Exists(sort, name, body) => {
                (Node::Exists(binder(sort), self.ty(body)), Some(name))
            }
            Type::Recursive {
                fixpoint,
                size,
                name,
                body,
            } => {
                let fixpoint = match fixpoint {
                    Fixpoint::Mu => table::Fixpoint::Mu,
                    Fixpoint::Nu => table::Fixpoint::Nu,
                };
                let (size, body) = (self.ordinal(size), self.ty(body));
                (
                    Node::Recursive {
                        fixpoint,
                        size,
                        body,
                    },
                    Some(name),
                )
            }
            Type::Witness { subject, of } => {
                let (subject, of) = (self.term(subject), self.ty(of));
                (Node::TypeWitness { subject, of }, None)
            }
            Type::Projection { subject, name } => {
                let (subject, name) = (self.term(subject), text(name));
                return self.annotated(&[subject], Annotation::Projection { subject, name });
            }
            Type::Local(local) => return self.local(local),
            Type::Hole(_) => return self.placeholder("?"),
        };
        self.intern(node, name, None)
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

    fn new_term(&mut self, id: TermId) -> NodeId {
        let node = match *self.program.term(id) {
            Term::Var(index) => Node::Var(index),
            Term::Lambda {
                binding,
                annotation,
                body,
            } => {
                // Sugar such as `t; u` and `C → t` annotates a variable that has no name.
                let is_named = !matches!(self.program.text(binding.name), "" | "_");
                let annotation = annotation.filter(|_| is_named).map(|ty| self.ty(ty));
                let node = Node::Lambda(self.term(body));
                return self.intern(
                    node,
                    Some(binding.name),
                    annotation.map(Annotation::Variable),
                );
            }
            Term::Apply(function, argument) => {
                let argument = self.without_repeated_type(function, argument);
                Node::Apply(self.term(function), self.term(argument))
            }
            Term::Record(ref fields) => Node::Record(self.fields(fields, Self::term)),
            Term::Project(record, label) => Node::Project(self.term(record), text(label)),
            Term::Construct(label, payload) => Node::Construct(text(label), self.term(payload)),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => Node::Case {
                scrutinee: self.term(scrutinee),
                branches: self.fields(branches, Self::term),
                default: default.map(|default| self.term(default)),
            },
            Term::Fix { binding, body, .. } => {
                let node = Node::Fix(self.term(body));
                return self.intern(node, Some(binding.name), None);
            }
            Term::Constant(claim) => Node::Constant(constant(self.program.claim(claim))),
            Term::Print(string) => Node::Print(text(string)),
            Term::Abort => Node::Abort,
            Term::Ascribe(term, ty) => {
                let (term, ty) = (self.term(term), self.ty(ty));
                return self.annotated(&[term, ty], Annotation::Ascription { term, ty });
            }
            Term::SuchThat(ref such_that) => return self.such_that(such_that),
        };
        self.plain(node)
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
