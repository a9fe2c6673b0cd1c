//! The types that a drawing has defined so far. Each is defined once, with the first proof that
//! uses it: a type may use any number of others, and so may every proof.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_notation::{Definition, Mention, Named};

#[derive(Clone, Copy)]
struct Entry {
    /// Among the definitions of the drawing.
    number: usize,
    /// The position in [`Glossary::homes`] of the proof that it came with.
    home: usize,
}

#[derive(Default)]
pub(crate) struct Glossary {
    /// A printer uses a name only in the sense in which it was last defined.
    by_name: FxHashMap<String, Entry>,
    count: usize,
    /// The address of each proof so far.
    homes: Vec<String>,
}

/// Types that came with an earlier proof.
pub(crate) struct Reference {
    pub(crate) names: Vec<String>,
    /// The address of that proof.
    pub(crate) home: String,
}

impl Glossary {
    /// Takes in the definitions that come with the next proof.
    pub(crate) fn add(&mut self, address: &str, definitions: &[Definition]) {
        let home = self.homes.len();
        self.homes.push(address.to_owned());
        for (number, definition) in (self.count..).zip(definitions) {
            let name = &definition.text[definition.mentions[0].bytes.clone()];
            self.by_name.insert(name.to_owned(), Entry { number, home });
        }
        self.count += definitions.len();
    }

    fn entry(&self, text: &str, mention: &Mention) -> Option<Entry> {
        match mention.target {
            Named::Claim(_) => None,
            _ => self.by_name.get(&text[mention.bytes.clone()]).copied(),
        }
    }

    /// The number of the definition that a name in `text` refers to, if it is that of a type.
    pub(crate) fn number(&self, text: &str, mention: &Mention) -> Option<usize> {
        Some(self.entry(text, mention)?.number)
    }

    /// Where the types are defined that these phrases of the latest proof take from earlier ones.
    pub(crate) fn references<'a>(
        &self,
        phrases: impl Iterator<Item = (&'a str, &'a [Mention])>,
    ) -> Vec<Reference> {
        let mut by_home: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        let mut seen = FxHashSet::default();
        for (text, mentions) in phrases {
            for mention in mentions {
                if let Some(Entry { number, home }) = self.entry(text, mention)
                    && home + 1 < self.homes.len()
                    && seen.insert(number)
                {
                    let name = text[mention.bytes.clone()].to_owned();
                    by_home.entry(home).or_default().push(name);
                }
            }
        }
        let reference = |(home, names): (usize, _)| Reference {
            names,
            home: self.homes[home].clone(),
        };
        by_home.into_iter().map(reference).collect()
    }
}
