//! What the type of a theorem is, as a number that is the same in every program.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Node, NodeId, TextId};

use super::extract::translate;
use super::{Entry, Fragment, Labels, Proof, SharedTypes, SymbolId};
use crate::support::{Digest, digest};

pub struct TypeDigests<'d> {
    /// Those of the program's symbols and claims.
    pub symbols: &'d [Digest],
    pub claims: &'d [Digest],
    pub shared: &'d mut SharedDigests,
}

/// Those of the shared types so far.
#[derive(Default)]
pub struct SharedDigests {
    each: FxHashMap<NodeId, Digest>,
    /// Of them all, in their order.
    pub whole: Digest,
}

impl TypeDigests<'_> {
    /// Catches up with the shared types.
    pub fn add_shared(&mut self, shared: &SharedTypes, labels: &Labels) {
        let mut graph = None;
        for ty in shared.after(self.shared.each.len()) {
            let graph = graph.get_or_insert_with(|| shared.graph());
            let (mut node, mut texts) = (translate(graph, ty), Vec::new());
            let children = Vec::from_iter(node.children().map(|child| self.shared.each[&child]));
            node.edit(
                |_| NodeId(0),
                |label| blank(&mut texts, labels.symbol(label)),
            );
            let name = graph.name(ty).map(|name| labels.symbol(name));
            let own = self.of_node(node, children, texts, name);
            self.shared.each.insert(ty, own);
            self.shared.whole = digest((self.shared.whole, own));
        }
    }

    pub fn of(&self, proof: &Proof) -> Digest {
        let Fragment { table, links } = &proof.fragment;
        let (entries, mut digests) = (
            &table.entries[..proof.statement_nodes],
            Vec::<Digest>::new(),
        );
        for (entry, id) in entries.iter().zip((0..).map(NodeId)) {
            digests.push(match *entry {
                Entry::Own(ref node) => {
                    let mut texts = Vec::new();
                    let children = Vec::from_iter(node.children().map(|it| digests[it.index()]));
                    let node = links.resolve(node, |_| NodeId(0), |it| blank(&mut texts, it));
                    self.of_node(node, children, texts, proof.fragment.name(id))
                }
                Entry::Constant(link) => self.claims[links.claim(link).index()],
                Entry::Shared(link) => self.shared.each[&links.shared(link)],
            });
        }
        digests[proof.ty().index()]
    }

    /// The digest of a node whose children and texts are given apart, and blank in it.
    fn of_node(
        &self,
        node: Node,
        children: Vec<Digest>,
        texts: Vec<SymbolId>,
        name: Option<SymbolId>,
    ) -> Digest {
        let texts = texts.into_iter().chain(name);
        digest((
            node,
            children,
            Vec::from_iter(texts.map(|it| self.symbols[it.index()])),
        ))
    }
}

/// Takes note of a symbol, and gives the text that stands for any.
fn blank(noted: &mut Vec<SymbolId>, symbol: SymbolId) -> TextId {
    noted.push(symbol);
    TextId(0)
}
