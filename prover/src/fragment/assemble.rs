//! Merging the claims' fragments into one certificate, in source order, so that its bytes do not
//! depend on which thread proved what.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    Abbreviation, BinderName, Block, Certificate, Claim, ClaimKind, Hints, Node, NodeId, Statement,
    TextId, Theorem, TheoremId,
};
use subcert_language as source;
use subcert_language::{ClaimId, Expectation};

use super::extract::translate;
use super::nodes::Nodes;
use super::projection::projection;
use super::renumber::edit_blocks;
use super::texts::list_texts;
use super::{Entry, Fragment, Glossary, Labels, Proof, SharedTypes};
use crate::graph::Graph;
use crate::support::deeper;

/// A certificate under construction. Its texts are labels until it is finished.
pub struct Assembler<'e> {
    labels: &'e Labels<'e>,
    shared: Graph,
    nodes: Nodes,
    theorems: Vec<Theorem>,
    claims: Vec<Claim>,
    hints: Hints,
    by_shared: FxHashMap<NodeId, NodeId>,
    by_statement: FxHashMap<Statement, TheoremId>,
    by_claim: FxHashMap<ClaimId, TheoremId>,
}

impl<'e> Assembler<'e> {
    pub fn new(labels: &'e Labels<'e>, shared: &SharedTypes, expected_nodes: usize) -> Self {
        Self {
            labels,
            shared: shared.graph(),
            nodes: Nodes::with_capacity(expected_nodes),
            theorems: Vec::new(),
            claims: Vec::new(),
            hints: Hints::default(),
            by_shared: FxHashMap::default(),
            by_statement: FxHashMap::default(),
            by_claim: FxHashMap::default(),
        }
    }

    /// Adds all the fragment's nodes, and says where each went.
    pub fn add_fragment(&mut self, fragment: &Fragment) -> Vec<NodeId> {
        let mut placed = Vec::new();
        self.merge(fragment, fragment.table.entries.len(), &mut placed);
        placed
    }

    /// Adds the fragment's nodes up to `end`, after those that `placed` already locates.
    fn merge(&mut self, fragment: &Fragment, end: usize, placed: &mut Vec<NodeId>) {
        let Fragment { table, links } = fragment;
        let mut next_binder = (table.binders).partition_point(|node| node.index() < placed.len());
        for entry in &table.entries[placed.len()..end] {
            let mut name = None;
            if table.binders.get(next_binder) == Some(&NodeId(placed.len() as u32)) {
                name = Some(self.labels.rank(links.names[next_binder]));
                next_binder += 1;
            }
            let place = match *entry {
                Entry::Own(ref node) => {
                    let label = |symbol| self.labels.rank(symbol);
                    let node = links.resolve(node, |child| placed[child.index()], label);
                    let added = self.nodes.add(node);
                    self.named(added, name)
                }
                Entry::Constant(link) => {
                    // The table of a message has no theorems, so it numbers its constants by claim.
                    let claim = links.claim(link);
                    let theorem = self
                        .by_claim
                        .get(&claim)
                        .copied()
                        .unwrap_or(TheoremId(claim.0));
                    self.nodes.add(Node::Constant(theorem)).0
                }
                Entry::Shared(link) => self.add_shared(links.shared(link)),
            };
            placed.push(place);
        }
    }

    /// A binder keeps the name that it is first added with.
    #[inline(always)]
    fn named(&mut self, (node, is_new): (NodeId, bool), name: Option<TextId>) -> NodeId {
        if let Some(name) = name.filter(|_| is_new) {
            self.hints.binders.push(BinderName { node, name });
        }
        node
    }

    #[inline(never)]
    fn add_shared(&mut self, ty: NodeId) -> NodeId {
        if let Some(&known) = self.by_shared.get(&ty) {
            return known;
        }
        let mut node = translate(&self.shared, ty);
        deeper(|| node.edit(|child| self.add_shared(child), |label| label));
        let added = self.nodes.add(node);
        let place = self.named(added, self.shared.name(ty));
        self.by_shared.insert(ty, place);
        place
    }

    /// Lists a claim if one with its original has been added, and says whether it did.
    pub fn add_repeat(&mut self, claim: &source::Claim) -> bool {
        let known = self.by_claim.get(&claim.original).copied();
        known.map(|theorem| self.list(claim, theorem)).is_some()
    }

    /// Lists a proved claim. Its steps are moved, unless another copy of the proof has them.
    pub fn add_claim(&mut self, claim: &source::Claim, mut proof: Proof) {
        let blocks = Arc::get_mut(&mut proof.theorem).map(|it| std::mem::take(&mut it.blocks));
        let theorem = self.add_theorem(&proof, blocks);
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

    fn add_theorem(&mut self, proof: &Proof, blocks: Option<Vec<Block>>) -> TheoremId {
        let mut placed = Vec::with_capacity(proof.node_count());
        self.merge(&proof.fragment, proof.statement_nodes, &mut placed);
        let mut statement = proof.theorem.statement;
        statement.edit(|node| placed[node.index()]);
        if let Some(&known) = self.by_statement.get(&statement) {
            return known;
        }
        for lemma in &proof.lemmas {
            deeper(|| self.add_theorem(lemma, None));
        }
        if let Some(&known) = self.by_statement.get(&statement) {
            return known;
        }
        self.merge(&proof.fragment, proof.node_count(), &mut placed);
        let mut blocks = blocks.unwrap_or_else(|| proof.theorem.blocks.clone());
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
        let placed = self.add_fragment(&glossary.fragment);
        let texts =
            |names: &[source::Symbol]| names.iter().map(|&name| self.labels.of(name)).collect();
        let hints = glossary
            .entries
            .iter()
            .map(|&(abbreviation, body)| Abbreviation {
                name: self.labels.of(abbreviation.name),
                ordinals: texts(&abbreviation.ordinals),
                types: texts(&abbreviation.types),
                body: placed[body.index()],
                claims_before: listed_before(abbreviation.claims_before as usize),
            });
        self.hints.abbreviations.extend(hints);
    }

    pub fn finish(self) -> Certificate {
        self.finish_with(str::to_owned)
    }

    /// The same, with a way to copy each text.
    pub fn finish_with(self, copy: fn(&str) -> String) -> Certificate {
        let mut certificate = Certificate {
            texts: Vec::new(),
            nodes: self.nodes.all,
            theorems: self.theorems,
            claims: self.claims,
            hints: self.hints,
        };
        list_texts(&mut certificate, &self.nodes.labelled, self.labels, copy);
        certificate
    }
}
