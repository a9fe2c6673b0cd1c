//! Compares the terms and types of a source with the nodes of a certificate.
//!
//! The work is kept on a stack, so depth costs no recursion. Types are shared on both sides, so
//! each pair is compared once.

use rustc_hash::FxHashSet;
use subcert_certificate::current::{
    self as certified, Binder, Certificate, Field, Node, NodeId, TextId, TheoremId,
};
use subcert_language::{
    ClaimId, Fixpoint, HoleId, Ordinal, OrdinalBase, Program, Sort, Symbol, Term, TermId, Type,
    TypeId,
};

use super::holes::{Depth, Fuel, Holes, check_room};
use super::{Difference, numbers, signature};

enum Goal {
    Term(TermId, NodeId),
    Type(TypeId, NodeId, Depth),
    /// Lies under the goals for a type's parts, with the number of holes met before them.
    Finish(TypeId, NodeId, Depth, u64),
}

pub(crate) struct Comparer<'a> {
    program: &'a Program,
    certificate: &'a Certificate,
    /// By symbol.
    texts: Vec<Option<TextId>>,
    /// By claim of the source: the theorem that it was matched with.
    theorems: Vec<Option<TheoremId>>,
    goals: Vec<Goal>,
    /// Of whole claims, which a file that is included again repeats.
    equal_terms: FxHashSet<(TermId, NodeId)>,
    /// Equal pairs with no hole. They hold in every claim.
    equal: FxHashSet<(TypeId, NodeId)>,
    /// Pairs that are equal as `holes` are filled now.
    equal_as_filled: FxHashSet<(TypeId, NodeId, Depth)>,
    holes: Holes,
    holes_met: u64,
    fuel: Fuel,
}

impl<'a> Comparer<'a> {
    pub fn new(program: &'a Program, certificate: &'a Certificate, work_limit: u64) -> Self {
        let mut texts = vec![None; program.symbols().len()];
        for (text, id) in certificate.texts.iter().zip((0..).map(TextId)) {
            if let Some(symbol) = program.symbol(text) {
                texts[symbol.index()] = Some(id);
            }
        }
        Self {
            program,
            certificate,
            texts,
            theorems: vec![None; program.claims().len()],
            goals: Vec::new(),
            equal_terms: FxHashSet::default(),
            equal: FxHashSet::default(),
            equal_as_filled: FxHashSet::default(),
            holes: Holes::default(),
            holes_met: 0,
            fuel: Fuel(work_limit),
        }
    }

