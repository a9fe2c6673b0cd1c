//! The sizes of the terms of one command, which decide what a translation may repeat.

use rustc_hash::FxHashSet;

use crate::symbols::Symbols;
use crate::tree::{RawTerm, RawTermId, Tree};
use crate::{Symbol, limits};

/// Sizes count the nodes of a term without its annotations. Names are not resolved yet, so
/// digits always count as a numeral.
#[derive(Clone, Copy, Default)]
pub(super) struct Weight {
    /// With each match as it is written.
    pub written: u32,
    /// With each match translated.
    pub translated: u32,
    /// Whether it uses a name that the command binds with `rec` or `fix`.
    pub is_recursive: bool,
}

pub(super) struct Weights<'a> {
    symbols: &'a Symbols,
    first: usize,
    weights: Vec<Weight>,
    recursive: FxHashSet<Symbol>,
}

impl<'a> Weights<'a> {
    /// For the terms from `first` on, none of which is weighed yet.
    pub fn new(tree: &Tree, first: usize, symbols: &'a Symbols) -> Self {
        let mut recursive = FxHashSet::default();
        for (term, _) in &tree.terms[first..] {
            match term {
                RawTerm::Fix(binding, ..) => recursive.extend([binding.name]),
                RawTerm::Group(.., members) => {
                    recursive.extend(members.iter().map(|member| member.name.name))
                }
                _ => {}
            }
        }
        Self {
            symbols,
            first,
            weights: Vec::new(),
            recursive,
        }
    }

    pub fn get(&self, term: RawTermId) -> Weight {
        self.weights[term.0 as usize - self.first]
    }

    pub fn set(&mut self, term: RawTermId, weight: Weight) {
        let index = term.0 as usize - self.first;
        if self.weights.len() <= index {
            self.weights.resize(index + 1, Weight::default());
        }
        self.weights[index] = weight;
    }

    /// The weight of `nodes` nodes and these terms.
    pub fn sum(&self, nodes: u32, terms: impl IntoIterator<Item = RawTermId>) -> Weight {
        let own = Weight {
            written: nodes,
            translated: nodes,
            is_recursive: false,
        };
        let parts = terms.into_iter().map(|term| self.get(term));
        parts.fold(own, |sum, part| Weight {
            written: sum.written.saturating_add(part.written),
            translated: sum.translated.saturating_add(part.translated),
            is_recursive: sum.is_recursive || part.is_recursive,
        })
    }

    fn size_of_name(&self, name: Symbol) -> u32 {
        let value = self.symbols.text(name).parse::<u32>().ok();
        let value = value.filter(|&value| value <= limits::NUMERAL);
        value.map_or(1, |value| value + 2)
    }

    /// Weighs a term that is no match, and whose parts are weighed.
    pub fn weigh(&mut self, tree: &Tree, id: RawTermId) {
        use RawTerm::*;
        let weight = match tree.term(id).0 {
            Named(name) => Weight {
                is_recursive: self.recursive.contains(&name),
                ..self.sum(self.size_of_name(name), [])
            },
            Numeral(_) | Hidden(_) | Slot(_) | Print(_) | Abort | Equal => self.sum(1, []),
            Construct(_, None) => self.sum(2, []),
            Lambda(_, part)
            | Destructure(_, part)
            | Bind(.., part)
            | Project(part, _)
            | Construct(_, Some(part))
            | Fix(.., part) => self.sum(1, [part]),
            Apply(function, argument) => self.sum(1, [function, argument]),
            Hold(.., value, body) => self.sum(2, [value, body]),
            Record(ref fields) => self.sum(1, fields.iter().map(|field| field.1)),
            Case(scrutinee, ref branches, default) => {
                let branches = branches.iter().map(|branch| branch.1);
                self.sum(1, branches.chain([scrutinee]).chain(default))
            }
            Group(.., ref members) => self.sum(2, members.iter().map(|member| member.field)),
            Ascribe(inner, _) | SuchThat(.., inner) | Alias(_, inner) => self.get(inner),
            Open(_, inner) | Decreasing(.., inner) => self.get(inner),
            Match(..) | Translated(..) => unreachable!("a match is weighed when it is translated"),
        };
        self.set(id, weight);
    }
}
