//! Merging the claims' fragments into one certificate, in source order, so that its bytes do not
//! depend on which thread proved what.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::{
    Abbreviation, BinderName, Certificate, Claim, ClaimKind, Hints, Node, NodeId, Statement,
    TextId, Theorem, TheoremId,
};
use subcert_syntax as source;
use subcert_syntax::{ClaimId, Expectation};

use super::projection::projection;
use super::renumber::{edit_blocks, edit_node, edit_statement};
use super::{Fragment, Glossary, Labels, Proof};
use crate::support::deeper;

/// A certificate under construction. Its texts are ranks until the unused ones are dropped.
pub struct Assembler<'e> {
    labels: &'e Labels<'e>,
    nodes: IndexSet<Node, FxBuildHasher>,
    theorems: Vec<Theorem>,
    claims: Vec<Claim>,
    hints: Hints,
    by_statement: FxHashMap<Statement, TheoremId>,
    by_claim: FxHashMap<ClaimId, TheoremId>,
}

impl<'e> Assembler<'e> {
    pub fn new(labels: &'e Labels<'e>, expected_nodes: usize) -> Self {
        Self {
            labels,
            nodes: IndexSet::with_capacity_and_hasher(expected_nodes, FxBuildHasher),
            theorems: Vec::new(),
            claims: Vec::new(),
            hints: Hints::default(),
            by_statement: FxHashMap::default(),
            by_claim: FxHashMap::default(),
        }
    }

    /// Adds all the fragment's nodes, and says where each went.
    pub fn add_fragment(&mut self, fragment: &Fragment) -> Vec<NodeId> {
        let mut placed = Vec::new();
        self.merge(fragment, fragment.nodes.len(), &mut placed);
        placed
    }

    /// Adds the fragment's nodes up to `end`, after those that `placed` already locates.
    fn merge(&mut self, fragment: &Fragment, end: usize, placed: &mut Vec<NodeId>) {
        let labels = self.labels;
        let first_name = fragment
            .names
            .partition_point(|name| name.node.index() < placed.len());
        let mut names = fragment.names[first_name..].iter().peekable();
        for node in &fragment.nodes[placed.len()..end] {
            let mut node = node.clone();
            edit_node(
                &mut node,
                &mut |child| placed[child.index()],
                &mut |symbol| labels.rank(symbol),
            );
            if let Node::Constant(theorem) = &mut node {
                *theorem = self
                    .by_claim
                    .get(&ClaimId(theorem.0))
                    .copied()
                    .unwrap_or(*theorem);
            }
            let (position, is_new) = self.nodes.insert_full(node);
            let node = NodeId(position as u32);
            if let Some(name) = names
                .next_if(|name| name.node.index() == placed.len())
                .filter(|_| is_new)
            {
                self.hints.binders.push(BinderName {
                    node,
                    name: labels.rank(name.name),
                });
            }
            placed.push(node);
        }
    }

    /// Lists a proved claim.
    pub fn add_claim(&mut self, claim: &source::Claim, proof: &Proof) {
        let theorem = self
            .by_claim
            .get(&claim.original)
            .copied()
            .unwrap_or_else(|| self.add_theorem(proof));
        self.list(claim, theorem);
    }

    /// Lists a member of a group that has been added. It costs the same however large the group is.
    pub fn add_member(&mut self, claim: &source::Claim, group: ClaimId, label: source::Symbol) {
        let group = self.by_claim[&group];
        let theorem = projection(
            &mut self.nodes,
            (group, &self.theorems[group.index()]),
            self.labels.of(label),
        );
        let known = self.by_statement.get(&theorem.statement).copied();
        let theorem = known.unwrap_or_else(|| self.push_theorem(theorem));
        self.list(claim, theorem);
    }

    fn list(&mut self, claim: &source::Claim, theorem: TheoremId) {
        self.by_claim.insert(claim.original, theorem);
        let kind = match claim.kind {
            source::ClaimKind::Val { name, .. } => ClaimKind::Val(self.labels.of(name)),
            source::ClaimKind::Check { .. } => ClaimKind::Check,
            source::ClaimKind::Eval { .. } => ClaimKind::Eval,
        };
        self.claims.push(Claim {
            kind,
            optional: claim.expectation == Expectation::Either,
            theorem,
        });
    }

