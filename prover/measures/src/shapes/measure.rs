//! The kinds of measure, each defined by one linear equation for each constructor.

use std::collections::BTreeMap;

use super::FamilyId;
use super::extremes::{self, Side};
use crate::program::SortId;
use crate::support::Label;

/// No more measures of one kind are given to a family.
const MOST_OF_A_KIND: usize = 6;

/// A kind of measure that a recursive family may have beside its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    Total,
    /// The total of the tags of a sum that is not recursive.
    Tags,
    Field,
    Spine,
    Tag,
    Count,
    Greatest,
    Least,
}

impl Extra {
    pub const ALL: [Self; 8] = [
        Self::Total,
        Self::Tags,
        Self::Field,
        Self::Spine,
        Self::Tag,
        Self::Count,
        Self::Greatest,
        Self::Least,
    ];
}

/// The extra measures of an attempt, each by its position among a family's candidates of its kind.
pub type Extras = Vec<(Extra, usize)>;

/// `constant + Σ weight·part`, with one part for each leaf of a payload, after its sum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weighted {
    pub constant: i64,
    pub parts: Vec<(SortId, i64)>,
}

/// A measure that the user has written, for all the sums in which it counts anything.
pub type Weights = BTreeMap<Place, Weighted>;

/// A number in terms of the measure that some weights, given by their position, define.
#[derive(Clone)]
pub struct Reading {
    pub weights: usize,
    pub equation: Weighted,
}

/// A constructor of one sum.
pub type Place = (SortId, Label);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The position of the outermost constructor in its sum.
    Tag,
    /// The number of recursive constructors.
    Length,
    /// The sum of the lengths, or else the tags, of the values of another family that are stored in it.
    Total(FamilyId),
    /// The length of one part of the outermost constructor.
    Field(Place, usize),
    /// The depth along one part of a constructor.
    Spine(Place, usize),
    /// How often a constructor occurs.
    Count(Place),
    /// In a list: the greatest or the least length of the values of another family.
    Extreme(Side, FamilyId),
    /// In a sum that is not recursive: a measure of the payload. Constructors share these slots.
    Slot(usize),
    /// That of some weights, by their position.
    Stated(usize),
}

/// What an index stands for: a measure of a family. A slot stands for what it holds.
pub type Meaning = (FamilyId, Measure);

/// A sum in a payload, below records only.
pub enum Leaf {
    /// One of the family itself.
    Own,
    /// One of another family, with what each of its indices means.
    Foreign(Vec<Meaning>),
}

/// A constructor, as measures see it.
pub struct Layout {
    pub place: Place,
    pub position: usize,
    pub leaves: Vec<Leaf>,
}

/// `constant + Σ weight·index`, where an index is given by its leaf and its position there.
#[derive(Default)]
pub struct Equation {
    pub constant: i64,
    pub terms: Vec<(i64, usize, usize)>,
}

impl Layout {
    pub fn own(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.leaves.len()).filter(|&leaf| matches!(self.leaves[leaf], Leaf::Own))
    }

    /// Each index of each foreign leaf.
    pub fn foreign(&self) -> impl Iterator<Item = (usize, usize, Meaning)> + '_ {
        self.leaves.iter().enumerate().flat_map(|(leaf, kind)| {
            let meanings = match kind {
                Leaf::Own => &[][..],
                Leaf::Foreign(meanings) => meanings,
            };
            (meanings.iter().enumerate()).map(move |(index, &meaning)| (leaf, index, meaning))
        })
    }

    /// The equation of a measure, which is index `own` of its family. The length is index 0.
    pub fn equation(&self, measure: Measure, own: usize) -> Equation {
        let of_all = || Vec::from_iter(self.own().map(|leaf| (1, leaf, own)));
        let (constant, terms) = match measure {
            Measure::Tag => (self.position as i64, Vec::new()),
            Measure::Length => (self.own().next().is_some().into(), of_all()),
            Measure::Count(place) => ((place == self.place).into(), of_all()),
            Measure::Total(family) => {
                let stored = self.foreign().filter(|it| totalled(it.2) == Some(family));
                (
                    0,
                    stored
                        .map(|(leaf, index, _)| (1, leaf, index))
                        .chain(of_all())
                        .collect(),
                )
            }
            Measure::Extreme(_, family) => {
                let head = self
                    .foreign()
                    .filter(|it| it.2 == (family, Measure::Length));
                (0, head.map(|(leaf, index, _)| (1, leaf, index)).collect())
            }
            Measure::Field(place, leaf) if place == self.place => (0, vec![(1, leaf, 0)]),
            Measure::Spine(place, leaf) if place == self.place => (1, vec![(1, leaf, own)]),
            Measure::Field(..) | Measure::Spine(..) | Measure::Slot(_) | Measure::Stated(_) => {
                (0, Vec::new())
            }
        };
        Equation { constant, terms }
    }
}

