//! What is known of a value: its measures, and the relations between those of several.

mod extremes;
mod families;
mod measure;
mod relation;
mod slots;
mod solved;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use subcert_linear::Affine;

pub use extremes::{Limit, Partition, Side, has_cells};
pub use families::{FamilyId, Measures, Role};
pub use measure::{Extra, Extras, Meaning, Reading, Weighted, Weights};
pub use relation::{Piece, Relation, Tree};
pub use solved::{Bounds, Case};

use crate::program::SortId;
use crate::support::{Label, Outcome, deeper, relabel};

/// A type whose indices are affine forms. In a *template* they are the first variables, in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Any value of the sort.
    Plain(SortId),
    /// A value of a sum, with these measures.
    Data(SortId, Vec<Affine>),
    Record {
        fields: Vec<(Label, Shape)>,
        extensible: bool,
    },
    Variant(Vec<(Label, Shape)>),
    /// A function, with the measures of what it captures.
    Function(Rc<Contract>, Vec<Affine>),
    /// `abort`, or a term that is stuck on it. It has every type, and so any measures.
    Neutral,
}

/// The indexed type of a function. Its variables are the captured measures, then the parameters'.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Contract {
    /// For a group, the field that holds the function.
    pub member: Option<Label>,
    pub captured: usize,
    pub parameters: Vec<Shape>,
    /// The number of variables.
    pub width: usize,
    pub result: SortId,
    /// From the variables to the measures of the result, if those are known.
    pub summary: Option<Rc<Relation>>,
}

/// The variables of a range, as forms.
pub fn variables(range: std::ops::Range<usize>) -> Vec<Affine> {
    range.map(Affine::variable).collect()
}

/// Each form with `values[i]` for the variable `i`.
pub fn substitute_all(forms: &[Affine], values: &[Affine]) -> Outcome<Vec<Affine>> {
    forms
        .iter()
        .map(|form| Ok(form.substitute(values)?))
        .collect()
}

impl Shape {
    /// Its indices, from left to right.
    pub fn indices(&self) -> Vec<Affine> {
        match self {
            Shape::Plain(_) | Shape::Neutral => Vec::new(),
            Shape::Data(_, indices) | Shape::Function(_, indices) => indices.clone(),
            Shape::Record { fields, .. } | Shape::Variant(fields) => {
                deeper(|| fields.iter().flat_map(|field| field.1.indices()).collect())
            }
        }
    }

    /// The chain of constructors of a numeral, or of a constant like one: itself, and its parts.
    pub fn constants(&self) -> Vec<&Shape> {
        fn inner<'s>(shape: &&'s Shape) -> Option<&'s Shape> {
            match shape {
                Shape::Variant(only) if only.len() == 1 => Some(&only[0].1),
                _ => None,
            }
        }
        let mut chain = Vec::from_iter(std::iter::successors(Some(self), inner));
        match chain.pop() {
            Some(Shape::Record { fields, .. }) if fields.is_empty() => chain,
            _ => Vec::new(),
        }
    }

    /// How many records and variants are nested in it.
    pub fn depth(&self) -> usize {
        match self {
            Shape::Record { fields, .. } | Shape::Variant(fields) => {
                1 + (fields.iter().map(|it| it.1.depth()).max()).unwrap_or(0)
            }
            _ => 0,
        }
    }

    pub fn width(&self) -> usize {
        self.indices().len()
    }

    /// The same template, over the variables from `next` on, which it advances.
    pub fn numbered(&self, next: &mut usize) -> Shape {
        let mut fresh = |count: usize| {
            *next += count;
            variables(*next - count..*next)
        };
        match self {
            Shape::Plain(_) | Shape::Neutral => self.clone(),
            Shape::Data(sort, indices) => Shape::Data(*sort, fresh(indices.len())),
            Shape::Function(contract, captured) => {
                Shape::Function(contract.clone(), fresh(captured.len()))
            }
            Shape::Record { fields, .. } | Shape::Variant(fields) => {
                let fields = fields.iter().map(|it| (it.0, it.1.numbered(next)));
                self.with_parts(fields.collect())
            }
        }
    }

    /// A record or a variant like this one, with other parts.
    pub fn with_parts(&self, fields: Vec<(Label, Shape)>) -> Shape {
        match *self {
            Shape::Record { extensible, .. } => Shape::Record { fields, extensible },
            _ => Shape::Variant(fields),
        }
    }

    /// The same record or variant, with each part mapped.
    pub fn map_parts(&self, map: impl FnMut(&Shape) -> Outcome<Shape>) -> Outcome<Shape> {
        match self {
            Shape::Record { fields, .. } | Shape::Variant(fields) => {
                Ok(self.with_parts(relabel(fields, map)?))
            }
            _ => Ok(self.clone()),
        }
    }
}
