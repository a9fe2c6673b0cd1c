//! The types that sorts, shapes and relations stand for.
//!
//! A family is `μX.λs.λn₁…nₖ. T`, where `s` chooses among its sums if it has several, and `T` is
//! the relation from the measures to the constructors. Each type here is built from the nodes of its
//! atoms in the same way whatever these are, so that substituting for them gives the same node.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Binder, Fixpoint, Node, NodeId, Sort};
use subcert_linear::Affine;

use super::Writer;
use crate::plan::Frame;
use crate::program::{Form, SortId};
use crate::shapes::{Bounds, Case, Contract, FamilyId, Limit, Relation, Shape, Tree};
use crate::support::{Outcome, Stop, TOO_LARGE, deeper, relabel};

#[derive(Default)]
pub struct Types {
    /// What stands for an opaque sort, if it is not its own node.
    pub opaque: FxHashMap<SortId, NodeId>,
    plain: FxHashMap<SortId, NodeId>,
    families: FxHashMap<FamilyId, NodeId>,
    by_body: FxHashMap<NodeId, FamilyId>,
    packed: FxHashMap<SortId, NodeId>,
    pub by_packed: FxHashMap<NodeId, SortId>,
    pub contracts: FxHashMap<NodeId, Rc<Contract>>,
    pub elements: FxHashMap<NodeId, Elements>,
}

/// What a traversal gives its visitor: any value whose measures are within bounds.
#[derive(Clone)]
pub struct Elements {
    pub relation: Rc<Relation>,
    pub limits: Vec<Limit>,
    pub bounds: Vec<NodeId>,
}

/// A family that is applied to all its indices.
pub struct Data {
    /// The family, at some stage.
    pub head: NodeId,
    pub sum: SortId,
    /// The indices as they stand, that of the sum first.
    pub indices: Vec<NodeId>,
    pub measures: Vec<NodeId>,
}

fn small(number: i64) -> Outcome<i32> {
    number.try_into().map_err(|_| TOO_LARGE)
}

