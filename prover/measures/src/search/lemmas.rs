//! The summaries of helpers. Each is found from the helper's body, at the sort of its use.

use std::rc::Rc;

use subcert_certificate::current::TheoremId;

use super::demand::{Demand, Signature};
use super::unit::{Root, Unit};
use super::values::Interface;
use super::{Helper, READING, Search};
use crate::plan::{Lemma, LemmaId};
use crate::program::{Expected, SortId, read_body};
use crate::shapes::{Relation, Role, Shape};
use crate::support::{Label, Outcome, Stop, deeper};

impl Search<'_> {
    /// Runs the work on a helper. If it fails, the helper is only known by its declared type.
    fn optionally<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        let fuel = self.fuel;
        // The claim keeps half for itself, and a helper a little, to go on without the summary.
        let (kept, was_in_helper) = (if self.is_in_helper { 16 } else { 2 }, self.is_in_helper);
        self.is_in_helper = true;
        let outcome = fuel.lend(fuel.left() - fuel.left() / kept, || deeper(|| work(self)));
        self.is_in_helper = was_in_helper;
        fuel.burn(READING)?;
        self.offers.has_met_a_limit |= matches!(outcome, Err(Stop::Limit(_)));
        Ok(outcome.ok())
    }

    /// `whole` is the sort of the constant, which is a record if a member is used.
    pub(super) fn helper(
        &self,
        constant: TheoremId,
        member: Option<Label>,
        whole: SortId,
    ) -> Outcome<Helper> {
        let sort = member.map_or(Some(whole), |label| self.sorts.part(whole, label));
        Ok((constant, member, sort.ok_or(Stop::Unsupported)?))
    }

    /// Whether a function gives only a tag, of arguments with no measure, as a test of a character does.
    fn is_blind_test(&mut self, function: SortId) -> Outcome<bool> {
        let (parameters, result) = self.sorts.uncurried(function);
        let mut is_blind = !parameters.is_empty() && self.is_tag(result)?;
        for sort in parameters {
            is_blind &= self.template(sort)?.width() == 0 && !self.sorts.is_function(sort);
        }
        Ok(is_blind)
    }

    /// Whether a tag is the only measure of a sort.
    pub(super) fn is_tag(&mut self, sort: SortId) -> Outcome<bool> {
        let template = self.template(sort)?;
        Ok(matches!(self.measures.roles(&template)[..], [Role::Tag(_)]))
    }

    fn demand(&mut self, helper: Helper) -> Outcome<Option<Rc<Demand>>> {
        if let Some(known) = self.helpers.get(&helper) {
            return Ok(known.clone());
        }
        let (constant, member, sort) = helper;
        if self.is_blind_test(sort)? {
            return Ok(None);
        }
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
            if body[body.root].recurses && search.is_tag(search.sorts.uncurried(sort).1)? {
                search.offers.has_tests = true;
                search.rung.tests.then_some(()).ok_or(Stop::Unsupported)?;
            }
            Demand::of(search, Rc::new(body), Some((member, sort)), Vec::new()).map(Rc::new)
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
        let general = self.lemma_at(helper, parameters.clone(), result)?;
        // With a constant for an argument, a product or a quotient is linear.
        let summary = general.and_then(|it| self.lemmas[it].contract.summary.as_deref());
        let mut has_constant = false;
        for (parameter, argument) in parameters.iter_mut().zip(arguments) {
            if parameter.width() > 0 && argument.constants().len() > 1 {
                (*parameter, has_constant) = (argument.clone(), true);
            }
        }
        if !has_constant || summary.is_some_and(Relation::is_exact) {
            return Ok(general);
        }
        self.offers.has_constants = true;
        match self.rung.constants {
            true => Ok(self.lemma_at(helper, parameters, result)?.or(general)),
            false => Ok(general),
        }
    }

    fn lemma_at(
        &mut self,
        helper: Helper,
        parameters: Vec<Shape>,
        result: SortId,
    ) -> Outcome<Option<LemmaId>> {
        let ((constant, member, sort), key) = (helper, (helper, parameters.clone()));
        let demand = self.demand(helper)?.ok_or(Stop::Unsupported)?;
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
