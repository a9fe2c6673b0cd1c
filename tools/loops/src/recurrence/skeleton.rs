//! The skeleton of a value: its code and its records, with a gap for each piece of data.
//!
//! Calls are grouped by skeleton. So a function is analysed once for each function that it is given,
//! and the clauses are of the first order.

use crate::budget::{Bounded, Fuel};
use crate::values::{Head, Parts, Value, Values};

/// Below this depth there are only gaps, so that closures that grow have finitely many skeletons.
const DEEPEST: u32 = 10;

/// The nodes of the largest constant that is kept: those of `3`.
const LARGEST_CONSTANT: u32 = 5;

/// What becomes of small data without variables. Keeping it makes `mul n 2` linear.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constants {
    Abstracted,
    Kept,
}

/// Takes values apart, and puts them together again.
#[derive(Clone, Copy)]
pub struct Skeletons {
    /// The variable that marks a gap.
    pub gap: Value,
    pub constants: Constants,
}

impl Skeletons {
    /// The skeleton of a value. What fills its gaps is added to `data`, from left to right.
    pub fn split(
        self,
        values: &mut Values,
        value: Value,
        data: &mut Vec<Value>,
        fuel: &Fuel,
    ) -> Bounded<Value> {
        self.split_below(values, value, 0, data, fuel)
    }

    fn split_below(
        self,
        values: &mut Values,
        value: Value,
        depth: u32,
        data: &mut Vec<Value>,
        fuel: &Fuel,
    ) -> Bounded<Value> {
        fuel.burn(3)?;
        let (head, traits) = (values.head(value), values.traits(value));
        let is_constant = !traits.has_variables && traits.size <= LARGEST_CONSTANT;
        let is_data = match head {
            Head::Variant(_) if is_constant && self.constants == Constants::Kept => false,
            Head::Variant(_) => !traits.has_code,
            Head::Record(_) | Head::Closure(_) | Head::Fixpoint(_) | Head::Function(_) => false,
            Head::Cycle => return Ok(value),
            Head::Abort | Head::Variable(_) => true,
        };
        if is_data || depth >= DEEPEST {
            data.push(value);
            return Ok(self.gap);
        }
        let mut parts = Parts::from_slice(values.parts(value));
        for part in &mut parts {
            *part = self.split_below(values, *part, depth + 1, data, fuel)?;
        }
        Ok(values.make(head, &parts))
    }

    /// The inverse of [`Self::split`].
    pub fn fill(
        self,
        values: &mut Values,
        skeleton: Value,
        data: &mut impl Iterator<Item = Value>,
    ) -> Value {
        let head = values.head(skeleton);
        if skeleton == self.gap {
            return data.next().expect("there is a value for each gap");
        } else if head == Head::Cycle || !values.traits(skeleton).has_variables {
            return skeleton;
        }
        let mut parts = Parts::from_slice(values.parts(skeleton));
        for part in &mut parts {
            *part = self.fill(values, *part, data);
        }
        values.make(head, &parts)
    }
}
