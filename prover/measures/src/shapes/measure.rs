//! The kinds of measure, each defined by one linear equation for each constructor.

use super::FamilyId;
use crate::program::SortId;
use crate::support::Label;

/// No more measures of one kind are given to a family.
const MOST_OF_A_KIND: usize = 4;

/// Which measures a recursive family has beside its length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    pub totals: bool,
    pub fields: bool,
    pub spines: bool,
    pub counts: bool,
}

/// A constructor of one sum.
pub type Place = (SortId, Label);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The position of the outermost constructor in its sum.
    Tag,
    /// The number of recursive constructors.
    Length,
    /// The sum of the lengths of the values of another family that are stored in it.
    Total(FamilyId),
    /// The length of one part of the outermost constructor.
    Field(Place, usize),
    /// The depth along one part of a constructor.
    Spine(Place, usize),
    /// How often a constructor occurs.
    Count(Place),
    /// In a sum that is not recursive: a measure of the payload. Constructors share these slots.
    Slot(usize),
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
    fn own(&self) -> impl Iterator<Item = usize> + '_ {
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
            Measure::Field(place, leaf) if place == self.place => (0, vec![(1, leaf, 0)]),
            Measure::Spine(place, leaf) if place == self.place => (1, vec![(1, leaf, own)]),
            Measure::Field(..) | Measure::Spine(..) | Measure::Slot(_) => (0, Vec::new()),
        };
        Equation { constant, terms }
    }
}

/// The family whose lengths an index adds up.
fn totalled((family, measure): Meaning) -> Option<FamilyId> {
    match measure {
        Measure::Length => Some(family),
        Measure::Total(stored) => Some(stored),
        _ => None,
    }
}

/// The measures of a recursive family with these constructors.
pub fn measures_of(layouts: &[Layout], extras: Extras) -> Vec<Measure> {
    let (mut totals, mut fields, mut spines, mut counts) = (vec![], vec![], vec![], vec![]);
    for layout in layouts {
        for (leaf, index, meaning) in layout.foreign() {
            let total = totalled(meaning).map(Measure::Total);
            totals.extend(total.filter(|total| !totals.contains(total)));
            if (index, meaning.1) == (0, Measure::Length) {
                fields.push(Measure::Field(layout.place, leaf));
            }
        }
        // The length and the other parts tell that of the last one.
        let but_last = layout.own().count().saturating_sub(1);
        fields.extend(
            layout
                .own()
                .take(but_last)
                .map(|leaf| Measure::Field(layout.place, leaf)),
        );
        spines.extend(layout.own().map(|leaf| Measure::Spine(layout.place, leaf)));
        counts.push((layout.own().next().is_none(), Measure::Count(layout.place)));
    }
    counts.sort_by_key(|&(is_base, _)| is_base);
    let counts = Vec::from_iter(counts.into_iter().map(|count| count.1));
    let kinds = [
        (extras.totals, totals),
        (extras.fields, fields),
        (extras.spines && spines.len() > 1, spines),
        (extras.counts && layouts.len() > 2, counts),
        (extras.counts && layouts.len() > 2, vec![Measure::Tag]),
    ];
    let chosen = kinds.into_iter().filter(|kind| kind.0);
    let chosen = chosen.flat_map(|kind| kind.1.into_iter().take(MOST_OF_A_KIND));
    [Measure::Length].into_iter().chain(chosen).collect()
}