impl Writer<'_> {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.table.add(node)
    }

    pub fn linear(&mut self, constant: i32, terms: &[(i32, NodeId)]) -> NodeId {
        let (terms, divisor) = (terms.to_vec(), 1);
        self.add(Node::Linear {
            constant,
            terms,
            divisor,
        })
    }

    /// The `linear` node of a form, plus `more`.
    fn quotient(
        &mut self,
        form: &Affine,
        atoms: &[NodeId],
        divisor: i64,
        more: &[(i32, NodeId)],
    ) -> Outcome<NodeId> {
        let atom = |variable: usize| {
            atoms
                .get(variable)
                .ok_or(Stop::Unwritten("an atom has no node"))
        };
        let term = |(variable, coefficient)| Ok((small(coefficient)?, *atom(variable)?));
        let terms = form.terms().map(term).chain(more.iter().copied().map(Ok));
        let (constant, mut terms) = (small(form.constant())?, terms.collect::<Outcome<Vec<_>>>()?);
        // What is added comes first, so that a test reads as a comparison.
        terms.sort_by_key(|term| term.0 < 0);
        Ok(self.add(Node::Linear {
            constant,
            terms,
            divisor: small(divisor)?.unsigned_abs(),
        }))
    }

    /// A form, cut at 0.
    pub fn form(&mut self, form: &Affine, atoms: &[NodeId]) -> Outcome<NodeId> {
        self.quotient(form, atoms, 1, &[])
    }

    /// The same, but an atom is its own node.
    pub fn number(&mut self, form: &Affine, atoms: &[NodeId]) -> Outcome<NodeId> {
        let last = form.width().checked_sub(1);
        let atom = last
            .filter(|&it| *form == Affine::variable(it))
            .and_then(|it| atoms.get(it));
        atom.copied().map_or_else(|| self.form(form, atoms), Ok)
    }

    pub fn numbers(&mut self, forms: &[Affine], atoms: &[NodeId]) -> Outcome<Vec<NodeId>> {
        forms.iter().map(|form| self.number(form, atoms)).collect()
    }

    /// For each constraint, a node that is positive just if it holds.
    pub fn propositions(
        &mut self,
        constraints: &[Affine],
        atoms: &[NodeId],
    ) -> Outcome<Vec<NodeId>> {
        constraints
            .iter()
            .map(|it| self.form(&it.shifted(1)?, atoms))
            .collect()
    }

    /// `∀X.X`
    pub fn bottom(&mut self) -> NodeId {
        let variable = self.add(Node::TypeVar(0));
        self.add(Node::Forall(Binder::Type, variable))
    }

    pub fn fixpoint(&mut self, fixpoint: Fixpoint, variable: NodeId, body: NodeId) -> NodeId {
        let size = self.add(Node::Infinity);
        self.table
            .bind(&[variable], body, |_, body| Node::Recursive {
                fixpoint,
                size,
                body,
            })
    }

    /// The type of all the values of a sort.
    pub fn plain(&mut self, sort: SortId) -> Outcome<NodeId> {
        if let Some(&known) = self.types.plain.get(&sort) {
            return Ok(known);
        }
        let ty = self.unrolled(sort, &self.sorts.component(sort), &mut Vec::new())?;
        self.types.plain.insert(sort, ty);
        Ok(ty)
    }

    /// `around` has the sorts that this one is inside, each with its variable once that is needed.
    fn unrolled(
        &mut self,
        sort: SortId,
        component: &[SortId],
        around: &mut Vec<(SortId, Option<NodeId>)>,
    ) -> Outcome<NodeId> {
        self.fuel.burn(1000)?;
        if let Some((_, variable)) = around.iter_mut().find(|it| it.0 == sort) {
            return Ok(*variable.get_or_insert_with(|| self.table.placeholder(Sort::Type)));
        }
        around.push((sort, None));
        let (sorts, opaque) = (self.sorts, self.types.opaque.get(&sort).copied());
        // The outermost `ν` stays where it was written, since no coinduction could move it.
        let is_under_nu = around.iter().any(|it| sorts.is_nu(it.0));
        let mut part = |part: &SortId| match component.contains(part)
            && (is_under_nu || !sorts.is_nu(*part))
        {
            true => self.unrolled(*part, component, around),
            false => deeper(|| self.plain(*part)),
        };
        let node = match sorts[sort] {
            Form::Opaque(own) => return Ok(opaque.unwrap_or(own)),
            Form::Arrow(domain, codomain) => Node::Arrow(part(&domain)?, part(&codomain)?),
            Form::Product {
                ref fields,
                extensible,
            } => Node::Product {
                fields: relabel(fields, part)?,
                extensible,
            },
            Form::Sum(ref constructors) => Node::Sum(relabel(constructors, part)?),
        };
        let body = self.add(node);
        Ok(match around.pop().and_then(|it| it.1) {
            Some(variable) if sorts.is_nu(sort) => self.fixpoint(Fixpoint::Nu, variable, body),
            Some(variable) => self.fixpoint(Fixpoint::Mu, variable, body),
            None => body,
        })
    }

    pub fn shape(&mut self, shape: &Shape, atoms: &[NodeId]) -> Outcome<NodeId> {
        let mut parts = |parts| relabel(parts, |part: &Shape| deeper(|| self.shape(part, atoms)));
        let node = match *shape {
            Shape::Record {
                ref fields,
                extensible,
            } => Node::Product {
                fields: parts(fields)?,
                extensible,
            },
            Shape::Variant(ref constructors) => Node::Sum(parts(constructors)?),
            Shape::Plain(sort) => return self.plain(sort),
            Shape::Neutral => return Ok(self.bottom()),
            Shape::Data(sum, ref indices) => {
                let measures = self.numbers(indices, atoms)?;
                return self.data(sum, &measures);
            }
            Shape::Function(ref contract, ref captured) => {
                let own = self.table.placeholders(contract.width - contract.captured);
                let atoms = [self.numbers(captured, atoms)?, own.clone()].concat();
                let instance = self.contract(contract, &atoms, &[])?;
                let ty = self.table.bind(&own, instance, Node::Forall);
                self.types.contracts.insert(ty, contract.clone());
                return Ok(ty);
            }
        };
        Ok(self.add(node))
    }

    /// The type of a function at these measures, which only holds where the guards do.
    pub fn contract(
        &mut self,
        contract: &Contract,
        atoms: &[NodeId],
        guards: &[NodeId],
    ) -> Outcome<NodeId> {
        let result = match &contract.summary {
            Some(relation) => self.tree(relation, &relation.tree, atoms)?,
            None => self.plain(contract.result)?,
        };
        let frames = Vec::from_iter(contract.parameters.iter().cloned().map(Frame::Argument));
        let function = self.framed(&frames, result, atoms)?;
        let guarded = self.guarded(function, guards);
        self.framed(
            &Vec::from_iter(contract.member.map(Frame::Field)),
            guarded,
            atoms,
        )
    }

    pub fn guarded(&mut self, ty: NodeId, guards: &[NodeId]) -> NodeId {
        guards
            .iter()
            .fold(ty, |ty, &guard| self.add(Node::Or(ty, guard)))
    }

    /// The type of what gives `result` once it has had these frames.
    pub fn framed(
        &mut self,
        frames: &[Frame],
        result: NodeId,
        atoms: &[NodeId],
    ) -> Outcome<NodeId> {
        frames.iter().rev().try_fold(result, |ty, frame| {
            let node = match frame {
                Frame::Argument(shape) => Node::Arrow(self.shape(shape, atoms)?, ty),
                Frame::Field(label) => Node::Product {
                    fields: vec![(*label, ty)],
                    extensible: true,
                },
            };
            Ok(self.add(node))
        })
    }

    fn family(&mut self, family: FamilyId) -> Outcome<NodeId> {
        if let Some(&known) = self.types.families.get(&family) {
            return Ok(known);
        }
        let variable = self.table.placeholder(Sort::Type);
        let sums = self.measures.families[family].sums.clone();
        self.types.families.insert(family, variable);
        let indices = self
            .table
            .placeholders(usize::from(sums.len() > 1) + self.measures.width(family));
        let mut trees = Vec::new();
        for &sum in &sums {
            let relation = self.measures.unfolding(sum, self.fuel)?;
            trees.push(self.tree(
                &relation,
                &relation.tree,
                &indices[usize::from(sums.len() > 1)..],
            )?);
        }
        let body = self.choice(indices[0], &trees);
        let body = self
            .table
            .bind(&indices, body, |_, body| Node::Family(body));
        let ty = self.fixpoint(Fixpoint::Mu, variable, body);
        self.types.families.insert(family, ty);
        self.types
            .by_body
            .extend(self.table[ty].children().last().map(|body| (body, family)));
        Ok(ty)
    }

    /// The type at position `selector`, or the last one.
    pub fn choice(&mut self, selector: NodeId, types: &[NodeId]) -> NodeId {
        let Some((&first, others)) = types.split_first() else {
            return self.bottom();
        };
        others
            .iter()
            .zip(0..)
            .fold(first, |earlier, (&ty, position)| {
                let is_reached = self.linear(-position, &[(1, selector)]);
                self.add(Node::Conditional(is_reached, ty, earlier))
            })
    }

    /// Reads back one of so many types from their [choice](Self::choice).
    pub fn part_of_choice(&self, choice: NodeId, position: usize, count: usize) -> Outcome<NodeId> {
        let mut tests = (position.max(1)..count).rev();
        tests.try_fold(choice, |ty, later| {
            Ok(self.side_of(ty, later == position)?.1)
        })
    }

    /// The values of a sum that have these measures.
    pub fn data(&mut self, sum: SortId, measures: &[NodeId]) -> Outcome<NodeId> {
        let family = self.measures.family_of(sum);
        let (head, sums) = (self.family(family)?, &self.measures.families[family].sums);
        let selector = sums
            .iter()
            .position(|&it| it == sum)
            .filter(|_| sums.len() > 1);
        let mut indices = Vec::from_iter(selector.map(|it| self.linear(it as i32, &[])));
        indices.extend(
            measures
                .iter()
                .map(|&measure| self.linear(0, &[(1, measure)])),
        );
        Ok(self.applied(head, &indices))
    }

    pub fn applied(&mut self, family: NodeId, indices: &[NodeId]) -> NodeId {
        indices
            .iter()
            .fold(family, |ty, &index| self.add(Node::At(ty, index)))
    }

    /// Reads back what [`Self::data`] builds, at any stage.
    pub fn as_data(&self, mut head: NodeId) -> Option<Data> {
        let mut indices = Vec::new();
        while let Node::At(family, index) = self.table[head] {
            indices.insert(0, index);
            head = family;
        }
        let Node::Recursive { body, .. } = self.table[head] else {
            return None;
        };
        let sums = &self.measures.families[*self.types.by_body.get(&body)?].sums;
        let sum = match self.table[*indices.first()?] {
            Node::Linear { constant, .. } if sums.len() > 1 => sums[constant as usize],
            _ => sums[0],
        };
        let measures = indices
            .iter()
            .flat_map(|&index| self.table[index].children())
            .collect();
        Some(Data {
            head,
            sum,
            indices,
            measures,
        })
    }

    /// The values of a sum that have some measures.
    pub fn packed(&mut self, sum: SortId) -> Outcome<NodeId> {
        if let Some(&known) = self.types.packed.get(&sum) {
            return Ok(known);
        }
        let measures = self
            .table
            .placeholders(self.measures.width(self.measures.family_of(sum)));
        let data = self.data(sum, &measures)?;
        let ty = self.table.bind(&measures, data, Node::Exists);
        self.types.packed.insert(sum, ty);
        self.types.by_packed.insert(ty, sum);
        Ok(ty)
    }

    /// A record like this one, in which all data has some measures, whatever they are.
    pub fn with_any_measures(&mut self, ty: NodeId) -> Outcome<NodeId> {
        match (self.as_data(ty), self.table[ty].clone()) {
            (Some(data), _) => self.packed(data.sum),
            (None, Node::Product { fields, extensible }) => {
                let fields = relabel(&fields, |&it| deeper(|| self.with_any_measures(it)))?;
                Ok(self.add(Node::Product { fields, extensible }))
            }
            _ => Ok(ty),
        }
    }

    /// The values that a part of a relation allows.
    pub fn tree(&mut self, relation: &Relation, tree: &Tree, inputs: &[NodeId]) -> Outcome<NodeId> {
        match tree {
            Tree::Leaf(alternatives) => self.leaf(relation, alternatives.clone(), inputs),
            Tree::Test(test, sides) => {
                let test = self.form(&test.shifted(1)?, inputs)?;
                let yes = self.tree(relation, &sides[0], inputs)?;
                let no = self.tree(relation, &sides[1], inputs)?;
                Ok(self.add(Node::Conditional(test, yes, no)))
            }
        }
    }

    fn leaf(
        &mut self,
        relation: &Relation,
        alternatives: Range<usize>,
        inputs: &[NodeId],
    ) -> Outcome<NodeId> {
        let mut types = Vec::new();
        for case in relation.alternatives[alternatives]
            .iter()
            .filter_map(|it| it.case)
        {
            let case = &relation.cases[case];
            let free = self.table.placeholders(
                case.outputs
                    .iter()
                    .filter(|it| it.value().is_none())
                    .count(),
            );
            let outputs = self.outputs(case, inputs, &free)?;
            let ty = self.shape(&case.shape, &outputs)?;
            types.push(self.table.bind(&free, ty, Node::Exists));
        }
        let selector = self.table.placeholders(usize::from(types.len() > 1));
        let ty = self.choice(selector.first().copied().unwrap_or(NodeId(0)), &types);
        Ok(self.table.bind(&selector, ty, Node::Exists))
    }

    /// The outputs of a case, given any number for each one that its bounds leave free.
    pub fn outputs(
        &mut self,
        case: &Case,
        inputs: &[NodeId],
        free: &[NodeId],
    ) -> Outcome<Vec<NodeId>> {
        let (mut atoms, mut free) = (inputs.to_vec(), free.iter());
        for bounds in &case.outputs {
            atoms.push(match bounds.value() {
                Some(value) if value.divisor == 1 => self.number(&value.numerator, &atoms)?,
                Some(value) => self.quotient(&value.numerator, &atoms, value.divisor, &[])?,
                None => self.clamped(*free.next().ok_or(TOO_LARGE)?, bounds, &atoms)?,
            });
        }
        Ok(atoms.split_off(inputs.len()))
    }

    /// `max(x, b)` is `x + (b − x)`, and `min(x, b)` is `x − (x − b)`, since differences are cut.
    fn clamped(
        &mut self,
        mut number: NodeId,
        bounds: &Bounds,
        atoms: &[NodeId],
    ) -> Outcome<NodeId> {
        for (sign, side) in [(1, &bounds.lower), (-1, &bounds.upper)] {
            for bound in side {
                let gap = match bound.divisor {
                    1 if sign > 0 => self.quotient(&bound.numerator, atoms, 1, &[(-1, number)])?,
                    1 => self.quotient(&bound.numerator.negated(), atoms, 1, &[(1, number)])?,
                    divisor => {
                        let bound = self.quotient(&bound.numerator, atoms, divisor, &[])?;
                        self.linear(0, &[(sign, bound), (-sign, number)])
                    }
                };
                number = self.linear(0, &[(1, number), (sign, gap)]);
            }
        }
        Ok(number)
    }
}
