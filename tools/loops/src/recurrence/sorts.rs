//! Sorts: a tree grammar of the data that can reach each place, found by unification.
//!
//! They are often finer than the declared types. A number that starts at `0` and only ever becomes
//! `S (S n)` has the sort of the even numbers.

use std::collections::BTreeMap;

use crate::values::{Label, Layout};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sort(usize);

#[derive(Clone, Debug)]
pub enum Productions {
    /// No value has reached it yet.
    Empty,
    Variants(BTreeMap<Label, Sort>),
    Record(Layout, Vec<Sort>),
    /// Any value at all.
    Opaque,
}

enum Entry {
    Root(Productions),
    Merged(Sort),
}

/// A sort only ever grows.
#[derive(Default)]
pub struct Sorts {
    entries: Vec<Entry>,
    /// It goes up at each change.
    pub version: usize,
}

impl Sorts {
    pub fn fresh(&mut self) -> Sort {
        self.entries.push(Entry::Root(Productions::Empty));
        Sort(self.entries.len() - 1)
    }

    /// The sort that stands for all those that were merged with this one.
    pub fn root(&self, mut sort: Sort) -> Sort {
        while let Entry::Merged(into) = self.entries[sort.0] {
            sort = into;
        }
        sort
    }

    pub fn productions(&self, sort: Sort) -> &Productions {
        match &self.entries[self.root(sort).0] {
            Entry::Root(productions) => productions,
            Entry::Merged(_) => unreachable!("a root is not merged"),
        }
    }

    pub fn is_opaque(&self, sort: Sort) -> bool {
        matches!(self.productions(sort), Productions::Opaque)
    }

    /// The sorts of the payloads or of the fields.
    pub fn parts(&self, sort: Sort) -> Vec<Sort> {
        match self.productions(sort) {
            Productions::Empty | Productions::Opaque => Vec::new(),
            Productions::Variants(payloads) => payloads.values().map(|&it| self.root(it)).collect(),
            Productions::Record(_, fields) => fields.iter().map(|&it| self.root(it)).collect(),
        }
    }

    fn set(&mut self, sort: Sort, productions: Productions) {
        let root = self.root(sort);
        self.entries[root.0] = Entry::Root(productions);
        self.version += 1;
    }

    pub fn make_opaque(&mut self, sort: Sort) {
        if !self.is_opaque(sort) {
            self.set(sort, Productions::Opaque);
        }
    }

    /// Admits a constructor. Gives the sort of its payload, unless the sort is opaque by then.
    pub fn admit_variant(&mut self, sort: Sort, label: Label) -> Option<Sort> {
        let mut payloads = match self.productions(sort) {
            Productions::Variants(payloads) => match payloads.get(&label) {
                Some(&payload) => return Some(payload),
                None => payloads.clone(),
            },
            Productions::Empty => BTreeMap::new(),
            _ => {
                self.make_opaque(sort);
                return None;
            }
        };
        let payload = self.fresh();
        payloads.insert(label, payload);
        self.set(sort, Productions::Variants(payloads));
        Some(payload)
    }

    /// Admits records of so many fields. Gives their sorts, or none if the sort is opaque by then.
    pub fn admit_record(&mut self, sort: Sort, layout: Layout, width: usize) -> Vec<Sort> {
        match self.productions(sort) {
            Productions::Record(known, fields) if *known == layout => fields.clone(),
            Productions::Empty => {
                let fields: Vec<Sort> = (0..width).map(|_| self.fresh()).collect();
                self.set(sort, Productions::Record(layout, fields.clone()));
                fields
            }
            _ => {
                self.make_opaque(sort);
                Vec::new()
            }
        }
    }

    /// Makes two sorts one, which has the values of both.
    pub fn merge(&mut self, left: Sort, right: Sort) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.root(left), self.root(right));
            let (kept, merged) = (left.min(right), left.max(right));
            if kept == merged {
                continue;
            }
            let productions = self.productions(merged).clone();
            self.entries[merged.0] = Entry::Merged(kept);
            self.version += 1;
            match productions {
                Productions::Empty => {}
                Productions::Opaque => self.make_opaque(kept),
                Productions::Variants(payloads) => {
                    for (label, payload) in payloads {
                        pending.extend(self.admit_variant(kept, label).zip(Some(payload)));
                    }
                }
                Productions::Record(layout, fields) => {
                    let admitted = self.admit_record(kept, layout, fields.len());
                    pending.extend(admitted.into_iter().zip(fields));
                }
            }
        }
    }
}
