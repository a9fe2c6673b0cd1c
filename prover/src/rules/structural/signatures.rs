//! The signatures that a claim leaves out, inferred for the whole term at once, as in ML.
//!
//! They are only proposed: the rules then check the term against them, as if they were written.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Binder, NodeId};
use subcert_language::{Program, SuchThat, Symbol, Term, TermId, Type, TypeId};
use subcert_syntax::Queries;

use super::definitions::Defined;
use crate::derivation::{Outcome, Site};
use crate::graph::{Graph, Has, Node, Sort};
use crate::rules::Rules;
use crate::sizes::{Selection, loosen};
use crate::support::deeper;
use crate::unknowns::{ClassId, Head, Unifier};

/// What a variable stands for.
#[derive(Clone, Copy)]
enum Binding {
    Value(ClassId),
    /// A fixpoint, or a local function that calls one from outside itself.
    Recursive(ClassId),
    /// Any other local function. It is inferred again for each use, which makes it polymorphic.
    Generic(TermId),
}

struct Inference<'r, 'a> {
    rules: &'r mut Rules<'a>,
    program: &'a Program,
    unifier: Unifier,
    /// Innermost last.
    bindings: Vec<Binding>,
    /// The position of the outermost recursive binding that the current local function has used.
    outermost_call: usize,
    /// Whether the current term is within a default branch, which may be dead.
    is_in_default: bool,
    /// The terms whose types the rules will ask for, as they were first inferred: local functions
    /// without a signature, and some scrutinees.
    typed_terms: Vec<(TermId, ClassId)>,
    /// The other values of `let`s. Some turn out to be functions too.
    values: Vec<(TermId, ClassId)>,
    /// The written types that are known to mention no term.
    plain_types: FxHashSet<TypeId>,
}

impl Rules<'_> {
    /// Solves `ty`, the type of the claim, or its holes; and those of the annotations in `term`.
    pub(in crate::rules) fn infer_signatures(&mut self, term: TermId, ty: NodeId) -> Outcome<()> {
        if self.strategy.reach().is_none() {
            return Ok(());
        }
        let mut inference = Inference {
            program: self.environment.program,
            rules: self,
            unifier: Unifier::default(),
            bindings: Vec::new(),
            outermost_call: usize::MAX,
            is_in_default: false,
            typed_terms: Vec::new(),
            values: Vec::new(),
            plain_types: FxHashSet::default(),
        };
        let class = inference.instance(ty);
        inference.infer(term, class)?;
        inference.conclude(ty)
    }

    /// The type inferred for a term, with unknowns and sizes of its own.
    pub(in crate::rules) fn inferred_signature(&mut self, site: Site) -> Outcome<Option<NodeId>> {
        let Some(&ty) = self.structure.signatures.get(&site.source) else {
            return Ok(None);
        };
        let mut renaming = FxHashMap::default();
        let is_unknown = |node| matches!(node, Node::Unknown(_));
        for unknown in self.graph.collect(ty, Has::UNKNOWN, is_unknown) {
            renaming.insert(unknown, self.unknowns.fresh(self.graph));
        }
        let ty = self.graph.replace_leaves(ty, Has::UNKNOWN, &renaming);
        let ty = self.rotated(ty)?;
        let (graph, draft, context) = (&mut *self.graph, &mut self.draft, site.context);
        Ok(Some(loosen(graph, draft, ty, Selection::Infinite, context)))
    }
}

impl Inference<'_, '_> {
    fn instance(&mut self, ty: NodeId) -> ClassId {
        self.unifier.instance(&mut self.rules.guesser(), ty)
    }

    fn unify(&mut self, first: ClassId, second: ClassId) -> Outcome<()> {
        self.unifier.unify(&mut self.rules.guesser(), first, second)
    }