    pub fn certificate(&self) -> &'a Certificate {
        self.certificate
    }

    /// The certificate's index for a symbol of the source, if it has that text at all.
    pub fn text(&self, symbol: Symbol) -> Option<TextId> {
        self.texts[symbol.index()]
    }

    /// From now on a use of `claim` equals the constant for `theorem`, and no other.
    pub fn define(&mut self, claim: ClaimId, theorem: TheoremId) {
        self.theorems[claim.index()] = Some(theorem);
    }

    /// Whether `node` is the erasure of `term`.
    pub fn term(&mut self, term: TermId, node: NodeId) -> Result<(), Difference> {
        if !self.equal_terms.contains(&(term, node)) {
            self.solve([Goal::Term(term, node)])?;
            self.equal_terms.insert((term, node));
        }
        Ok(())
    }

    /// Whether one filling of the holes makes all the pairs equal, and then if there was a hole.
    pub fn types(&mut self, pairs: &[(TypeId, NodeId)]) -> Result<bool, Difference> {
        let goal = |&(ty, node)| Goal::Type(ty, node, Depth::default());
        self.solve(pairs.iter().map(goal))
    }

    /// As [`Self::types`], but holes may also be generalised, which puts quantifiers in front.
    pub fn declared_type(&mut self, ty: TypeId, node: NodeId) -> Result<bool, Difference> {
        let Err(difference) = self.types(&[(ty, node)]) else {
            return Ok(self.holes_met > 0);
        };
        // `ahead` passes the declared quantifiers, then `body` follows it over the others.
        let (mut declared, mut ahead, mut body) = (ty, node, node);
        while let Some(next) = self.under_forall(ahead) {
            self.fuel.spend(1)?;
            ahead = next;
            match self.program.ty(declared) {
                Type::Forall(_, _, inner) => declared = *inner,
                _ => body = self.under_forall(body).ok_or(difference)?,
            }
        }
        match self.types(&[(ty, body)]) {
            Ok(true) => Ok(true),
            _ => Err(difference),
        }
    }

    /// Whether `node` is the very type that the annotations of a function's parameters and result give.
    pub fn is_spelled_out(&mut self, claim: ClaimId, node: NodeId) -> bool {
        let parts = signature::parts(self.program, claim, &self.certificate.nodes, node);
        parts.is_some_and(|pairs| self.types(&pairs) == Ok(false))
    }

    fn under_forall(&self, node: NodeId) -> Option<NodeId> {
        match self.node(node) {
            Node::Forall(_, body) => Some(*body),
            _ => None,
        }
    }

    fn node(&self, id: NodeId) -> &'a Node {
        &self.certificate.nodes[id.index()]
    }

    fn solve(&mut self, goals: impl IntoIterator<Item = Goal>) -> Result<bool, Difference> {
        // Goals that a failure left behind were work too.
        let abandoned = self.goals.drain(..).count();
        self.fuel.spend(abandoned)?;
        self.goals.extend(goals);
        // Not `clear`, which takes time in proportion to the largest size reached.
        self.equal_as_filled = FxHashSet::default();
        self.holes = Holes::default();
        self.holes_met = 0;
        while let Some(goal) = self.goals.pop() {
            self.fuel.spend(1)?;
            match goal {
                Goal::Term(term, node) => self.compare_term(term, node)?,
                Goal::Type(ty, node, _) if self.equal.contains(&(ty, node)) => {}
                Goal::Type(ty, node, at) if self.equal_as_filled.contains(&(ty, node, at)) => {
                    self.holes_met += 1;
                }
                Goal::Type(ty, node, at) => {
                    self.goals.push(Goal::Finish(ty, node, at, self.holes_met));
                    self.compare_type(ty, node, at)?;
                }
                Goal::Finish(ty, node, _, met) if met == self.holes_met => {
                    self.equal.insert((ty, node));
                }
                Goal::Finish(ty, node, at, _) => {
                    check_room(&self.equal_as_filled)?;
                    self.equal_as_filled.insert((ty, node, at));
                }
            }
        }
        Ok(self.holes_met > 0)
    }

    /// Compares the heads, and leaves goals for the parts.
    fn compare_term(&mut self, term: TermId, node: NodeId) -> Result<(), Difference> {
        let same = match (self.program.term(term), self.node(node)) {
            (Term::Ascribe(inner, _), _) => self.terms([(*inner, node)]),
            (Term::SuchThat(such_that), _) => self.terms([(such_that.body, node)]),
            (Term::Numeral(_), _) | (_, Node::Numeral { .. }) => {
                let written = numbers::of_term(self.program, term, &mut self.fuel)?;
                written.is_some()
                    && written == numbers::of_node(self.certificate, node, &mut self.fuel)?
            }
            (Term::Var(i), Node::Var(j)) => i == j,
            (Term::Lambda { body, .. }, Node::Lambda(b))
            | (Term::Fix { body, .. }, Node::Fix(b)) => self.terms([(*body, *b)]),
            (Term::Apply(function, argument), Node::Apply(f, a)) => {
                self.terms([(*argument, *a), (*function, *f)])
            }
            (Term::Record(fields), Node::Record(f)) => self.fields(fields, f, Goal::Term),
            (Term::Project(inner, label), Node::Project(i, l))
            | (Term::Construct(label, inner), Node::Construct(l, i)) => {
                self.text(*label) == Some(*l) && self.terms([(*inner, *i)])
            }
            (
                Term::Case {
                    scrutinee,
                    branches,
                    default,
                },
                Node::Case {
                    scrutinee: s,
                    branches: b,
                    default: d,
                },
            ) => {
                default.is_some() == d.is_some()
                    && self.terms(default.zip(*d))
                    && self.fields(branches, b, Goal::Term)
                    && self.terms([(*scrutinee, *s)])
            }
            (Term::Constant(claim), Node::Constant(theorem)) => {
                self.theorems[claim.index()] == Some(*theorem)
            }
            (Term::Print(text), Node::Print(t)) => self.text(*text) == Some(*t),
            (Term::Abort, Node::Abort) => true,
            _ => false,
        };
        same.then_some(()).ok_or(Difference::Term(term, node))
    }

    /// Compares the heads, and leaves goals for the parts.
    fn compare_type(&mut self, ty: TypeId, node: NodeId, at: Depth) -> Result<(), Difference> {
        let part = |ty, node| Goal::Type(ty, node, at);
        let same = match (self.program.ty(ty), self.node(node)) {
            (Type::Hole(hole), _) => return self.fill(Sort::Type, *hole, node, at),
            (Type::Var(i), Node::TypeVar(j)) => i == j,
            (Type::Arrow(domain, codomain), Node::Arrow(d, c)) => {
                self.push([part(*codomain, *c), part(*domain, *d)])
            }
            (
                Type::Product { fields, extensible },
                Node::Product {
                    fields: f,
                    extensible: e,
                },
            ) => extensible == e && self.fields(fields, f, part),
            (Type::Sum(constructors), Node::Sum(c)) => self.fields(constructors, c, part),
            (Type::Forall(sort, _, body), Node::Forall(binder, b))
            | (Type::Exists(sort, _, body), Node::Exists(binder, b)) => {
                matches!(
                    (sort, binder),
                    (Sort::Type, Binder::Type) | (Sort::Ordinal, Binder::Ordinal)
                ) && self.push([Goal::Type(*body, *b, at.under(*binder))])
            }
            (
                Type::Recursive {
                    fixpoint,
                    size,
                    body,
                    ..
                },
                Node::Recursive {
                    fixpoint: f,
                    size: s,
                    body: b,
                },
            ) => {
                matches!(
                    (fixpoint, f),
                    (Fixpoint::Mu, certified::Fixpoint::Mu)
                        | (Fixpoint::Nu, certified::Fixpoint::Nu)
                ) && self.ordinal(*size, *s, at)?
                    && self.push([Goal::Type(*body, *b, at.under(Binder::Type))])
            }
            (Type::Witness { subject, of }, Node::TypeWitness { subject: s, of: o }) => {
                self.push([part(*of, *o), Goal::Term(*subject, *s)])
            }
            _ => false,
        };
        same.then_some(()).ok_or(Difference::Type(ty, node))
    }

    fn ordinal(&mut self, size: Ordinal, mut node: NodeId, at: Depth) -> Result<bool, Difference> {
        for _ in 0..size.offset {
            self.fuel.spend(1)?;
            match self.node(node) {
                Node::Successor(inner) => node = *inner,
                _ => return Ok(false),
            }
        }
        match (size.base, self.node(node)) {
            (OrdinalBase::Hole(hole), _) => self.fill(Sort::Ordinal, hole, node, at).map(|()| true),
            (OrdinalBase::Infinity, Node::Infinity) => Ok(true),
            (OrdinalBase::Var(i), Node::OrdinalVar(j)) => Ok(i == *j),
            _ => Ok(false),
        }
    }

    fn fill(
        &mut self,
        sort: Sort,
        hole: HoleId,
        node: NodeId,
        at: Depth,
    ) -> Result<(), Difference> {
        self.holes_met += 1;
        let nodes = &self.certificate.nodes;
        self.holes
            .fill((sort, hole), node, at, nodes, &mut self.fuel)
    }

    /// Whether both have the same labels. Leaves a goal for each.
    fn fields<T: Copy>(
        &mut self,
        source: &[(Symbol, T)],
        certified: &[Field],
        goal: impl Fn(T, NodeId) -> Goal,
    ) -> bool {
        if source.len() != certified.len() {
            return false;
        }
        let relabel = |&(label, part)| (self.text(label), part);
        let mut sorted: Vec<(Option<TextId>, T)> = source.iter().map(relabel).collect();
        sorted.sort_unstable_by_key(|field| field.0);
        let pairs = sorted.iter().zip(certified);
        self.push(pairs.clone().rev().map(|(a, b)| goal(a.1, b.1)))
            && pairs.into_iter().all(|(a, b)| a.0 == Some(b.0))
    }

    fn terms(&mut self, pairs: impl IntoIterator<Item = (TermId, NodeId)>) -> bool {
        self.push(pairs.into_iter().map(|(term, node)| Goal::Term(term, node)))
    }

    /// Leaves goals, of which the last is tried first. True, as nothing differs so far.
    fn push(&mut self, goals: impl IntoIterator<Item = Goal>) -> bool {
        self.goals.extend(goals);
        true
    }
}
