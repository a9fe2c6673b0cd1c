//! The parts of a matched value, each known by its path from the whole.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::tree::{Brackets, Slot};
use crate::{Binding, Span, Symbol};

/// Places are numbered in the order in which the rows first mention them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlaceId(u32);

impl PlaceId {
    pub const WHOLE: Self = Self(0);

    /// The variable that holds the value at this place.
    pub fn slot(self) -> Slot {
        Slot(self.0)
    }
}

/// How the rows take a place apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Variant,
    /// With the number of fields.
    Fields(Brackets, usize),
    /// No part of the value, but the number that its parent is. Its constructors are numerals.
    Number,
}

#[derive(Debug)]
pub struct Place {
    /// The place that it is a part of, and its field or constructor there.
    pub parent: Option<(PlaceId, Symbol)>,
    /// The nearest place, itself included, that is a payload or the whole.
    pub base: PlaceId,
    /// Its fields, or the payloads of its *family*: the constructors that the rows name here.
    pub parts: Vec<PlaceId>,
    pub form: Option<Form>,
    /// What messages point at: the first pattern that asks something of it, if any does.
    pub span: Span,
    /// The first variable that names it.
    pub name: Option<Binding>,
    /// Whether it is the payload of a constructor that some row writes without one.
    pub is_unit: bool,
}

#[derive(Debug)]
pub struct Places {
    places: Vec<Place>,
    by_path: FxHashMap<(PlaceId, Symbol), PlaceId>,
}

impl Places {
    pub fn new(span: Span) -> Self {
        let mut places = Self {
            places: Vec::new(),
            by_path: FxHashMap::default(),
        };
        places.add(None, PlaceId::WHOLE, span);
        places
    }

    fn add(&mut self, parent: Option<(PlaceId, Symbol)>, base: PlaceId, span: Span) {
        self.places.push(Place {
            parent,
            base,
            parts: Vec::new(),
            form: None,
            span,
            name: None,
            is_unit: false,
        });
    }

    pub fn count(&self) -> u32 {
        self.places.len() as u32
    }

    pub fn find(&self, parent: PlaceId, label: Symbol) -> Option<PlaceId> {
        self.by_path.get(&(parent, label)).copied()
    }

    /// A payload if `parent` is a variant, and otherwise a field.
    pub fn part(&mut self, parent: PlaceId, label: Symbol, span: Span) -> PlaceId {
        self.find(parent, label).unwrap_or_else(|| {
            let id = PlaceId(self.count());
            let base = match self[parent].form {
                Some(Form::Variant) => id,
                _ => self[parent].base,
            };
            self.add(Some((parent, label)), base, span);
            self.by_path.insert((parent, label), id);
            self[parent].parts.push(id);
            id
        })
    }

    /// The place of [`Form::Number`] for a variant. It is not in the variant's family.
    pub fn number(&mut self, variant: PlaceId, label: Symbol, span: Span) -> PlaceId {
        let family = self[variant].parts.len();
        let (id, base) = (self.part(variant, label, span), self[variant].base);
        self[variant].parts.truncate(family);
        (self[id].form, self[id].base) = (Some(Form::Number), base);
        id
    }

    /// The place whose variable a test looks at.
    pub fn holder(&self, tested: PlaceId) -> PlaceId {
        match (self[tested].form, self[tested].parent) {
            (Some(Form::Number), Some((variant, _))) => variant,
            _ => tested,
        }
    }

    /// The field or constructor that leads to a part.
    pub fn label(&self, part: PlaceId) -> Symbol {
        self[part].parent.expect("the whole is no part").1
    }

    /// The record that a place is a field of, if it is one.
    pub fn record_of(&self, place: PlaceId) -> Option<PlaceId> {
        let (parent, _) = self[place].parent?;
        (self[place].base != place).then_some(parent)
    }

    /// A place, and the records around it up to its base.
    pub fn up_to_base(&self, place: PlaceId) -> impl Iterator<Item = PlaceId> {
        std::iter::successors(Some(place), |&place| self.record_of(place))
    }
}

impl Index<PlaceId> for Places {
    type Output = Place;

    fn index(&self, id: PlaceId) -> &Place {
        &self.places[id.0 as usize]
    }
}

impl IndexMut<PlaceId> for Places {
    fn index_mut(&mut self, id: PlaceId) -> &mut Place {
        &mut self.places[id.0 as usize]
    }
}
