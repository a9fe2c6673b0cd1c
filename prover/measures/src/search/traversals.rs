//! Recursion through a polymorphic helper, as in `map visit children`.
//!
//! By its type alone, `map` gives `visit` nothing but elements of the list. So its type variable is
//! taken to be "an element whose measures are at most the list's", or are within its greatest or
//! least. Its body is never looked at.

use std::rc::Rc;

use subcert_certificate::current::{Binder, Node, NodeId, Sort};
use subcert_linear::Affine;

use super::Search;
use super::demand::Demand;
use super::executor::{Executor, Next, Path};
use crate::Table;
use crate::plan::{Bounded, Frame, Operand, Operation, PlanId, ValueId, Visitor};
use crate::program::{Body, ExprId, Kind, SortId};
use crate::shapes::{Case, Limit, Meaning, Relation, Shape, Side, has_cells};
use crate::support::{Outcome, Stop, reachable};

/// Any bound holds of the elements of an empty list. With this one, `n - k` and `n / k` are below `n`.
const LEAST_OF_NOTHING: i16 = 2;

/// What an argument does with the helper's type variables, which are given by position.
enum Part {
    /// Holds values of these. Most arguments hold none.
    Container(Vec<usize>),
    /// Makes a recursive call. Each parameter may be of one of them.
    Visitor(Vec<Option<usize>>),
}

pub struct Traversal {
    head: ExprId,
    /// Each with the function that takes it.
    arguments: Vec<((Option<ExprId>, ExprId), Part)>,
}

/// The domains of a curried function, and its result.
fn arrows(table: &Table, mut ty: NodeId) -> (Vec<NodeId>, NodeId) {
    let mut domains = Vec::new();
    while let Node::Arrow(domain, codomain) = table[ty] {
        domains.push(domain);
        ty = codomain;
    }
    (domains, ty)
}

fn occurs(table: &Table, variable: NodeId, ty: NodeId) -> bool {
    ty == variable || reachable(ty, |it| table[it].children()).contains(&variable)
}

/// A type under its leading quantifiers, and a placeholder for each that binds a type.
fn opened(table: &mut Table, mut ty: NodeId) -> (NodeId, Vec<NodeId>) {
    let mut variables = Vec::new();
    while let Node::Forall(binder, _) = table[ty] {
        let value = match binder {
            Binder::Type => table.placeholder(Sort::Type),
            Binder::Ordinal => table.add(Node::Infinity),
        };
        variables.extend((binder == Binder::Type).then_some(value));
        ty = table.open(ty, value);
    }
    (ty, variables)
}

impl Traversal {
    /// The calls that give a helper a recursing function, and data that bounds what this gets.
    pub fn all_in(search: &mut Search, body: &Body) -> Outcome<Vec<(ExprId, Rc<Self>)>> {
        let mut all = Vec::new();
        for call in body.exprs.ids() {
            if body[call].recurses && !search.sorts.is_function(body[call].sort) {
                all.extend(Self::of(search, body, call)?.map(|it| (call, Rc::new(it))));
            }
        }
        Ok(all)
    }

    fn of(search: &mut Search, body: &Body, call: ExprId) -> Outcome<Option<Self>> {
        let (head, arguments) = body.spine(call);
        let visits = |search: &Search, it: ExprId| {
            body[it].recurses && search.sorts.is_function(body[it].sort)
        };
        let (&Kind::Constant(constant), true) = (
            &body[head].kind,
            arguments.iter().any(|it| visits(search, it.1)),
        ) else {
            return Ok(None);
        };
        let declared = search.definitions.ty(search.table, constant);
        let (ty, variables) = opened(search.table, declared.ok_or(Stop::Unsupported)?);
        let (domains, _) = arrows(search.table, ty);
        if domains.len() != arguments.len() || variables.len() != body[head].instance.len() {
            return Ok(None);
        }
        let mut elements = Vec::new();
        for (position, &variable) in variables.iter().enumerate() {
            let element = search.template(body[head].instance[position])?;
            let (mut is_bounded, mut is_made) = (false, false);
            for (&domain, &(_, argument)) in domains.iter().zip(&arguments) {
                let (parameters, result) = arrows(search.table, domain);
                if !occurs(search.table, variable, result) {
                    continue;
                }
                let container = search.template(body[argument].sort)?;
                is_made |= !parameters.is_empty();
                for meaning in search.measures.meanings(&element) {
                    is_bounded |= search.measures.bound(&container, meaning)?.is_some()
                        || search
                            .measures
                            .extreme(&container)
                            .is_some_and(|it| it.stored == meaning);
                }
            }
            elements.extend((is_bounded && !is_made).then_some((position, variable)));
        }
        let part = |(argument, domain): ((Option<ExprId>, ExprId), NodeId)| {
            let (parameters, result) = arrows(search.table, domain);
            let element = |ty| elements.iter().find(|it| it.1 == ty).map(|it| it.0);
            let held = elements
                .iter()
                .filter(|it| occurs(search.table, it.1, result));
            let part = match visits(search, argument.1) {
                true => Part::Visitor(parameters.into_iter().map(element).collect()),
                false => Part::Container(held.map(|it| it.0).collect()),
            };
            (argument, part)
        };
        let arguments = arguments.into_iter().zip(domains).map(part).collect();
        Ok((!elements.is_empty()).then_some(Self { head, arguments }))
    }

