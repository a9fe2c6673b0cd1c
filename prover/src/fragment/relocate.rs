//! Carrying a proof over from one version of a program to another.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use subcert_certificate::{Node, NodeId, TextId, TheoremId};
use subcert_syntax::ClaimId;

use super::renumber::edit_node;
use super::{Fragment, Glossary, Proof};

/// Where each symbol and each claim of the old version is in the new one.
pub struct Relocation {
    pub symbols: Vec<Option<TextId>>,
    pub claims: Vec<Option<ClaimId>>,
}

impl Fragment {
    fn edit(
        &mut self,
        text: &mut impl FnMut(TextId) -> TextId,
        mut claim: impl FnMut(ClaimId) -> ClaimId,
    ) {
        for node in &mut self.nodes {
            match node {
                Node::Constant(constant) => constant.0 = claim(ClaimId(constant.0)).0,
                _ => edit_node(node, &mut |child| child, text),
            }
        }
        for binder in &mut self.names {
            binder.name = text(binder.name);
        }
    }
}

impl Proof {
    /// The definitions that it mentions, apart from those that only its lemmas do.
    pub fn constants(&self) -> impl Iterator<Item = ClaimId> {
        self.fragment.nodes.iter().filter_map(|node| match node {
            Node::Constant(constant) => Some(ClaimId(constant.0)),
            _ => None,
        })
    }

    pub fn lemmas(&self) -> &[Arc<Proof>] {
        &self.lemmas
    }

    /// Whether both are about one term. A term is always copied first, and in the same order.
    pub fn has_term_of(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|proof| {
            let [term, _] = proof.theorem.statement.parts();
            &proof.fragment.nodes[..=term.index()]
        });
        own == other
    }

    /// Makes it a proof of the new version, with these lemmas. If that lacks something that it
    /// mentions, nothing changes and the answer is false.
    pub fn relocate(&mut self, to: &Relocation, lemmas: Vec<Arc<Proof>>) -> bool {
        let mut is_whole = self
            .constants()
            .all(|claim| to.claims[claim.index()].is_some());
        let mut check = |text: TextId| {
            is_whole &= to.symbols[text.index()].is_some();
            text
        };
        self.fragment.edit(&mut check, |claim| claim);
        if is_whole {
            self.fragment.edit(
                &mut |text| to.symbols[text.index()].unwrap_or(text),
                |claim| to.claims[claim.index()].unwrap_or(claim),
            );
            self.lemmas = lemmas;
        }
        is_whole
    }

    /// A digest of the theorem's type, given those of the program's symbols and claims.
    pub fn type_digest(&self, symbols: &[u64], claims: &[u64]) -> u64 {
        let mut digests: Vec<u64> = Vec::with_capacity(self.statement_nodes);
        let mut names = self.fragment.names.iter().peekable();
        for node in &self.fragment.nodes[..self.statement_nodes] {
            let (mut shape, mut children, mut texts) = (node.clone(), Vec::new(), Vec::new());
            edit_node(
                &mut shape,
                &mut |child| {
                    children.push(digests[child.index()]);
                    NodeId(0)
                },
                &mut |text| {
                    texts.push(symbols[text.index()]);
                    TextId(0)
                },
            );
            if let Node::Constant(constant) = &mut shape {
                children.push(claims[std::mem::replace(constant, TheoremId(0)).index()]);
            }
            let name = names.next_if(|name| name.node.index() == digests.len());
            texts.extend(name.map(|name| symbols[name.name.index()]));
            let mut hasher = DefaultHasher::new();
            (shape, children, texts).hash(&mut hasher);
            digests.push(hasher.finish());
        }
        digests[self.ty().index()]
    }
}

impl Glossary<'_> {
    /// Drops the definitions that mention a claim that is not `kept`.
    pub fn retain(&mut self, kept: impl Fn(ClaimId) -> bool) {
        let mut places: Vec<Option<NodeId>> = Vec::new();
        let mut count = 0;
        self.fragment.nodes.retain_mut(|node| {
            let is_kept = match *node {
                Node::Constant(constant) => kept(ClaimId(constant.0)),
                _ => node.children().all(|child| places[child.index()].is_some()),
            };
            edit_node(
                node,
                &mut |child| places[child.index()].unwrap_or(child),
                &mut |text| text,
            );
            places.push(is_kept.then_some(NodeId(count)));
            count += u32::from(is_kept);
            is_kept
        });
        let follow = |node: &mut NodeId| places[node.index()].map(|place| *node = place).is_some();
        self.fragment
            .names
            .retain_mut(|name| follow(&mut name.node));
        self.entries.retain_mut(|entry| follow(&mut entry.1));
    }
}