/// The family whose lengths or tags an index adds up.
fn totalled((family, measure): Meaning) -> Option<FamilyId> {
    match measure {
        Measure::Length | Measure::Tag => Some(family),
        Measure::Total(stored) => Some(stored),
        _ => None,
    }
}

/// Whether a measure of a value adds up another of the values that are stored in it.
pub fn includes(whole: Meaning, stored: Meaning) -> bool {
    match (whole.1, stored.1) {
        (Measure::Total(family), _) => totalled(stored) == Some(family),
        (_, Measure::Length | Measure::Count(_)) => whole == stored,
        _ => false,
    }
}

/// The measures of one kind that a recursive family with these constructors could have.
pub fn candidates(layouts: &[Layout], extra: Extra) -> Vec<Measure> {
    let mut found = Vec::new();
    for layout in layouts {
        let place = layout.place;
        let lengths = layout
            .foreign()
            .filter(|it| (it.1, it.2.1) == (0, Measure::Length));
        match extra {
            Extra::Total | Extra::Tags => found.extend(
                layout
                    .foreign()
                    .filter(|it| (it.2.1 == Measure::Tag) == (extra == Extra::Tags))
                    .filter_map(|it| totalled(it.2))
                    .map(Measure::Total),
            ),
            Extra::Field => {
                // The length and the other parts tell that of the last one.
                let but_last = layout.own().take(layout.own().count().saturating_sub(1));
                found.extend(
                    lengths
                        .map(|it| it.0)
                        .chain(but_last)
                        .map(|leaf| Measure::Field(place, leaf)),
                );
            }
            Extra::Spine => found.extend(layout.own().map(|leaf| Measure::Spine(place, leaf))),
            Extra::Tag if layouts.len() > 2 => found.push(Measure::Tag),
            Extra::Count if layouts.len() > 2 => found.push(Measure::Count(place)),
            Extra::Tag | Extra::Count => {}
            Extra::Greatest | Extra::Least => {
                let side = if extra == Extra::Least {
                    Side::Least
                } else {
                    Side::Greatest
                };
                let stored = extremes::candidates(layouts).into_iter();
                found.extend(stored.map(|family| Measure::Extreme(side, family)));
            }
        }
    }
    let is_length = extra == Extra::Spine && found.len() == 1;
    let mut distinct = Vec::new();
    for measure in found.into_iter().filter(|_| !is_length) {
        distinct.extend((!distinct.contains(&measure)).then_some(measure));
    }
    distinct.truncate(MOST_OF_A_KIND);
    distinct
}

/// Whether some weights give a family, with these constructors, a measure that is not its length.
pub fn is_new(layouts: &[Layout], weights: &Weights) -> bool {
    let is_length = |layout: &Layout| {
        weights.get(&layout.place).is_some_and(|own| {
            let parts = own.parts.iter().zip(&layout.leaves);
            own.constant == i64::from(layout.own().next().is_some())
                && parts
                    .into_iter()
                    .all(|(part, leaf)| part.1 == i64::from(matches!(leaf, Leaf::Own)))
        })
    };
    layouts.iter().any(|it| weights.contains_key(&it.place)) && !layouts.iter().all(is_length)
}

/// Where a family, whose indices mean this, has the measure of some weights. Else it is the length.
pub fn stated_index(meanings: &[Meaning], weights: usize) -> Option<usize> {
    let &(family, first) = meanings.first()?;
    let own = meanings
        .iter()
        .position(|&it| it == (family, Measure::Stated(weights)));
    own.or((first == Measure::Length).then_some(0))
}

impl Layout {
    /// The equation of the measure of some weights, which is index `own` of its family.
    pub fn stated_equation(
        &self,
        (position, weights): (usize, &Weights),
        own: usize,
    ) -> Option<Equation> {
        let Some(Weighted { constant, parts }) = weights.get(&self.place) else {
            return Some(Equation::default());
        };
        let term = |(leaf, &(_, weight)): (usize, &(SortId, i64))| match self.leaves.get(leaf)? {
            Leaf::Own => Some((weight, leaf, own)),
            Leaf::Foreign(meanings) => Some((weight, leaf, stated_index(meanings, position)?)),
        };
        let terms = parts.iter().enumerate().filter(|it| it.1.1 != 0).map(term);
        Some(Equation {
            constant: *constant,
            terms: terms.collect::<Option<_>>()?,
        })
    }
}
