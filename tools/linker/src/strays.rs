//! Makes each proof rest only on the definitions that its statement reaches.
//!
//! An annotation with `x.X` puts the constant `x` into a proof, although the statement may lack it.
//! Equal claims of two modules share one proof, so a module would need a definition that its source
//! knows nothing of. Such a *stray* constant only names an abstract type, and `{}` does that as well.

use foldhash::HashSet;
use subcert_certificate::current::{Certificate, Judgment, Node, NodeId, Theorem};

use crate::split::named_in_proof;
use crate::tables::{Copier, Tables};

/// The same theorems and claims, with `{}` for each stray constant. `whole` is well formed.
pub fn without_strays(whole: Certificate) -> Option<Certificate> {
    let finder = Finder::new(&whole);
    let strays = Vec::from_iter(whole.theorems.iter().map(|it| finder.strays(it)));
    if strays.iter().all(HashSet::is_empty) {
        return Some(whole);
    }
    let (mut copier, mut to) = (Copier::new(&whole), Tables::default());
    copier.all(&mut to)?;
    let (mut theorems, unit) = (copier.theorems, to.node(Node::Record(Vec::new())));
    for (at, strays) in strays.iter().enumerate().filter(|it| !it.1.is_empty()) {
        let mut copier = Copier::new(&whole);
        copier.theorems = theorems;
        strays.iter().for_each(|&it| copier.replace(it, unit));
        to.theorems[at] = copier.theorem(&whole.theorems[at], &mut to)?;
        theorems = copier.theorems;
    }
    Some(to.finish())
}

struct Finder<'a> {
    whole: &'a Certificate,
    /// By node.
    holds_constant: Vec<bool>,
}

impl<'a> Finder<'a> {
    fn new(whole: &'a Certificate) -> Self {
        let mut holds_constant: Vec<bool> = Vec::with_capacity(whole.nodes.len());
        for node in &whole.nodes {
            let below = node.children().any(|child| holds_constant[child.index()]);
            holds_constant.push(below || matches!(node, Node::Constant(_)));
        }
        Self {
            whole,
            holds_constant,
        }
    }

    /// The constants of a proof that no step types, and that its statement does not reach.
    fn strays(&self, theorem: &Theorem) -> HashSet<NodeId> {
        let mentioned = named_in_proof(theorem);
        let mut strays = HashSet::from_iter(self.constants(mentioned, &mut HashSet::default()));
        for step in theorem.blocks.iter().flat_map(|block| &block.steps) {
            if let Judgment::Typing { term, .. } = step.judgment {
                strays.remove(&term);
            }
        }
        let (mut level, mut seen) = (Vec::from(theorem.statement.parts()), HashSet::default());
        while !strays.is_empty() && !level.is_empty() {
            for constant in self.constants(std::mem::take(&mut level), &mut seen) {
                strays.remove(&constant);
                if let Node::Constant(named) = self.whole.nodes[constant.index()] {
                    level.extend(self.whole.theorems[named.index()].statement.parts());
                }
            }
        }
        strays
    }

    /// Those at or below the `pending` nodes, short of the nodes that have been `seen`.
    fn constants(&self, mut pending: Vec<NodeId>, seen: &mut HashSet<NodeId>) -> Vec<NodeId> {
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            match &self.whole.nodes[id.index()] {
                _ if !self.holds_constant[id.index()] || !seen.insert(id) => {}
                Node::Constant(_) => found.push(id),
                node => pending.extend(node.children()),
            }
        }
        found
    }
}
