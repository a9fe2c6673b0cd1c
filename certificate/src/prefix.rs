//! Certificates that start alike, as those of sources that include the same library do.

use crate::{Certificate, Field, Node, TextId};

impl Certificate {
    /// Its first nodes and theorems, with no claim.
    #[doc(hidden)]
    pub fn prefix(&self, nodes: usize, theorems: usize) -> Option<Self> {
        Some(Self {
            texts: self.texts.clone(),
            nodes: self.nodes.get(..nodes)?.to_vec(),
            theorems: self.theorems.get(..theorems)?.to_vec(),
            ..Self::default()
        })
    }

    /// Whether all the nodes and theorems of `prefix` are its first ones. Their texts are compared
    /// by what they spell, since the two tables may number them differently.
    #[doc(hidden)]
    pub fn starts_with(&self, prefix: &Self) -> bool {
        // Both tables should be sorted. If one is not, a text is missed, but never mistaken.
        let mut own = self.texts.iter().enumerate().peekable();
        let place = |text: &String| {
            while own.next_if(|(_, own)| *own < text).is_some() {}
            Some(own.next_if(|(_, own)| *own == text)?.0)
        };
        let places: Vec<Option<usize>> = prefix.texts.iter().map(place).collect();
        let is_same_text = |a: TextId, b: TextId| places.get(a.index()) == Some(&Some(b.index()));
        let mut pairs = prefix.nodes.iter().zip(&self.nodes);
        self.theorems.starts_with(&prefix.theorems)
            && prefix.nodes.len() <= self.nodes.len()
            && pairs.all(|(a, b)| is_same_node(a, b, is_same_text))
    }
}

fn is_same_node(a: &Node, b: &Node, is_same_text: impl Fn(TextId, TextId) -> bool) -> bool {
    use Node::*;
    let is_same_field = |a: Field, b: Field| is_same_text(a.0, b.0) && a.1 == b.1;
    let are_same_fields = |a: &[Field], b: &[Field]| {
        a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| is_same_field(a, b))
    };
    match (a, b) {
        _ if !a.has_texts() => a == b,
        (&Print(l), &Print(m)) => is_same_text(l, m),
        (&Project(t, l), &Project(u, m)) | (&Construct(l, t), &Construct(m, u)) => {
            is_same_field((l, t), (m, u))
        }
        (Record(x), Record(y)) | (Sum(x), Sum(y)) => are_same_fields(x, y),
        (
            Product { fields, extensible },
            Product {
                fields: y,
                extensible: e,
            },
        ) => extensible == e && are_same_fields(fields, y),
        (
            Case {
                scrutinee,
                branches,
                default,
            },
            Case {
                scrutinee: s,
                branches: y,
                default: d,
            },
        ) => (scrutinee, default) == (s, d) && are_same_fields(branches, y),
        _ => false,
    }
}