    /// Whether a visitor wants the measures of an element.
    pub fn is_wanted(&self, demand: &Demand) -> bool {
        self.arguments.iter().any(|((_, code), part)| {
            let signature = demand.signature(*code, None);
            matches!(part, Part::Visitor(parameters)
                if (0..parameters.len()).any(|at| parameters[at].is_some() && signature.wants(at)))
        })
    }

    pub fn containers(&self) -> impl Iterator<Item = ExprId> + '_ {
        let holds = |part: &Part| matches!(part, Part::Container(held) if !held.is_empty());
        (self.arguments.iter()).filter_map(move |((_, expr), part)| holds(part).then_some(*expr))
    }
}

impl<'s, 'a> Executor<'s, 'a> {
    /// Executes each visitor on any element. The result has no measures.
    pub fn traverse(
        &mut self,
        call: ExprId,
        path: Path,
        next: Next<'_, 's, 'a>,
    ) -> Outcome<PlanId> {
        let (traversal, body) = (&*self.demand.traversals[&call], self.body);
        let data =
            Vec::from_iter(
                traversal
                    .arguments
                    .iter()
                    .filter_map(|(argument, part)| match part {
                        Part::Container(held) => Some((*argument, held)),
                        Part::Visitor(_) => None,
                    }),
            );
        let (exprs, head) = (Vec::from_iter(data.iter().map(|it| it.0)), traversal.head);
        let visit = |this: &mut Self, path: Path, values: &[ValueId]| {
            let mut variables = Vec::new();
            for (position, &sort) in body[head].instance.iter().enumerate() {
                let holders = data
                    .iter()
                    .zip(values)
                    .filter(|it| it.0.1.contains(&position));
                let holders =
                    Vec::from_iter(holders.map(|(((function, _), _), &value)| (*function, value)));
                variables.push(this.bounded(sort, &holders, &path)?);
            }
            let (mut values, mut arguments) = (values.iter(), Vec::new());
            for ((_, code), part) in &traversal.arguments {
                arguments.push(match part {
                    Part::Container(_) => Operand::Value(*values.next().ok_or(Stop::Unsupported)?),
                    Part::Visitor(parameters) => {
                        let bounded = |at: &Option<usize>| variables[(*at)?].as_ref();
                        let parameters = Vec::from_iter(parameters.iter().map(bounded));
                        Operand::Visitor(this.visitor(*code, &parameters, path.clone())?)
                    }
                });
            }
            let operation = Operation::Traversal {
                head,
                variables,
                arguments,
            };
            this.define(path, None, (Shape::Plain(body[call].sort), operation), next)
        };
        self.evaluate_all(&exprs, &[], path, &|this, path, values| {
            this.split_on_emptiness(path, values, &|this, path| visit(this, path, values))
        })
    }

    /// Forks the path until it tells, of each of these lists that has an extreme, whether it is empty.
    fn split_on_emptiness(
        &mut self,
        path: Path,
        values: &[ValueId],
        next: &dyn Fn(&mut Self, Path) -> Outcome<PlanId>,
    ) -> Outcome<PlanId> {
        for &value in values {
            let shape = self.shape(value)?;
            if self.search.measures.extreme(&shape).is_some() {
                let has_cells = has_cells(&shape.indices())?;
                if path.decides(&has_cells).is_none() {
                    let again = |this: &mut Self, path| this.split_on_emptiness(path, values, next);
                    return self.split(&path, &has_cells, &again);
                }
            }
        }
        next(self, path)
    }

