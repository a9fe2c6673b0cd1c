//! What the type of a theorem is, as a number that is the same in every program.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Node, NodeId, TextId, TheoremId};

use super::extract::translate;
use super::renumber::edit_node;
use super::{Entry, Fragment, Labels, Proof, SharedTypes};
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
            let (mut node, symbol) = (translate(graph, ty), |label| labels.symbol(label));
            edit_node(&mut node, &mut |child| child, &mut &symbol);
            let children = node
                .children()
                .map(|child| self.shared.each[&child])
                .collect();
            let own = self.of_node(node, children, graph.name(ty).map(symbol));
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
            digests.push(match entry {
                Entry::Own(node) => {
                    let node = links.resolve(node, |child| child, |text| text);
                    let children = node
                        .children()
                        .map(|child| digests[child.index()])
                        .collect();
                    self.of_node(node, children, proof.fragment.name(id))
                }
                Entry::Shared(link) => self.shared.each[&links.types[*link]],
            });
        }
        digests[proof.ty().index()]
    }

    /// The texts of `node` are symbols, and `parts` are the digests of its children.
    fn of_node(&self, mut node: Node, mut parts: Vec<Digest>, name: Option<TextId>) -> Digest {
        edit_node(&mut node, &mut |_| NodeId(0), &mut |text| {
            parts.push(self.symbols[text.index()]);
            TextId(0)
        });
        if let Node::Constant(constant) = &mut node {
            parts.push(self.claims[std::mem::replace(constant, TheoremId(0)).index()]);
        }
        parts.extend(name.map(|name| self.symbols[name.index()]));
        digest((node, parts))
    }
}
