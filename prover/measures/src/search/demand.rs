//! Slicing: which values must be measured.
//!
//! A value is *wanted* if it may decide whether a recursive call is made, or flows into a wanted
//! one. The rest of a term is typed at plain types, with no summary and no path of its own.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use super::traversals::Traversal;
use crate::program::{Binding, Body, ExprId, Form, Kind, SortId, VariableId};
use crate::shapes::{Role, Shape};
use crate::stated::Rank;
use crate::support::{Arena, Label, Outcome, deeper, labelled};

/// What is wanted of a function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub parameters: Vec<bool>,
    pub result: bool,
}

impl Signature {
    pub fn wants(&self, parameter: usize) -> bool {
        self.parameters.get(parameter) == Some(&true)
    }
}

pub struct Demand {
    pub body: Rc<Body>,
    pub exprs: Arena<ExprId, bool>,
    pub variables: Arena<VariableId, bool>,
    /// The ranks of `decreasing`, whose variables are wanted.
    pub stated: Vec<(ExprId, Vec<Rank>)>,
    pub traversals: FxHashMap<ExprId, Rc<Traversal>>,
    /// By function: a fixpoint or its member, a local function, or any other that is a value.
    signatures: FxHashMap<(ExprId, Option<Label>), Signature>,
}

struct Slicer<'s, 'a> {
    search: &'s mut Search<'a>,
    body: &'s Body,
    demand: Demand,
    /// The calls that are traversals once a visitor's parameter is wanted.
    candidates: Vec<(ExprId, Rc<Traversal>)>,
    has_grown: bool,
}

impl Demand {
    /// `summarised` is given if the result of the whole is wanted: its member, and its sort.
    pub fn of(
        search: &mut Search,
        body: Rc<Body>,
        summarised: Option<(Option<Label>, SortId)>,
        stated: Vec<(ExprId, Vec<Rank>)>,
    ) -> Outcome<Self> {
        let mut variables = body.variables.map(|_| false);
        for rank in stated.iter().flat_map(|it| &it.1) {
            rank.terms
                .iter()
                .for_each(|count| variables[count.variable] = true);
        }
        let demand = Demand {
            exprs: body.exprs.map(|_| false),
            variables,
            stated,
            traversals: FxHashMap::default(),
            signatures: FxHashMap::default(),
            body: body.clone(),
        };
        let candidates = Traversal::all_in(search, &body)?;
        let mut slicer = Slicer {
            candidates,
            search,
            body: &body,
            demand,
            has_grown: true,
        };
        while std::mem::take(&mut slicer.has_grown) {
            slicer.search.fuel.burn(50 * body.exprs.len())?;
            slicer.traversals()?;
            let Some((member, sort)) = summarised else {
                slicer.value(body.root, false)?;
                continue;
            };
            let arity = slicer.search.sorts.uncurried(sort).0.len();
            let parameters = slicer.head(body.root, member, arity, true)?;
            slicer.require((body.root, member), &parameters, true);
        }
        Ok(slicer.demand)
    }

    pub fn signature(&self, function: ExprId, member: Option<Label>) -> Signature {
        self.signatures
            .get(&(function, member))
            .cloned()
            .unwrap_or_default()
    }
}

fn join(wanted: &mut [bool], more: &[bool]) {
    wanted
        .iter_mut()
        .zip(more)
        .for_each(|(own, other)| *own |= other);
}

impl Slicer<'_, '_> {
    /// Adds to what is wanted of a function, and gives it for as many parameters.
    fn require(
        &mut self,
        key: (ExprId, Option<Label>),
        parameters: &[bool],
        result: bool,
    ) -> Vec<bool> {
        let signature = self.demand.signatures.entry(key).or_insert_with(|| {
            self.has_grown = true;
            Signature::default()
        });
        let before = signature.clone();
        signature
            .parameters
            .resize(before.parameters.len().max(parameters.len()), false);
        join(&mut signature.parameters, parameters);
        signature.result |= result;
        self.has_grown |= *signature != before;
        signature.parameters[..parameters.len()].to_vec()
    }

    /// Wants the containers whose elements a visitor wants.
    fn traversals(&mut self) -> Outcome<()> {
        for (call, traversal) in self.candidates.clone() {
            if traversal.is_wanted(&self.demand) {
                self.has_grown |= self
                    .demand
                    .traversals
                    .insert(call, traversal.clone())
                    .is_none();
                (traversal.containers()).try_for_each(|it| self.value(it, true))?;
            }
        }
        Ok(())
    }

    fn has_measures(&mut self, sort: SortId) -> Outcome<bool> {
        Ok(self.search.template(sort)?.width() > 0)
    }

    /// Whether a parameter of a recursive helper is worth a contract. A test, such as that of
    /// `filter`, mostly gives it more cases than facts, so only later attempts ask for one.
    fn is_informative(&mut self, function: SortId) -> Outcome<bool> {
        let template = self
            .search
            .template(self.search.sorts.uncurried(function).1)?;
        let roles = self.search.measures.roles(&template);
        let is_test = matches!(roles[..], [Role::Tag(_)]);
        self.search.offers.has_predicates |= is_test && self.search.is_in_helper;
        Ok(roles.iter().any(|role| !matches!(role, Role::Tag(_)))
            || (is_test && self.search.rung.predicates))
    }

    /// Visits an expression that is evaluated to a value.
    fn value(&mut self, expr: ExprId, wanted: bool) -> Outcome<()> {
        let sort = self.body[expr].sort;
        if !matches!(self.search.sorts[sort], Form::Arrow(..)) {
            let wanted = self.demand.exprs[expr] || (wanted && self.has_measures(sort)?);
            self.demand.exprs[expr] = wanted;
            return self.applied(expr, 0, wanted).map(drop);
        }
        let wanted = self.demand.exprs[expr] || wanted;
        self.demand.exprs[expr] = wanted;
        let arity = self.search.sorts.uncurried(sort).0.len();
        let parameters = self.applied(expr, arity, wanted)?;
        self.require((expr, None), &parameters, wanted);
        Ok(())
    }