    /// What is known of the elements of some arguments, each given with the function that takes it.
    fn bounded(
        &mut self,
        sort: SortId,
        holders: &[(Option<ExprId>, ValueId)],
        path: &Path,
    ) -> Outcome<Option<Bounded>> {
        if holders.is_empty() {
            return Ok(None);
        }
        let (template, mut bounds) = (self.search.template(sort)?, Vec::new());
        for (index, meaning) in self
            .search
            .measures
            .meanings(&template)
            .into_iter()
            .enumerate()
        {
            let bound = match holders {
                &[only] => self.extreme(meaning, only, path)?,
                _ => None,
            };
            let sum = self
                .bound(meaning, holders)?
                .map(|it| (Limit::Sum(meaning), it));
            bounds.extend(bound.or(sum).map(|bound| (index, bound)));
        }
        let inputs = bounds.len();
        let within = |(input, (index, (limit, _))): (usize, &(usize, (Limit, _)))| {
            (limit.side()).within(&Affine::variable(inputs + index), &Affine::variable(input))
        };
        let constraints = (bounds.iter().enumerate().map(within)).collect::<Outcome<Vec<_>>>()?;
        let case = Case::solve(inputs, template, &constraints, self.search.fuel)?;
        Ok(Some(Bounded {
            relation: Rc::new(Relation::new(inputs, vec![case], self.search.fuel)?),
            bounds: bounds.into_iter().map(|it| it.1).collect(),
        }))
    }

    /// The extreme of a list, if it is that of this measure.
    fn extreme(
        &mut self,
        meaning: Meaning,
        holder: (Option<ExprId>, ValueId),
        path: &Path,
    ) -> Outcome<Option<(Limit, Affine)>> {
        let (template, measures) = (self.template_of(holder.0)?, &self.search.measures);
        let Some(extreme) = measures
            .extreme(&template)
            .filter(|it| it.stored == meaning)
        else {
            return Ok(None);
        };
        let indices = measures.indices(&self.shape(holder.1)?, &template)?;
        let has_cells = path.decides(&has_cells(&indices)?) == Some(true);
        let bound = match extreme.side {
            _ if has_cells => indices[extreme.index].clone(),
            Side::Greatest => Affine::number(0),
            Side::Least => Affine::number(LEAST_OF_NOTHING),
        };
        Ok(Some((Limit::Extreme(extreme.side, meaning), bound)))
    }

    /// The template of a function's first parameter.
    fn template_of(&mut self, function: Option<ExprId>) -> Outcome<Shape> {
        let sort = self.body[function.ok_or(Stop::Unsupported)?].sort;
        self.search.template(self.search.sorts.uncurried(sort).0[0])
    }

    fn bound(
        &mut self,
        meaning: Meaning,
        holders: &[(Option<ExprId>, ValueId)],
    ) -> Outcome<Option<Affine>> {
        let mut sum = Affine::number(0);
        for &(function, value) in holders {
            let template = self.template_of(function)?;
            let Some(bound) = self.search.measures.bound(&template, meaning)? else {
                return Ok(None);
            };
            let indices = self
                .search
                .measures
                .indices(&self.shape(value)?, &template)?;
            sum = sum.plus(1, &bound.substitute(&indices)?)?;
        }
        Ok(Some(sum))
    }

    fn visitor(
        &mut self,
        code: ExprId,
        elements: &[Option<&Bounded>],
        mut path: Path,
    ) -> Outcome<Visitor> {
        let (sorts, result) = self.search.sorts.uncurried(self.body[code].sort);
        let (signature, mut parameters) = (self.demand.signature(code, None), Vec::new());
        for (position, &sort) in sorts.iter().enumerate() {
            parameters.push(match elements.get(position).copied().flatten() {
                Some(Bounded { relation, bounds }) => {
                    let inputs = Vec::from_iter(bounds.iter().map(|it| it.1.clone()));
                    path.assume(&relation.cases[0], &inputs, self.search.fuel)?
                }
                None if signature.wants(position) => path.fresh(&self.search.template(sort)?)?,
                None => Shape::Plain(sort),
            });
        }
        let frames = Vec::from_iter(parameters.iter().cloned().map(Frame::Argument));
        let goal = self.goal(result, false)?;
        let plan = self.check(code, &frames, goal, path)?;
        Ok(Visitor {
            code,
            parameters,
            goal,
            plan,
        })
    }
}
