//! Carrying a proof over from one program to another.

use std::sync::Arc;

use subcert_certificate::current::{NodeId, TextId};
use subcert_language::ClaimId;

use super::{Entry, Fragment, Glossary, Links, Proof, SymbolId, TypeFacts};

/// Where the things of an old program are in a new one.
pub trait Relocation {
    fn symbol(&self, old: SymbolId) -> Option<SymbolId>;
    fn claim(&self, old: ClaimId) -> Option<ClaimId>;
    fn shared_type(&mut self, old: NodeId) -> Option<NodeId>;
}

fn moved<T: Copy>(old: &[T], mut new: impl FnMut(T) -> Option<T>) -> Option<Vec<T>> {
    let mut all = Vec::with_capacity(old.len());
    for &one in old {
        all.push(new(one)?);
    }
    Some(all)
}

impl Proof {
    /// The definitions that it mentions, apart from those that only its lemmas do.
    pub fn constants(&self) -> impl Iterator<Item = ClaimId> {
        self.fragment.links.claims.iter().copied()
    }

    /// Likewise its labels and the names of its binders, with repeats.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        let links = &self.fragment.links;
        links.texts.iter().chain(&links.names).copied()
    }

    pub fn lemmas(&self) -> &[Arc<Proof>] {
        &self.lemmas
    }

    /// Whether both are about one term. A term is always copied first, and in the same order.
    pub fn has_term_of(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|proof| {
            let ([term, _], Fragment { table, links }) =
                (proof.theorem.statement.parts(), &proof.fragment);
            table.entries[..=term.index()]
                .iter()
                .map(|entry| match *entry {
                    Entry::Own(ref node) => {
                        let node = links.resolve(node, |child| child, |symbol| TextId(symbol.0));
                        (Some(node), None)
                    }
                    Entry::Constant(link) => (None, Some(links.claim(link))),
                    Entry::Shared(_) => (None, None),
                })
        });
        own.eq(other)
    }

    /// The same proof in a new program, with these lemmas, unless something that it mentions is
    /// not there.
    pub fn relocated(&self, to: &mut impl Relocation, lemmas: Vec<Arc<Proof>>) -> Option<Self> {
        let Fragment { table, links } = &self.fragment;
        let links = Links {
            claims: moved(&links.claims, |claim| to.claim(claim))?,
            texts: moved(&links.texts, |text| to.symbol(text))?,
            names: moved(&links.names, |name| to.symbol(name))?,
            types: moved(&links.types, |ty| to.shared_type(ty))?,
        };
        Some(Self {
            fragment: Fragment {
                table: Arc::clone(table),
                links,
            },
            theorem: Arc::clone(&self.theorem),
            ty: TypeFacts {
                shared: None,
                ..self.ty
            },
            lemmas,
            ..*self
        })
    }
}

impl Glossary<'_> {
    /// Drops the definitions that mention a claim that is not `kept`.
    pub fn retain(&mut self, kept: impl Fn(ClaimId) -> bool) {
        let (table, links) = (
            Arc::make_mut(&mut self.fragment.table),
            &mut self.fragment.links,
        );
        let mut places: Vec<Option<NodeId>> = Vec::new();
        let mut count = 0;
        table.entries.retain_mut(|entry| {
            let mut is_kept = true;
            match entry {
                Entry::Constant(link) => is_kept = kept(links.claim(*link)),
                Entry::Own(node) => {
                    is_kept = node.children().all(|child| places[child.index()].is_some());
                    node.edit(|child| places[child.index()].unwrap_or(child));
                }
                Entry::Shared(_) => {}
            }
            places.push(is_kept.then_some(NodeId(count)));
            count += u32::from(is_kept);
            is_kept
        });
        let named = table.binders.iter().zip(&links.names);
        (table.binders, links.names) = named
            .filter_map(|(binder, &name)| Some((places[binder.index()]?, name)))
            .unzip();
        self.entries.retain_mut(|entry| {
            places[entry.1.index()]
                .map(|place| entry.1 = place)
                .is_some()
        });
    }
}
