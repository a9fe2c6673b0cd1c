//! The source's names for what a certificate holds. The certificate's own are its author's choice,
//! and may call a type `Nat` that the source does not.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    self as certified, Abbreviation, Binder, BinderName, Certificate, Field, Fixpoint, Hints, Node,
    NodeId, Statement, TextId,
};
use subcert_notation::Supplement;
use subcert_notation::current::Printer;
use subcert_syntax::{
    self as source, ClaimKind, Ordinal, OrdinalBase, Sort, Symbol, Term, TermId, Type, TypeId,
};

use crate::certified::Matching;

/// The source's abbreviations and names of variables, for a printer of the certificate's statements.
pub(crate) fn supplement(certificate: &Certificate, matching: Matching) -> Supplement {
    let mut translation = Translation::new(certificate, matching);
    translation.name_statements();
    let abbreviations = translation.abbreviations();
    // Only in inferred types are there variables that the source does not name.
    let own = certificate.hints.binders.iter().filter(|hint| {
        translation.is_stated.get(hint.node.index()) == Some(&true)
            && hint.name.index() < certificate.texts.len()
    });
    let mut binders = translation.binders;
    binders.extend(own);
    binders.sort_by_key(|hint| hint.node);
    binders.dedup_by_key(|hint| hint.node);
    Supplement {
        texts: translation.texts,
        nodes: translation.nodes,
        hints: Hints {
            binders,
            abbreviations,
        },
    }
}

/// A printer for a listing, which names the long types that it would repeat.
pub(crate) fn printer<'a>(
    certificate: &'a Certificate,
    supplement: Option<&'a Supplement>,
) -> Printer<'a> {
    let mut printer = Printer::supplemented(certificate, supplement);
    printer.options.share = true;
    printer
}

/// Whether the certificate gives the name of one of the source's types to another type.
pub fn contradicts(certificate: &Certificate, matching: Matching) -> bool {
    let theirs = histories(&certificate.hints.abbreviations);
    let ours = histories(&Translation::new(certificate, matching).abbreviations());
    let differs = |(name, history)| ours.get(name).is_some_and(|ours| ours != history);
    theirs.iter().any(differs)
}

/// By name: each body that it has in turn, and from which claim on. The first counts from the start.
fn histories(abbreviations: &[Abbreviation]) -> FxHashMap<TextId, Vec<(NodeId, u32)>> {
    let mut histories = FxHashMap::<_, Vec<_>>::default();
    for abbreviation in abbreviations {
        let history = histories.entry(abbreviation.name).or_default();
        match history.last() {
            None => history.push((abbreviation.body, 0)),
            Some(&(body, _)) if body == abbreviation.body => {}
            Some(_) => history.push((abbreviation.body, abbreviation.claims_before)),
        }
    }
    histories
}

/// The parts of the claims as they are printed, and of the abbreviations. Most nodes only
/// serve the proofs. Gives them as a list, and as a mark by node.
fn stated(certificate: &Certificate) -> (Vec<NodeId>, Vec<bool>) {
    let abbreviations = certificate.hints.abbreviations.iter();
    let mut pending: Vec<NodeId> = abbreviations.map(|hint| hint.body).collect();
    for claim in &certificate.claims {
        match (
            claim.kind,
            certificate.theorems[claim.theorem.index()].statement,
        ) {
            (certified::ClaimKind::Val(_), Statement::Typing { ty, .. }) => pending.push(ty),
            (_, statement) => pending.extend(statement.parts()),
        }
    }
    let (mut is_seen, mut stated) = (vec![false; certificate.nodes.len()], Vec::new());
    while let Some(id) = pending.pop() {
        if let Some(seen @ false) = is_seen.get_mut(id.index()) {
            *seen = true;
            stated.push(id);
            pending.extend(certificate.nodes[id.index()].children());
        }
    }
    (stated, is_seen)
}