    /// Visits a payload, of which only the parts that its template measures are wanted.
    fn payload(&mut self, expr: ExprId, template: &Shape) -> Outcome<()> {
        let (Kind::Record(fields), Shape::Record { fields: parts, .. }) =
            (&self.body[expr].kind, template)
        else {
            return self.value(expr, template.width() > 0);
        };
        fields
            .iter()
            .try_for_each(|&(label, field)| match labelled(parts, label) {
                Some(part) => self.payload(field, part),
                None => self.value(field, false),
            })
    }

    /// Visits an expression that gets `arity` arguments, and says which of them are wanted.
    fn applied(&mut self, expr: ExprId, arity: usize, wanted: bool) -> Outcome<Vec<bool>> {
        deeper(|| self.head(expr, None, arity, wanted))
    }

    /// The same, perhaps for a member of the expression.
    fn head(
        &mut self,
        expr: ExprId,
        member: Option<Label>,
        arity: usize,
        wanted: bool,
    ) -> Outcome<Vec<bool>> {
        let (body, mut arguments) = (self.body, vec![false; arity]);
        match body[expr].kind {
            Kind::Variable(variable) => return self.variable(variable, member, arity, wanted),
            Kind::Lambda(..) if arity == 0 => {}
            Kind::Lambda(variable, inner) => {
                arguments = self.applied(inner, arity - 1, wanted)?;
                arguments.insert(0, self.demand.variables[variable]);
            }
            Kind::Apply(function, argument) => {
                arguments = self.applied(function, arity + 1, wanted)?;
                let is_wanted = arguments.remove(0);
                match body[function].kind {
                    Kind::Lambda(variable, _)
                        if body.variables[variable].binding == Binding::Local(argument) =>
                    {
                        let own = self.demand.signature(argument, None);
                        let arity = self.search.sorts.uncurried(body[argument].sort).0.len();
                        let parameters = self.applied(argument, arity, own.result)?;
                        self.require((argument, None), &parameters, false);
                    }
                    _ => self.value(argument, is_wanted)?,
                }
            }
            Kind::Case { scrutinee, .. } => {
                let mut decides = wanted;
                for branch in body[expr].kind.parts().into_iter().skip(1) {
                    let own = self.applied(branch, arity + 1, wanted)?;
                    decides |= own[0] || body[branch].recurses;
                    join(&mut arguments, &own[1..]);
                }
                self.value(scrutinee, decides || arguments.contains(&true))?;
            }
            Kind::Record(ref fields) => {
                for &(_, field) in fields {
                    let is_data = !matches!(self.search.sorts[body[field].sort], Form::Arrow(..));
                    self.value(field, wanted && is_data)?;
                }
            }
            Kind::Project(group, label) if body.is_group(group) && arity > 0 => {
                return self.head(group, Some(label), arity, wanted);
            }
            Kind::Project(record, _) => self.value(record, wanted && arity == 0)?,
            Kind::Construct(label, payload) => match self.search.template(body[expr].sort)? {
                Shape::Data(sum, _) if wanted => {
                    let template = self
                        .search
                        .measures
                        .constructor(sum, label)?
                        .payload
                        .clone();
                    self.payload(payload, &template)?;
                }
                _ => self.value(payload, false)?,
            },
            Kind::Fix(_, inner) => {
                arguments = self.require((expr, member), &arguments, wanted && arity > 0);
                self.fixpoint(expr, inner, member.is_none() && arity == 0)?;
            }
            Kind::Constant(constant) if wanted && arity > 0 => {
                if let Some(signature) = self.search.signature(constant, member, body[expr].sort)? {
                    join(&mut arguments, &signature.parameters);
                }
            }
            Kind::Constant(_) | Kind::Given | Kind::Chain(_) | Kind::Numeral | Kind::Abort => {}
        }
        Ok(arguments)
    }

    fn variable(
        &mut self,
        variable: VariableId,
        member: Option<Label>,
        arity: usize,
        wanted: bool,
    ) -> Outcome<Vec<bool>> {
        let own = &self.body.variables[variable];
        if let Binding::Recursive(function) | Binding::Local(function) = own.binding {
            return Ok(self.require((function, member), &vec![false; arity], wanted));
        }
        let is_defined = own.binding == Binding::Defined || !self.body[self.body.root].recurses;
        let wanted = wanted && (arity == 0 || is_defined || self.is_informative(own.sort)?);
        self.has_grown |= wanted && !self.demand.variables[variable];
        self.demand.variables[variable] |= wanted;
        Ok(vec![wanted; arity])
    }

    /// Visits the code of each member that is called, or of all if the group is a value.
    fn fixpoint(&mut self, fix: ExprId, inner: ExprId, is_value: bool) -> Outcome<()> {
        let members = match self.body[inner].kind {
            Kind::Record(ref members) => {
                Vec::from_iter(members.iter().map(|it| (Some(it.0), it.1)))
            }
            _ => vec![(None, inner)],
        };
        for (member, code) in members {
            if is_value {
                self.value(code, false)?;
            }
            if let Some(own) = self.demand.signatures.get(&(fix, member)) {
                let arity = self.search.sorts.uncurried(self.body[code].sort).0.len();
                let wanted = own.result;
                let parameters = self.applied(code, arity, wanted)?;
                self.require((fix, member), &parameters, false);
            }
        }
        Ok(())
    }
}
