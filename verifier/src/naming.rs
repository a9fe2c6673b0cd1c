//! The source's names for what a certificate holds. The certificate's own are its author's choice,
//! and may call a type `Nat` that the source does not.

mod lower;

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    self as certified, Abbreviation, BinderName, Certificate, Hints, Node, NodeId, Statement,
    TextId, TheoremId,
};
use subcert_language::{self as source, ClaimId, ClaimKind, Program, Symbol, TermId, TypeId};
use subcert_notation::Supplement;
use subcert_notation::current::Printer;
use subcert_syntax::Queries;

use crate::certified::Matching;

pub use lower::{Lower, Open};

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
    let hints = Hints {
        binders,
        abbreviations,
    };
    Supplement::new(translation.texts, translation.nodes, hints)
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
    types: FxHashMap<TypeId, Result<NodeId, Unstated>>,
    terms: FxHashMap<TermId, Result<NodeId, Unstated>>,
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
                ClaimKind::Val { ty, .. } => ty.and_then(|ty| self.ty(ty).ok()),
                ClaimKind::Check { left, right } => self.ty(left).and(self.ty(right)).ok(),
                ClaimKind::Eval { term } => self.term(term).ok(),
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
                body: self.ty(written.body).ok()?,
                claims_before: before as u32,
            })
        };
        program
            .abbreviations()
            .iter()
            .filter_map(translate)
            .collect()
    }
}

/// It has a hole, or a constant that the certificate lacks.
#[derive(Clone, Copy)]
struct Unstated;

impl<'a> Lower<'a> for Translation<'a> {
    type Gap = Unstated;

    fn program(&self) -> &'a Program {
        self.matching.0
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

    fn arrange<T>(&self, fields: &mut [(Symbol, T)]) {
        fields.sort_by_key(|(label, _)| self.ranks[label.index()]);
    }

    fn constant(&self, claim: ClaimId) -> Result<TheoremId, Unstated> {
        let position = (self.matching.1).binary_search_by_key(&claim, |pair| pair.claim);
        Ok(self.certificate.claims[position.or(Err(Unstated))?].theorem)
    }

    fn open(&mut self, _: Open) -> Result<NodeId, Unstated> {
        Err(Unstated)
    }

    fn ty(&mut self, ty: TypeId) -> Result<NodeId, Unstated> {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let node = deeper(|| self.lower_type(ty));
        self.types.insert(ty, node);
        node
    }

    fn term(&mut self, term: TermId) -> Result<NodeId, Unstated> {
        if let Some(&known) = self.terms.get(&term) {
            return known;
        }
        let node = deeper(|| self.lower_term(term));
        self.terms.insert(term, node);
        node
    }
}

/// Runs one level of a recursion whose depth the source decides.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}