    fn infer(&mut self, term: TermId, class: ClassId) -> Outcome<()> {
        self.rules.spend(4)?;
        deeper(|| match *self.program.term(term) {
            Term::Var(index) => self.variable(self.bindings.len() - 1 - index as usize, class),
            Term::Lambda {
                annotation, body, ..
            } => {
                let (domain, codomain) = (self.unifier.free(), self.unifier.free());
                let arrow = self.unifier.arrow(domain, codomain);
                self.unify(arrow, class)?;
                annotation.map_or(Ok(()), |written| self.annotate(domain, written))?;
                self.under(Binding::Value(domain), body, codomain)
            }
            Term::Apply(function, argument) => self.application(function, argument, class),
            Term::Record(ref fields) => {
                let is_extensible = false;
                self.data(Head::Record { is_extensible }, fields, class)
            }
            Term::Construct(label, payload) => {
                let head = Head::Variant { is_closed: false };
                self.data(head, &[(label, payload)], class)
            }
            // A large numeral is taken for any number: a successor of its own kind.
            Term::Numeral(ref numeral) => {
                let successor = [(self.rules.label(numeral.successor), class)];
                let head = Head::Variant { is_closed: false };
                let number = self.unifier.built(head, successor);
                self.unify(number, class)
            }
            Term::Project(record, label) => {
                let (is_extensible, field) = (true, [(self.rules.label(label), class)]);
                let whole = self.unifier.built(Head::Record { is_extensible }, field);
                self.infer(record, whole)
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => self.case(scrutinee, branches, default, class),
            Term::Fix { body, .. } => self.under(Binding::Recursive(class), body, class),
            Term::Constant(claim) => {
                let ty = self.rules.type_of_definition(claim)?;
                let instance = self.instance(ty);
                self.unify(class, instance)
            }
            Term::Print(_) | Term::Abort => Ok(()),
            Term::Ascribe(inner, written) => {
                self.annotate(class, written)?;
                self.infer(inner, class)
            }
            Term::SuchThat(ref binding) => self.such_that(binding, class),
        })
    }

    fn under(&mut self, binding: Binding, body: TermId, class: ClassId) -> Outcome<()> {
        self.bindings.push(binding);
        self.infer(body, class)?;
        self.bindings.pop();
        Ok(())
    }

    fn variable(&mut self, position: usize, class: ClassId) -> Outcome<()> {
        match self.bindings[position] {
            Binding::Value(own) => self.unify(class, own),
            Binding::Recursive(own) => {
                self.outermost_call = self.outermost_call.min(position);
                self.unify(class, own)
            }
            Binding::Generic(function) => {
                let later = self.bindings.split_off(position);
                let known = (self.typed_terms.len(), self.values.len());
                self.rules.spend(later.len() as u64)?;
                self.infer(function, class)?;
                self.typed_terms.truncate(known.0);
                self.values.truncate(known.1);
                self.bindings.extend(later);
                Ok(())
            }
        }
    }

    fn application(&mut self, function: TermId, argument: TermId, class: ClassId) -> Outcome<()> {
        let domain = self.unifier.free();
        match self.program.term(function) {
            &Term::Lambda {
                annotation: None,
                body,
                ..
            } if self.is_function(argument) => {
                let outer = mem::replace(&mut self.outermost_call, usize::MAX);
                self.infer(argument, domain)?;
                self.typed_terms.push((argument, domain));
                let binding = match self.outermost_call < self.bindings.len() {
                    true => Binding::Recursive(domain),
                    false => Binding::Generic(argument),
                };
                self.outermost_call = self.outermost_call.min(outer);
                self.under(binding, body, class)
            }
            head => {
                let is_let = matches!(head, Term::Lambda { .. });
                self.values.extend(is_let.then_some((argument, domain)));
                let arrow = self.unifier.arrow(domain, class);
                self.infer(function, arrow)?;
                self.infer(argument, domain)
            }
        }
    }

    fn is_function(&self, term: TermId) -> bool {
        let term = match *self.program.term(term) {
            Term::Fix { body, .. } => body,
            _ => term,
        };
        matches!(self.program.term(term), Term::Lambda { .. })
    }

    /// Gives `class` these labels, and gives a class for what is under each.
    fn with_labels(
        &mut self,
        head: Head,
        parts: &[(Symbol, TermId)],
        class: ClassId,
    ) -> Outcome<Vec<ClassId>> {
        let classes = Vec::from_iter(parts.iter().map(|_| self.unifier.free()));
        let labels = parts.iter().map(|part| self.rules.label(part.0));
        let whole = self.unifier.built(head, labels.zip(classes.clone()));
        self.unify(whole, class).map(|()| classes)
    }

    fn data(&mut self, head: Head, parts: &[(Symbol, TermId)], class: ClassId) -> Outcome<()> {
        let classes = self.with_labels(head, parts, class)?;
        let mut parts = parts.iter().zip(classes);
        parts.try_for_each(|(part, class)| self.infer(part.1, class))
    }

    /// The default gets the scrutinee's own class, as it would with a declared variant.
    fn case(
        &mut self,
        scrutinee: TermId,
        branches: &[(Symbol, TermId)],
        default: Option<TermId>,
        class: ClassId,
    ) -> Outcome<()> {
        // The translation of a match leaves the cases within a dead default incomplete.
        let (value, is_closed) = (
            self.unifier.free(),
            default.is_none() && !self.is_in_default,
        );
        self.infer(scrutinee, value)?;
        if default.is_some() && self.rules.strategy.generalises_lets() {
            self.typed_terms.push((scrutinee, value));
        }
        let payloads = self.with_labels(Head::Variant { is_closed }, branches, value)?;
        for (branch, payload) in branches.iter().zip(payloads) {
            let arrow = self.unifier.arrow(payload, class);
            self.infer(branch.1, arrow)?;
        }
        if let Some(default) = default {
            let outer = mem::replace(&mut self.is_in_default, true);
            let arrow = self.unifier.arrow(value, class);
            self.infer(default, arrow)?;
            self.is_in_default = outer;
        }
        Ok(())
    }

    fn such_that(&mut self, binding: &SuchThat, class: ClassId) -> Outcome<()> {
        let rules = &mut *self.rules;
        let outer_locals = rules.scope.locals.len();
        for &local in &binding.ordinals {
            rules.scope.locals.push((local, rules.graph.infinity()));
        }
        for &local in &binding.types {
            let unknown = rules.unknowns.fresh(rules.graph);
            rules.scope.locals.push((local, unknown));
        }
        let subject = binding.subject.map_or(class, |_| self.unifier.free());
        self.annotate(subject, binding.pattern)?;
        (binding.subject).map_or(Ok(()), |name| self.infer(name, subject))?;
        self.infer(binding.body, class)?;
        self.rules.scope.locals.truncate(outer_locals);
        Ok(())
    }

    /// A type that mentions a term only has a meaning among the rules' witnesses, and is passed over.
    fn annotate(&mut self, class: ClassId, written: TypeId) -> Outcome<()> {
        if !self.is_plain(written) {
            return Ok(());
        }
        let ty = self.rules.import(written)?;
        let instance = self.instance(ty);
        self.unify(class, instance)
    }

    fn is_plain(&mut self, ty: TypeId) -> bool {
        if self.plain_types.contains(&ty) {
            return true;
        }
        let is_plain = deeper(|| match *self.program.ty(ty) {
            Type::Var(_) | Type::Local(_) | Type::Hole(_) => true,
            Type::Witness { .. } | Type::Projection { .. } => false,
            Type::Arrow(domain, codomain) => self.is_plain(domain) && self.is_plain(codomain),
            Type::Product { ref fields, .. } | Type::Sum(ref fields) => {
                fields.iter().all(|field| self.is_plain(field.1))
            }
            Type::Forall(_, _, body) | Type::Exists(_, _, body) | Type::Recursive { body, .. } => {
                self.is_plain(body)
            }
        });
        self.plain_types.extend(is_plain.then_some(ty));
        is_plain
    }

    /// The type definitions in scope, latest first, and then the types of literals.
    fn definitions(&mut self) -> Outcome<Vec<Defined>> {
        let mut definitions = Vec::new();
        for definition in self.rules.reader.abbreviations(self.program).iter().rev() {
            if self.is_plain(definition.body) {
                definitions.push(Defined {
                    body: self.rules.import(definition.body)?,
                    arity: definition.types.len(),
                });
            }
        }
        definitions.extend(self.rules.types_of_literals());
        Ok(definitions)
    }

    /// Hands the types that were found to the rules.
    fn conclude(mut self, claim_type: NodeId) -> Outcome<()> {
        for (value, class) in mem::take(&mut self.values) {
            if self.unifier.is_arrow(&mut self.rules.guesser(), class) {
                self.typed_terms.push((value, class));
            }
        }
        let mut holes = Vec::from_iter(self.rules.holes.values().copied().chain([claim_type]));
        holes.retain(|&hole| self.rules.graph.as_unknown(hole).is_some());
        holes.sort_unstable();
        holes.dedup();
        let mut roots = Vec::from_iter(holes.iter().map(|&hole| self.instance(hole)));
        roots.extend(self.typed_terms.iter().map(|typed| typed.1));
        let mut definitions = None;
        for class in self.unifier.incomplete(&mut self.rules.guesser(), &roots) {
            if self.unifier.is_undefined(class) {
                let known = definitions.take().map_or_else(|| self.definitions(), Ok)?;
                (self.rules).find_definition(&mut self.unifier, class, &known)?;
                definitions = Some(known);
            }
        }
        let types = self.unifier.spell(&mut self.rules.guesser(), &roots)?;
        let terms = self.typed_terms.iter().map(|typed| typed.0);
        self.rules.structure.signatures = terms.zip(types[holes.len()..].to_vec()).collect();
        let is_group =
            (self.rules.claim).is_some_and(|claim| self.program.group(claim.0).is_some());
        let members = match is_group {
            true => FxHashSet::from_iter(self.rules.graph.children(claim_type)),
            false => FxHashSet::default(),
        };
        for (hole, mut ty) in holes.into_iter().zip(types) {
            // Each member of a group has quantifiers of its own, as one with a signature has.
            if members.contains(&hole) {
                ty = quantified(self.rules.graph, ty);
            }
            if let Some(unknown) = self.rules.graph.as_unknown(hole) {
                self.rules.try_assign(unknown, ty)?;
            }
        }
        Ok(())
    }
}

/// The type under a `∀` for each of its unknowns.
fn quantified(graph: &mut Graph, ty: NodeId) -> NodeId {
    let mut unknowns = graph.collect(ty, Has::UNKNOWN, |node| matches!(node, Node::Unknown(_)));
    unknowns.reverse();
    let body = graph.abstract_over(ty, Sort::Type, &unknowns, Has::UNKNOWN);
    (unknowns.iter()).fold(body, |inner, _| {
        graph.add(Node::Forall(Binder::Type, inner))
    })
}
