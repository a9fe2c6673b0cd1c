//! Phrases cut at their names, which the page makes links of.

use rustc_hash::FxHashMap;
use serde::Serialize;
use subcert_notation::{Mention, Named};

use crate::derivation::Derivation;
use crate::glossary::Glossary;

/// Where a name is defined: among the proof's witnesses, the page's [`Types`], or the claims.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Place {
    Witness(usize),
    Type(usize),
    Claim(usize),
}

impl Place {
    /// That of a name which means the same in every proof.
    fn on_page(glossary: &Glossary, text: &str, mention: &Mention) -> Option<Self> {
        match mention.target {
            Named::Claim(position) => Some(Self::Claim(position)),
            _ => glossary.number(text, mention).map(Self::Type),
        }
    }
}

/// Text, or a name.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Part<T, N> {
    Text(T),
    Name(N),
}

/// A part of a proof's phrase. A name is a position in [`Names::all`].
pub(super) type Piece<'a> = Part<&'a str, usize>;

fn split<'a, T: From<&'a str>, N>(
    text: &'a str,
    mentions: &[Mention],
    mut name: impl FnMut(&'a str, &Mention) -> N,
) -> Vec<Part<T, N>> {
    let plain = |text: &'a str| (!text.is_empty()).then(|| Part::Text(text.into()));
    let mut parts = Vec::with_capacity(2 * mentions.len() + 1);
    let mut done = 0;
    for mention in mentions {
        parts.extend(plain(&text[done..mention.bytes.start]));
        parts.push(Part::Name(name(&text[mention.bytes.clone()], mention)));
        done = mention.bytes.end;
    }
    parts.extend(plain(&text[done..]));
    parts
}

/// A name as it is written, and where it is defined.
type Link<T> = (T, Option<Place>);

/// The definitions of the whole page, each after those that it uses.
#[derive(Default, Serialize)]
pub(super) struct Types(Vec<Vec<Part<String, Link<String>>>>);

impl Types {
    /// Adds those that came with the latest proof.
    pub(super) fn extend(&mut self, derivation: &Derivation, glossary: &Glossary) {
        self.0.extend(derivation.abbreviations.iter().map(|one| {
            split(&one.text, &one.mentions, |name, mention| {
                (
                    name.to_owned(),
                    Place::on_page(glossary, &one.text, mention),
                )
            })
        }));
    }
}

/// The names in one proof.
pub(super) struct Names<'a> {
    glossary: &'a Glossary,
    witnesses: FxHashMap<Named, Place>,
    numbers: FxHashMap<(&'a str, Named), usize>,
    pub(super) all: Vec<Link<&'a str>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(derivation: &Derivation, glossary: &'a Glossary) -> Self {
        let witnesses = derivation.witnesses.iter().map(|witness| witness.target);
        Self {
            glossary,
            witnesses: witnesses.zip((0..).map(Place::Witness)).collect(),
            numbers: FxHashMap::default(),
            all: Vec::new(),
        }
    }

    pub(super) fn split(&mut self, text: &'a str, mentions: &[Mention]) -> Vec<Piece<'a>> {
        split(text, mentions, |name, mention| {
            *self
                .numbers
                .entry((name, mention.target))
                .or_insert_with(|| {
                    let witness = self.witnesses.get(&mention.target).copied();
                    let place = witness.or_else(|| Place::on_page(self.glossary, text, mention));
                    self.all.push((name, place));
                    self.all.len() - 1
                })
        })
    }
}