/// Finds the source's types and terms among those that the certificate states, and numbers the
/// others on from its tables. What has a hole has no node.
struct Translation<'a> {
    certificate: &'a Certificate,
    matching: Matching<'a>,
    is_stated: Vec<bool>,
    /// By symbol, its place in the order of the texts. Those may be too long to compare in each type.
    ranks: Vec<u32>,
    /// The texts and nodes that were added.
    texts: Vec<String>,
    nodes: Vec<Node>,
    node_ids: FxHashMap<Cow<'a, Node>, NodeId>,
    text_ids: FxHashMap<Symbol, TextId>,
    types: FxHashMap<TypeId, Option<NodeId>>,
    terms: FxHashMap<TermId, Option<NodeId>>,
    /// A node goes by the first of its names.
    binders: Vec<BinderName>,
}

impl<'a> Translation<'a> {
    fn new(certificate: &'a Certificate, matching: Matching<'a>) -> Self {
        let (stated, is_stated) = stated(certificate);
        let entry = |id: NodeId| (Cow::Borrowed(&certificate.nodes[id.index()]), id);
        Self {
            certificate,
            matching,
            is_stated,
            ranks: matching.0.symbol_ranks(),
            texts: Vec::new(),
            nodes: Vec::new(),
            node_ids: stated.iter().copied().map(entry).collect(),
            text_ids: FxHashMap::default(),
            types: FxHashMap::with_capacity_and_hasher(stated.len(), Default::default()),
            terms: FxHashMap::default(),
            binders: Vec::new(),
        }
    }

    fn name_statements(&mut self) {
        let (program, matched) = self.matching;
        for pair in matched {
            match program.claim(pair.claim).kind {
                ClaimKind::Val { ty, .. } => ty.and_then(|ty| self.ty(ty)),
                ClaimKind::Check { left, right } => self.ty(left).and(self.ty(right)),
                ClaimKind::Eval { term } => self.term(term),
            };
        }
    }

    fn abbreviations(&mut self) -> Vec<Abbreviation> {
        let (program, matched) = self.matching;
        let translate = |written: &source::Abbreviation| {
            let before = matched.partition_point(|pair| pair.claim.0 < written.claims_before);
            Some(Abbreviation {
                name: self.text(written.name),
                ordinals: written
                    .ordinals
                    .iter()
                    .map(|&name| self.text(name))
                    .collect(),
                types: written.types.iter().map(|&name| self.text(name)).collect(),
                body: self.ty(written.body)?,
                claims_before: before as u32,
            })
        };
        program
            .abbreviations()
            .iter()
            .filter_map(translate)
            .collect()
    }

    fn text(&mut self, symbol: Symbol) -> TextId {
        *self.text_ids.entry(symbol).or_insert_with(|| {
            let text = self.matching.0.text(symbol);
            let known = (self.certificate.texts).binary_search_by(|other| other.as_str().cmp(text));
            let position = known.unwrap_or_else(|_| {
                self.texts.push(text.to_owned());
                self.certificate.texts.len() + self.texts.len() - 1
            });
            TextId(position as u32)
        })
    }

    fn add(&mut self, node: Node, variable: Option<Symbol>) -> NodeId {
        let id = self.node_ids.get(&node).copied().unwrap_or_else(|| {
            let id = NodeId((self.certificate.nodes.len() + self.nodes.len()) as u32);
            self.nodes.push(node.clone());
            self.node_ids.insert(Cow::Owned(node), id);
            id
        });
        if let Some(variable) = variable {
            let name = self.text(variable);
            self.binders.push(BinderName { node: id, name });
        }
        id
    }

    fn fields<T: Copy>(
        &mut self,
        fields: &[(Symbol, T)],
        part: fn(&mut Self, T) -> Option<NodeId>,
    ) -> Option<Vec<Field>> {
        let mut fields = fields.to_vec();
        fields.sort_by_key(|&(label, _)| self.ranks[label.index()]);
        let translate = |(label, inner)| Some((self.text(label), part(self, inner)?));
        fields.into_iter().map(translate).collect()
    }

    fn ty(&mut self, ty: TypeId) -> Option<NodeId> {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let node = deeper(|| self.new_type(ty));
        self.types.insert(ty, node);
        node
    }

