//! The summaries of helpers. Each is found from the helper's body, at the sort of its use.

use std::rc::Rc;

use subcert_certificate::current::TheoremId;

use super::demand::{Demand, Signature};
use super::unit::{Root, Unit};
use super::values::Interface;
use super::{Helper, READING, Search};
use crate::plan::{Lemma, LemmaId};
use crate::program::{Expected, SortId, read_body};
use crate::shapes::Shape;
use crate::support::{Label, Outcome, Stop, deeper};

impl Search<'_> {
    /// Runs the work on a helper. If it fails, the helper is only known by its declared type.
    fn optionally<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        let fuel = self.fuel;
        let outcome = fuel.lend(fuel.left() / 2, || deeper(|| work(self)));
        fuel.burn(READING)?;
        Ok(outcome.ok())
    }

    /// `whole` is the sort of the constant, which is a record if a member is used.
    fn helper(&self, constant: TheoremId, member: Option<Label>, whole: SortId) -> Outcome<Helper> {
        let sort = member.map_or(Some(whole), |label| self.sorts.part(whole, label));
        Ok((constant, member, sort.ok_or(Stop::Unsupported)?))
    }

    fn demand(&mut self, helper: Helper) -> Outcome<Option<Rc<Demand>>> {
        if let Some(known) = self.helpers.get(&helper) {
            return Ok(known.clone());
        }
        let (constant, member, sort) = helper;
        let demand = self.optionally(|search| {
            let term = search
                .definitions
                .term(search.table, constant)
                .ok_or(Stop::Unsupported)?;
            let expected = Expected::Instance(constant, member, sort);
            let body = read_body(
                search.table,
                search.definitions,
                &mut search.sorts,
                term,
                expected,
            )?;
            search.fuel.burn(READING * body.exprs.len())?;
            Demand::of(search, Rc::new(body), Some((member, sort))).map(Rc::new)
        })?;
        self.helpers.insert(helper, demand.clone());
        Ok(demand)
    }

    /// The parameters that the measures of a helper's result depend on.
    pub(super) fn signature(
        &mut self,
        constant: TheoremId,
        member: Option<Label>,
        whole: SortId,
    ) -> Outcome<Option<Signature>> {
        let demand = self.demand(self.helper(constant, member, whole)?)?;
        Ok(demand.map(|demand| demand.signature(demand.body.root, member)))
    }

    /// The template at which a function takes an argument of this shape.
    pub(super) fn parameter(
        &mut self,
        argument: &Shape,
        sort: SortId,
        is_wanted: bool,
    ) -> Outcome<Shape> {
        match argument {
            _ if !is_wanted => Ok(Shape::Plain(sort)),
            Shape::Function(..) => Ok(argument.numbered(&mut 0)),
            _ => self.template(sort),
        }
    }

    /// The lemma for a call with arguments of these shapes, if the helper has one.
    pub(super) fn lemma(
        &mut self,
        constant: TheoremId,
        member: Option<Label>,
        whole: SortId,
        arguments: &[Shape],
    ) -> Outcome<Option<LemmaId>> {
        let helper @ (.., sort) = self.helper(constant, member, whole)?;
        let (sorts, result) = self.sorts.uncurried(sort);
        if sorts.len() != arguments.len() || self.template(result)?.width() == 0 {
            return Ok(None);
        }
        let Some(demand) = self.demand(helper)? else {
            return Ok(None);
        };
        let (signature, mut parameters) = (demand.signature(demand.body.root, member), Vec::new());
        for (position, (argument, sort)) in arguments.iter().zip(sorts).enumerate() {
            parameters.push(self.parameter(argument, sort, signature.wants(position))?);
        }
        let key = (helper, parameters.clone());
        if let Some(&known) = self.by_shapes.get(&key) {
            return Ok(known);
        }
        let root = Root::Contract(Interface {
            member,
            parameters,
            result,
            captures: false,
        });
        let lemma = self.optionally(|search| match Unit::new(demand).solve(search, &root)? {
            (argument, Shape::Function(contract, _)) => Ok(search.lemmas.push(Lemma {
                constant,
                sort,
                contract,
                argument,
            })),
            _ => Err(Stop::Unsupported),
        })?;
        self.by_shapes.insert(key, lemma);
        Ok(lemma)
    }
}
