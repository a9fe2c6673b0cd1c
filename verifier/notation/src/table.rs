//! What a printer reads: a certificate, and perhaps other names for what it holds.

use subcert_certificate::current::{Certificate, Hints, Node, NodeId, TextId};

/// Hints to use in place of a certificate's own, with the texts and nodes that only they need.
/// These are numbered on from the certificate's.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Supplement {
    pub texts: Vec<String>,
    pub nodes: Vec<Node>,
    pub hints: Hints,
}

impl Supplement {
    pub fn new(texts: Vec<String>, nodes: Vec<Node>, hints: Hints) -> Self {
        Self {
            texts,
            nodes,
            hints,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Table<'c> {
    pub(crate) certificate: &'c Certificate,
    pub(crate) hints: &'c Hints,
    more_texts: &'c [String],
    more_nodes: &'c [Node],
}

impl<'c> Table<'c> {
    pub(crate) fn new(certificate: &'c Certificate, supplement: Option<&'c Supplement>) -> Self {
        Self {
            certificate,
            hints: supplement.map_or(&certificate.hints, |more| &more.hints),
            more_texts: supplement.map_or(&[], |more| &more.texts),
            more_nodes: supplement.map_or(&[], |more| &more.nodes),
        }
    }

    pub(crate) fn node(&self, id: NodeId) -> Option<&'c Node> {
        among(&self.certificate.nodes, self.more_nodes, id.index())
    }

    pub(crate) fn text(&self, id: TextId) -> &'c str {
        among(&self.certificate.texts, self.more_texts, id.index()).map_or("", String::as_str)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.certificate.nodes.len() + self.more_nodes.len()
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &'c Node> + use<'c> {
        self.certificate.nodes.iter().chain(self.more_nodes)
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &'c str> + use<'c> {
        (self.certificate.texts.iter().chain(self.more_texts)).map(String::as_str)
    }
}

fn among<'c, T>(first: &'c [T], more: &'c [T], index: usize) -> Option<&'c T> {
    first.get(index).or_else(|| more.get(index - first.len()))
}