    fn new_type(&mut self, ty: TypeId) -> Option<NodeId> {
        let binder = |sort| match sort {
            Sort::Type => Binder::Type,
            Sort::Ordinal => Binder::Ordinal,
        };
        let (node, variable) = match *self.matching.0.ty(ty) {
            Type::Var(index) => (Node::TypeVar(index), None),
            Type::Arrow(from, to) => (Node::Arrow(self.ty(from)?, self.ty(to)?), None),
            Type::Product {
                ref fields,
                extensible,
            } => {
                let fields = self.fields(fields, Self::ty)?;
                (Node::Product { fields, extensible }, None)
            }
            Type::Sum(ref cases) => (Node::Sum(self.fields(cases, Self::ty)?), None),
            Type::Forall(sort, name, body) => {
                (Node::Forall(binder(sort), self.ty(body)?), Some(name))
            }
            Type::Exists(sort, name, body) => {
                (Node::Exists(binder(sort), self.ty(body)?), Some(name))
            }
            Type::Recursive {
                fixpoint,
                size,
                name,
                body,
            } => {
                let fixpoint = match fixpoint {
                    source::Fixpoint::Mu => Fixpoint::Mu,
                    source::Fixpoint::Nu => Fixpoint::Nu,
                };
                let (size, body) = (self.ordinal(size)?, self.ty(body)?);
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
                let (subject, of) = (self.term(subject)?, self.ty(of)?);
                (Node::TypeWitness { subject, of }, None)
            }
            Type::Projection { .. } | Type::Local(_) | Type::Hole(_) => return None,
        };
        Some(self.add(node, variable))
    }

    fn ordinal(&mut self, ordinal: Ordinal) -> Option<NodeId> {
        let base = match ordinal.base {
            OrdinalBase::Infinity => self.add(Node::Infinity, None),
            OrdinalBase::Var(index) => self.add(Node::OrdinalVar(index), None),
            OrdinalBase::Local(_) | OrdinalBase::Hole(_) => return None,
        };
        Some((0..ordinal.offset).fold(base, |inner, _| self.add(Node::Successor(inner), None)))
    }

    fn term(&mut self, term: TermId) -> Option<NodeId> {
        if let Some(&known) = self.terms.get(&term) {
            return known;
        }
        let node = deeper(|| self.new_term(term));
        self.terms.insert(term, node);
        node
    }

    fn new_term(&mut self, term: TermId) -> Option<NodeId> {
        let (program, matched) = self.matching;
        let (node, variable) = match *program.term(term) {
            Term::Var(index) => (Node::Var(index), None),
            Term::Lambda { binding, body, .. } => {
                (Node::Lambda(self.term(body)?), Some(binding.name))
            }
            Term::Fix { binding, body, .. } => (Node::Fix(self.term(body)?), Some(binding.name)),
            Term::Apply(function, argument) => (
                Node::Apply(self.term(function)?, self.term(argument)?),
                None,
            ),
            Term::Record(ref fields) => (Node::Record(self.fields(fields, Self::term)?), None),
            Term::Project(record, label) => {
                (Node::Project(self.term(record)?, self.text(label)), None)
            }
            Term::Construct(label, payload) => {
                (Node::Construct(self.text(label), self.term(payload)?), None)
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let case = Node::Case {
                    scrutinee: self.term(scrutinee)?,
                    branches: self.fields(branches, Self::term)?,
                    default: match default {
                        Some(branch) => Some(self.term(branch)?),
                        None => None,
                    },
                };
                (case, None)
            }
            Term::Constant(claim) => {
                let position = matched
                    .binary_search_by_key(&claim, |pair| pair.claim)
                    .ok()?;
                (
                    Node::Constant(self.certificate.claims[position].theorem),
                    None,
                )
            }
            Term::Print(text) => (Node::Print(self.text(text)), None),
            Term::Abort => (Node::Abort, None),
            Term::Ascribe(inner, _) => return self.term(inner),
            Term::SuchThat(ref such_that) => return self.term(such_that.body),
        };
        Some(self.add(node, variable))
    }
}

/// Runs one level of a recursion whose depth the source decides.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}