    fn add_theorem(&mut self, proof: &Proof) -> TheoremId {
        let mut placed = Vec::with_capacity(proof.fragment.nodes.len());
        self.merge(&proof.fragment, proof.statement_nodes, &mut placed);
        let mut statement = proof.theorem.statement;
        edit_statement(&mut statement, &mut |node| placed[node.index()]);
        if let Some(&known) = self.by_statement.get(&statement) {
            return known;
        }
        for lemma in &proof.lemmas {
            deeper(|| self.add_theorem(lemma));
        }
        if let Some(&known) = self.by_statement.get(&statement) {
            return known;
        }
        self.merge(&proof.fragment, proof.fragment.nodes.len(), &mut placed);
        let mut blocks = proof.theorem.blocks.clone();
        edit_blocks(&mut blocks, &mut |node| placed[node.index()]);
        self.push_theorem(Theorem { statement, blocks })
    }

    fn push_theorem(&mut self, theorem: Theorem) -> TheoremId {
        let id = TheoremId(self.theorems.len() as u32);
        self.by_statement.insert(theorem.statement, id);
        self.theorems.push(theorem);
        id
    }

    /// Adds hints for the source's type definitions. `listed_before` counts, for a position among
    /// the program's claims, the certificate's claims before it.
    pub fn add_abbreviations(&mut self, glossary: &Glossary, listed_before: impl Fn(usize) -> u32) {
        let labels = self.labels;
        let placed = self.add_fragment(&glossary.fragment);
        let ranks = |names: &[source::Symbol]| names.iter().map(|&name| labels.of(name)).collect();
        let hints = glossary
            .entries
            .iter()
            .map(|&(abbreviation, body)| Abbreviation {
                name: labels.of(abbreviation.name),
                ordinals: ranks(&abbreviation.ordinals),
                types: ranks(&abbreviation.types),
                body: placed[body.index()],
                claims_before: listed_before(abbreviation.claims_before as usize),
            });
        self.hints.abbreviations.extend(hints);
    }

    pub fn finish(self) -> Certificate {
        let mut certificate = Certificate {
            texts: Vec::new(),
            nodes: self.nodes.into_iter().collect(),
            theorems: self.theorems,
            claims: self.claims,
            hints: self.hints,
        };
        let mut used = FxHashMap::default();
        edit_texts(&mut certificate, &mut |rank| {
            *used.entry(rank).or_insert(rank)
        });
        let mut ranks: Vec<TextId> = used.keys().copied().collect();
        ranks.sort_unstable();
        used.extend(ranks.iter().copied().zip((0..).map(TextId)));
        edit_texts(&mut certificate, &mut |rank| used[&rank]);
        certificate.texts = ranks
            .into_iter()
            .map(|rank| self.labels.text(rank).to_owned())
            .collect();
        certificate
    }
}

fn edit_texts(certificate: &mut Certificate, text: &mut impl FnMut(TextId) -> TextId) {
    certificate
        .nodes
        .iter_mut()
        .for_each(|node| edit_node(node, &mut |child| child, text));
    let claims = certificate
        .claims
        .iter_mut()
        .filter_map(|claim| match &mut claim.kind {
            ClaimKind::Val(name) => Some(name),
            ClaimKind::Check | ClaimKind::Eval => None,
        });
    let binders = certificate
        .hints
        .binders
        .iter_mut()
        .map(|binder| &mut binder.name);
    let abbreviations = certificate.hints.abbreviations.iter_mut();
    let abbreviations = abbreviations.flat_map(|hint| {
        [&mut hint.name]
            .into_iter()
            .chain(&mut hint.ordinals)
            .chain(&mut hint.types)
    });
    claims
        .chain(binders)
        .chain(abbreviations)
        .for_each(|name| *name = text(*name));
}
