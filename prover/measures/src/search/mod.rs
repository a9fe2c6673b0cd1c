//! Finding the argument: summaries of the helpers, the graph of the recursive calls, and ranks.
//!
//! Nothing here builds a step. [`crate::plan`] is all that the writer is told.

mod calls;
mod control;
mod demand;
mod executor;
mod extremes;
mod graph;
mod integers;
mod lemmas;
mod ranks;
mod refutation;
mod summary;
#[cfg(test)]
mod tests;
mod traversals;
mod unit;
mod values;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{NodeId, TheoremId};
use subcert_linear::Fuel;

pub use summary::Keys;
pub use values::LEAST_NUMERAL;

use crate::plan::{Argument, Lemma, LemmaId};
use crate::program::{Expected, Interpreter, SortId, Sorts, read_body};
use crate::shapes::{Extra, Extras, Measures, Shape};
use crate::support::{Arena, Label, Outcome, Stop};
use crate::{Annotation, Definitions, Table, stated};
use demand::Demand;
use unit::{Root, Unit};

/// A constant or its member, at one sort.
type Helper = (TheoremId, Option<Label>, SortId);

/// How precise an attempt is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rung {
    pub extras: Extras,
    pub keys: Keys,
    /// Whether a helper that is not linear gets a lemma for each constant that it is given.
    pub constants: bool,
    /// Whether a recursive helper that only gives a tag, as `equal` does, is summarised.
    pub tests: bool,
    /// Whether a recursive helper is told the summary of a test that it is passed, as `filter` is.
    pub predicates: bool,
    /// Whether the summaries of functions on integers have a case for each sign.
    pub signs: bool,
}

impl Rung {
    pub const FIRST: Self = Self {
        extras: Extras::new(),
        keys: Keys::Origins,
        constants: false,
        tests: true,
        predicates: false,
        signs: false,
    };
}

/// What a first attempt has seen that later ones could change.
#[derive(Clone, Copy, Default)]
pub struct Offers {
    candidates: [usize; Extra::ALL.len()],
    /// Whether a recursive function has been summarised.
    pub has_summaries: bool,
    /// Whether a helper that is not linear has had a constant for an argument.
    pub has_constants: bool,
    /// Whether a recursive helper that only gives a tag has been asked for.
    pub has_tests: bool,
    /// Whether a recursive helper has been passed a test.
    pub has_predicates: bool,
    /// Whether a function on integers has been summarised.
    pub has_signs: bool,
    pub has_met_a_limit: bool,
}

impl Offers {
    /// How many measures of a kind some family could have.
    pub fn count(&self, extra: Extra) -> usize {
        self.candidates[extra as usize]
    }
}

/// One attempt at a term, with fixed measures.
pub struct Search<'a> {
    pub table: &'a mut Table,
    pub definitions: &'a mut dyn Definitions,
    pub fuel: &'a Fuel,
    pub sorts: Sorts,
    pub measures: Measures,
    pub lemmas: Arena<LemmaId, Lemma>,
    rung: Rung,
    offers: Offers,
    is_in_helper: bool,
    helpers: FxHashMap<Helper, Option<Rc<Demand>>>,
    by_shapes: FxHashMap<(Helper, Vec<Shape>), Option<LemmaId>>,
}

impl<'a> Search<'a> {
    pub fn new(
        table: &'a mut Table,
        definitions: &'a mut dyn Definitions,
        fuel: &'a Fuel,
        rung: Rung,
    ) -> Self {
        Self {
            table,
            definitions,
            fuel,
            sorts: Sorts::default(),
            measures: Measures::new(rung.extras.clone()),
            offers: Offers::default(),
            is_in_helper: false,
            lemmas: Arena::default(),
            rung,
            helpers: FxHashMap::default(),
            by_shapes: FxHashMap::default(),
        }
    }

    fn template(&mut self, sort: SortId) -> Outcome<Shape> {
        self.measures.template(&self.sorts, sort)
    }

    pub fn offers(&self) -> Offers {
        Offers {
            candidates: self.measures.candidates,
            ..self.offers
        }
    }

    /// Why a closed term has a closed type without leading quantifiers, and the sort of that type.
    pub fn argument(
        &mut self,
        term: NodeId,
        ty: NodeId,
        annotations: &[Annotation],
    ) -> Outcome<(Argument, SortId)> {
        let expected = Expected::Type(ty);
        let body = read_body(
            self.table,
            self.definitions,
            &mut self.sorts,
            term,
            expected,
        )?;
        self.fuel.burn(READING * body.exprs.len())?;
        let interpreter = Interpreter::new(self.table, self.definitions, self.fuel);
        let stated = self.fuel.lend(SAMPLING, || {
            stated::read(interpreter, &self.sorts, &body, annotations)
        });
        self.measures.weights = stated.weights;
        let sort = body[body.root].sort;
        let demand = Demand::of(self, Rc::new(body), None, stated.ranks)?;
        let mut outcome = Unit::new(Rc::new(demand)).solve(self, &Root::Plain(sort));
        match &mut outcome {
            Err(Stop::Unranked(obstacle)) => obstacle.unreadable = stated.unreadable,
            Err(Stop::Limit(_)) => self.offers.has_met_a_limit = true,
            _ => {}
        }
        Ok((outcome?.0, sort))
    }
}

/// The work of running the ranks of a claim's annotations.
const SAMPLING: u64 = 4_000_000;

/// The work of reading one expression, and finding its sort and whether it is wanted.
const READING: usize = 500;
