//! Finding the argument: summaries of the helpers, the graph of the recursive calls, and ranks.
//!
//! Nothing here builds a step. [`crate::plan`] is all that the writer is told.

mod calls;
mod control;
mod demand;
mod executor;
mod graph;
mod lemmas;
mod ranks;
mod summary;
mod unit;
mod values;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{NodeId, TheoremId};
use subcert_linear::Fuel;

pub use summary::Keys;
pub use values::LEAST_NUMERAL;

use crate::plan::{Argument, Lemma, LemmaId};
use crate::program::{Expected, SortId, Sorts, read_body};
use crate::shapes::{Measures, Shape};
use crate::support::{Arena, Label, Outcome};
use crate::{Definitions, Table};
use demand::Demand;
use unit::{Root, Unit};

/// A constant or its member, at one sort.
type Helper = (TheoremId, Option<Label>, SortId);

/// One attempt at a term, with fixed measures.
pub struct Search<'a> {
    pub table: &'a mut Table,
    pub definitions: &'a mut dyn Definitions,
    pub fuel: &'a Fuel,
    pub sorts: Sorts,
    pub measures: Measures,
    pub lemmas: Arena<LemmaId, Lemma>,
    keys: Keys,
    helpers: FxHashMap<Helper, Option<Rc<Demand>>>,
    by_shapes: FxHashMap<(Helper, Vec<Shape>), Option<LemmaId>>,
}

impl<'a> Search<'a> {
    pub fn new(
        table: &'a mut Table,
        definitions: &'a mut dyn Definitions,
        fuel: &'a Fuel,
        measures: Measures,
        keys: Keys,
    ) -> Self {
        Self {
            table,
            definitions,
            fuel,
            sorts: Sorts::default(),
            measures,
            lemmas: Arena::default(),
            keys,
            helpers: FxHashMap::default(),
            by_shapes: FxHashMap::default(),
        }
    }

    fn template(&mut self, sort: SortId) -> Outcome<Shape> {
        self.measures.template(&self.sorts, sort)
    }

    /// Why a closed term has a closed type without leading quantifiers, and the sort of that type.
    pub fn argument(&mut self, term: NodeId, ty: NodeId) -> Outcome<(Argument, SortId)> {
        let expected = Expected::Type(ty);
        let body = read_body(
            self.table,
            self.definitions,
            &mut self.sorts,
            term,
            expected,
        )?;
        self.fuel.burn(READING * body.exprs.len())?;
        let sort = body[body.root].sort;
        let demand = Rc::new(Demand::of(self, Rc::new(body), None)?);
        let (argument, _) = Unit::new(demand).solve(self, &Root::Plain(sort))?;
        Ok((argument, sort))
    }
}

/// The work of reading one expression, and finding its sort and whether it is wanted.
const READING: usize = 2000;
