//! Typed indices, failures, and stack growth.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use subcert_certificate::current::TextId;
use subcert_linear::Limit;

/// A field or a constructor. Labels are ordered as in a certificate.
pub type Label = TextId;

/// Why an attempt stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The program has a type or a term that measures do not cover.
    Unsupported,
    Limit(Limit),
    /// A cycle of calls has no rank.
    Unranked(Box<crate::Obstacle>),
    /// An argument was found, and a step of its derivation was not.
    Unwritten(&'static str),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

pub type Outcome<T> = Result<T, Stop>;

pub const TOO_LARGE: Stop = Stop::Limit(Limit::Size);

/// Runs `work`, on a new stack segment if little of this one is left. What is left must do for
/// copying or dropping the deepest shape.
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 8 << 20, work)
}

/// The item of a list that has this label.
pub fn labelled<T>(items: &[(Label, T)], label: Label) -> Option<&T> {
    let position = items.binary_search_by_key(&label, |item| item.0).ok()?;
    Some(&items[position].1)
}

/// The same labels, with other items.
pub fn relabel<T, U>(
    items: &[(Label, T)],
    mut map: impl FnMut(&T) -> Outcome<U>,
) -> Outcome<Vec<(Label, U)>> {
    items
        .iter()
        .map(|(label, item)| Ok((*label, map(item)?)))
        .collect()
}

pub trait Id: Copy {
    fn new(position: usize) -> Self;
    fn position(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::support::Id for $name {
            fn new(position: usize) -> Self {
                Self(position as u32)
            }

            fn position(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

/// A vector that only its own kind of index can read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arena<I, T>(Vec<T>, PhantomData<I>);

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I: Id, T> Arena<I, T> {
    pub fn push(&mut self, item: T) -> I {
        self.0.push(item);
        I::new(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    /// An arena with the same indices.
    pub fn map<U>(&self, map: impl FnMut(&T) -> U) -> Arena<I, U> {
        Arena(self.0.iter().map(map).collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.position()]
    }
}

impl<I: Id, T> IndexMut<I> for Arena<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.position()]
    }
}

/// The vertices that one edge or more lead to from `start`, in the order met.
pub fn reachable<V, I>(start: V, mut successors: impl FnMut(V) -> I) -> Vec<V>
where
    V: Copy + Eq + std::hash::Hash,
    I: IntoIterator<Item = V>,
{
    let mut met = indexmap::IndexSet::<V, rustc_hash::FxBuildHasher>::default();
    met.extend(successors(start));
    let mut visited = 0;
    while let Some(&vertex) = met.get_index(visited) {
        met.extend(successors(vertex));
        visited += 1;
    }
    met.into_iter().collect()
}
