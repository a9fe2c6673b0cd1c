//! The measures of a sum that is not recursive: slots, which hold those of its payloads.

use super::measure::{Equation, Layout, Meaning, Measure};

const MOST_SLOTS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub meaning: Meaning,
    /// In a signed sum, the position of the one constructor that uses it. The slot counts that
    /// constructor too, and is 0 in the others. So an integer is the difference of two slots.
    pub owner: Option<usize>,
}

/// As many slots of each meaning as one constructor needs.
pub fn slots_of(layouts: &[Layout]) -> Vec<Slot> {
    let (mut slots, is_signed) = (Vec::new(), is_signed(layouts));
    for layout in layouts {
        let (mut free, owner) = (slots.clone(), is_signed.then_some(layout.position));
        for (.., meaning) in layout.foreign() {
            let slot = Slot { meaning, owner };
            match free.iter().position(|&it| it == slot) {
                Some(position) => _ = free.remove(position),
                None => slots.push(slot),
            }
        }
    }
    slots.truncate(MOST_SLOTS);
    slots
}

/// Whether a sum is like `Int`: two constructors hold a number each, and a third holds nothing.
/// Its slots then tell its constructor, so it needs no tag.
pub fn is_signed(layouts: &[Layout]) -> bool {
    let held = layouts
        .iter()
        .flat_map(|layout| layout.foreign().map(|it| (layout.position, it.2)));
    layouts.len() == 3
        && matches!(Vec::from_iter(held)[..], [first, second]
        if first.0 != second.0 && first.1 == second.1 && first.1.1 == Measure::Length)
}

/// The n-th slot of a meaning holds the n-th index of that meaning in the payload.
pub fn slot_equation(layout: &Layout, slots: &[Slot], position: usize) -> Equation {
    let slot @ Slot { meaning, owner } = slots[position];
    let earlier = slots[..position].iter().filter(|&&it| it == slot).count();
    let held = layout.foreign().filter(|it| it.2 == meaning).nth(earlier);
    match held.filter(|_| owner.is_none_or(|it| it == layout.position)) {
        Some((leaf, index, _)) => Equation {
            constant: owner.is_some().into(),
            terms: vec![(1, leaf, index)],
        },
        None => Equation::default(),
    }
}
