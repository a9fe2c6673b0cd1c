//! A decision tree as a term. The variable for each place is the slot of the same number.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::decide::{Decisions, Node, NodeId, Test};
use super::places::{Form, PlaceId};
use super::rows::{Fact, FactsId, Rows};
use super::weights::Weights;
use super::{Match, Meter, Translated};
use crate::tree::{RawTerm, RawTermId, RawTypeId, Slot, Subject, Tree, Variable};
use crate::{Binding, Span, Symbol};

/// A term of at most this many nodes is never shared. It is part of the language.
const SMALL: u32 = 32;

/// Which of the terms that would be repeated become functions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shared {
    None,
    /// Those without a recursive call, which have no use for what the tests show about sizes.
    Plain,
    All,
}

/// What is shared of the rows' bodies, and of the tests.
#[derive(Clone, Copy)]
pub(super) struct Sharing(Shared, Shared);

impl Sharing {
    /// From the easiest to prove to the smallest.
    pub const ORDER: [Self; 5] = [
        Self(Shared::None, Shared::None),
        Self(Shared::Plain, Shared::None),
        Self(Shared::Plain, Shared::Plain),
        Self(Shared::All, Shared::Plain),
        Self(Shared::All, Shared::All),
    ];
}

/// What is known of a node that the term has.
#[derive(Default)]
struct Usage {
    /// The places whose variables its term uses and does not bind.
    free: BTreeSet<PlaceId>,
    /// The branches that lead to it.
    parents: u32,
    /// The paths that lead to it.
    paths: u32,
}

/// What is known of a row's leaves.
#[derive(Default)]
struct Leaves {
    paths: u32,
    /// For each variable, its place if that is the same at every leaf and is bound before any test.
    fixed: FxHashMap<Symbol, Option<PlaceId>>,
}

pub(super) struct Emitter<'a, 's> {
    source: &'a Match<'a>,
    rows: &'a Rows,
    decisions: &'a Decisions,
    tree: &'a mut Tree,
    weights: &'a mut Weights<'s>,
    /// The nodes that the term has, lowest first.
    order: Vec<NodeId>,
    usages: Vec<Usage>,
    leaves: Vec<Leaves>,
    /// The shared functions so far. Their slots come after those of the places.
    functions: Vec<RawTermId>,
    /// For each node so far, its term, and whether that may make a recursive call.
    terms: FxHashMap<NodeId, (RawTermId, bool)>,
}

impl<'a, 's> Emitter<'a, 's> {
    pub fn new(
        source: &'a Match<'a>,
        rows: &'a Rows,
        decisions: &'a Decisions,
        tree: &'a mut Tree,
        weights: &'a mut Weights<'s>,
        meter: &mut Meter,
    ) -> Translated<Self> {
        let mut order = decisions.below(decisions.root, |test| test.keeps_default);
        order.sort_unstable();
        let mut emitter = Self {
            source,
            rows,
            decisions,
            tree,
            weights,
            order,
            usages: decisions.nodes.iter().map(|_| Usage::default()).collect(),
            leaves: rows.rows.iter().map(|_| Leaves::default()).collect(),
            functions: Vec::new(),
            terms: FxHashMap::default(),
        };
        emitter.find_free_places(meter)?;
        emitter.count_paths();
        Ok(emitter)
    }

    fn find_free_places(&mut self, meter: &mut Meter) -> Translated<()> {
        for &id in &self.order {
            let mut free = BTreeSet::new();
            match &self.decisions.nodes[id] {
                Node::Fail => {}
                Node::Leaf { facts, .. } => free.extend(self.rows.facts(facts).map(|fact| {
                    let (Fact::Name(_, place) | Fact::Type(_, place, _)) = fact;
                    place
                })),
                Node::Test(test) => {
                    free.insert(self.decisions.places.holder(test.place));
                    for &(payload, child) in &test.branches {
                        let used = self.usages[child].free.iter();
                        meter.spend(used.len())?;
                        free.extend(used.filter(|&&it| self.decisions.places[it].base != payload));
                    }
                    if test.keeps_default {
                        free.extend(&self.usages[test.default].free);
                    }
                }
            }
            meter.spend(free.len())?;
            self.usages[id].free = free;
        }
        Ok(())
    }

    fn count_paths(&mut self) {
        self.usages[self.decisions.root].paths = 1;
        for &id in self.order.iter().rev() {
            let paths = self.usages[id].paths;
            match &self.decisions.nodes[id] {
                Node::Fail => {}
                Node::Leaf { row, facts } => {
                    self.leaves[*row].paths = self.leaves[*row].paths.saturating_add(paths);
                    for (name, place) in names(self.rows, facts) {
                        let place = self.is_outermost(place).then_some(place);
                        let fixed = self.leaves[*row].fixed.entry(name).or_insert(place);
                        *fixed = fixed.filter(|&fixed| Some(fixed) == place);
                    }
                }
                Node::Test(test) => {
                    for child in test.children(test.keeps_default) {
                        self.usages[child].parents += 1;
                        self.usages[child].paths = self.usages[child].paths.saturating_add(paths);
                    }
                }
            }
        }
    }

    /// Whether a place has its variable before the first test.
    fn is_outermost(&self, place: PlaceId) -> bool {
        self.decisions.places[place].base == PlaceId::WHOLE && !self.is_unbuilt(place)
    }

    fn is_unbuilt(&self, place: PlaceId) -> bool {
        place == PlaceId::WHOLE && self.rows.components.is_some()
    }

    pub fn size(&self, term: RawTermId) -> u32 {
        self.weights.get(term).translated
    }

    /// The whole match.
    pub fn emit(&mut self, sharing: Sharing, meter: &mut Meter) -> Translated<RawTermId> {
        self.functions.clear();
        if self.rows.compares {
            let (span, end) = (self.source.span, self.source.span.start);
            let equal = self.add(RawTerm::Equal, Span { end, ..span });
            self.functions.push(equal);
        }
        let bodies: Vec<Option<Slot>> = (0..self.leaves.len())
            .map(|row| self.share_body(row, sharing.0))
            .collect();
        for id in self.order.clone() {
            let before = self.tree.terms.len();
            let term = match &self.decisions.nodes[id] {
                Node::Fail => unreachable!("a default that fails is never kept"),
                Node::Leaf { row, facts } => {
                    let is_recursive = self.weights.get(self.source.rows[*row].body).is_recursive;
                    (self.leaf(id, *row, facts, bodies[*row]), is_recursive)
                }
                Node::Test(test) => {
                    let mut children = test.children(test.keeps_default);
                    let is_recursive = children.any(|child| self.terms[&child].1);
                    let mut case = match self.decisions.places[test.place].form {
                        Some(Form::Number) => self.comparisons(test),
                        _ => self.case(test),
                    };
                    if self.usages[id].parents > 1 && self.is_shared(case, is_recursive, sharing.1)
                    {
                        case = self.share_test(id, case);
                    }
                    (case, is_recursive)
                }
            };
            self.terms.insert(id, term);
            meter.spend(self.tree.terms.len() - before)?;
        }
        let mut term = self.terms[&self.decisions.root].0;
        for index in (0..self.functions.len()).rev() {
            let value = self.functions[index];
            let is_equal = index == 0 && self.rows.compares;
            let name = if is_equal { "equal" } else { "shared" };
            let binding = self.source.symbols.sugar(name).at(self.tree.term(value).1);
            let shared = RawTerm::Hold(self.function_slot(index), binding, value, term);
            term = self.add(shared, self.source.span);
        }
        Ok(self.bind_subject(term))
    }

    fn add(&mut self, term: RawTerm, span: Span) -> RawTermId {
        let id = self.tree.add_term(term, span);
        self.weights.weigh(self.tree, id);
        id
    }

    fn variable(&mut self, place: PlaceId) -> RawTermId {
        let span = self.decisions.places[place].span;
        self.add(RawTerm::Slot(place.slot()), span)
    }

    /// How the variable of a place is shown.
    fn binding(&self, place: PlaceId) -> Binding {
        let place = &self.decisions.places[place];
        let name = self.source.symbols.sugar(match place.form {
            None => "_",
            Some(Form::Variant | Form::Number) => "value",
            Some(Form::Fields(brackets, _)) => brackets.whole(),
        });
        place.name.unwrap_or(name.at(place.span))
    }

    fn lambda(
        &mut self,
        place: PlaceId,
        annotation: Option<RawTypeId>,
        body: RawTermId,
        span: Span,
    ) -> RawTermId {
        let variable = Variable::new(self.binding(place), annotation);
        self.add(RawTerm::Bind(place.slot(), variable, body), span)
    }

    /// `λ_.body`
    fn ignore(&mut self, body: RawTermId, span: Span) -> RawTermId {
        let binding = self.source.symbols.sugar("_").at(span);
        self.add(RawTerm::Destructure(binding, body), span)
    }

    /// `let place = value in body`
    fn hold(&mut self, place: PlaceId, value: RawTermId, body: RawTermId) -> RawTermId {
        let term = RawTerm::Hold(place.slot(), self.binding(place), value, body);
        self.add(term, self.source.span)
    }

    /// Binds the scrutinee, or its components, or the argument.
    fn bind_subject(&mut self, term: RawTermId) -> RawTermId {
        let mut term = self.bind_fields(PlaceId::WHOLE, self.decisions.root, term);
        let held = match (self.source.subject, &self.rows.components) {
            (Subject::Argument(ty), _) => {
                return self.lambda(PlaceId::WHOLE, ty, term, self.source.span);
            }
            (_, Some(components)) => components.clone(),
            _ if self.direct_scrutinee().is_some() => return term,
            (Subject::Term(scrutinee), None) => vec![(PlaceId::WHOLE, scrutinee)],
        };
        for (place, value) in held.into_iter().rev() {
            term = self.hold(place, value, term);
        }
        term
    }

    /// The scrutinee, if only the first test uses it.
    fn direct_scrutinee(&self) -> Option<RawTermId> {
        let root = &self.decisions.nodes[self.decisions.root];
        let (Subject::Term(scrutinee), Node::Test(test)) = (self.source.subject, root) else {
            return None;
        };
        let names_whole = |child: NodeId| self.usages[child].free.contains(&PlaceId::WHOLE);
        let is_named = test.children(false).any(names_whole);
        (test.place == PlaceId::WHOLE && !is_named).then_some(scrutinee)
    }

    /// Binds the fields within `base` that a node needs, by `let x = record.label`.
    fn bind_fields(&mut self, base: PlaceId, node: NodeId, mut term: RawTermId) -> RawTermId {
        let (places, mut needed) = (&self.decisions.places, BTreeSet::new());
        let free = self.usages[node].free.iter();
        for &place in free.filter(|&&place| places[place].base == base) {
            places.up_to_base(place).all(|place| needed.insert(place));
        }
        for field in needed.into_iter().rev() {
            if let Some(record) = places.record_of(field).filter(|&it| !self.is_unbuilt(it)) {
                let value = RawTerm::Project(self.variable(record), places.label(field));
                let value = self.add(value, places[field].span);
                term = self.hold(field, value, term);
            }
        }
        term
    }

    fn case(&mut self, test: &Test) -> RawTermId {
        let places = &self.decisions.places;
        let mut branches = Vec::new();
        for &(payload, child) in &test.branches {
            let span = places[payload].span;
            let body = self.bind_fields(payload, child, self.terms[&child].0);
            let annotation = places[payload]
                .is_unit
                .then(|| self.tree.add_unit_type(span));
            let branch = self.lambda(payload, annotation, body, span);
            branches.push((places.label(payload), branch));
        }
        let is_whole = test.place == PlaceId::WHOLE;
        let default = test.keeps_default.then(|| {
            let (body, span) = (self.terms[&test.default].0, places[test.place].span);
            // As in a flat `case`, the last row sees only the constructors that are left.
            if is_whole {
                self.lambda(test.place, None, body, span)
            } else {
                self.ignore(body, span)
            }
        });
        let direct = is_whole.then(|| self.direct_scrutinee()).flatten();
        let scrutinee = direct.unwrap_or_else(|| self.variable(test.place));
        let case = RawTerm::Case(scrutinee, branches.into(), default);
        self.add(case, self.source.span)
    }

    /// `if equal x 233 then … else if equal x 8364 then …`. The last `else` is the default, if any.
    fn comparisons(&mut self, test: &Test) -> RawTermId {
        let (places, symbols) = (&self.decisions.places, self.source.symbols);
        let span = places[test.place].span;
        let mut rest = test.keeps_default.then(|| self.terms[&test.default].0);
        for &(number, child) in test.branches.iter().rev() {
            let partial = self.call(self.function_slot(0), &[places.holder(test.place)], span);
            let numeral = self.add(RawTerm::Numeral(places.label(number)), span);
            let condition = self.add(RawTerm::Apply(partial, numeral), span);
            let yes = self.ignore(self.terms[&child].0, span);
            let mut branches = vec![(symbols.sugar("Tru"), yes)];
            branches.extend(rest.map(|no| (symbols.sugar("Fls"), self.ignore(no, span))));
            let case = RawTerm::Case(condition, branches.into(), None);
            rest = Some(self.add(case, self.source.span));
        }
        rest.expect("a test has a branch")
    }

    /// A row's body, or a call of the function that it has become, which is in `slot`.
    fn leaf(&mut self, id: NodeId, row: usize, facts: &[FactsId], slot: Option<Slot>) -> RawTermId {
        let (rows, source) = (self.rows, self.source.rows[row]);
        let mut term = match slot {
            None => {
                let names = names(rows, facts).map(|(name, place)| (name, place.slot()));
                self.add(RawTerm::Alias(names.collect(), source.body), source.span)
            }
            Some(function) => {
                let places: FxHashMap<Symbol, PlaceId> = names(rows, facts).collect();
                let arguments =
                    Vec::from_iter(self.parameters(row).iter().map(|it| places[&it.name]));
                self.call(function, &arguments, self.tree.term(source.body).1)
            }
        };
        for fact in rows.facts(facts) {
            if let Fact::Type(ty, place, span) = fact {
                let subject = self.add(RawTerm::Slot(place.slot()), span);
                let pattern = ty.unwrap_or_else(|| self.tree.add_unit_type(span));
                let check = RawTerm::SuchThat(Box::default(), Some(subject), pattern, term);
                term = self.add(check, source.span);
            }
        }
        if let Some(components) = &rows.components
            && self.usages[id].free.contains(&PlaceId::WHOLE)
        {
            let places = &self.decisions.places;
            let field = |&(place, _): &(PlaceId, _)| (places.label(place), self.variable(place));
            let whole = RawTerm::Record(components.iter().map(field).collect());
            let whole = self.add(whole, places[PlaceId::WHOLE].span);
            term = self.hold(PlaceId::WHOLE, whole, term);
        }
        term
    }

    fn is_shared(&self, term: RawTermId, is_recursive: bool, shared: Shared) -> bool {
        self.size(term) > SMALL
            && (shared == Shared::All || shared == Shared::Plain && !is_recursive)
    }

    fn function_slot(&self, index: usize) -> Slot {
        Slot(self.decisions.places.count() + index as u32)
    }

    /// Adds a shared function. One with no parameter gets one, to delay it.
    fn add_function(&mut self, mut function: RawTermId, parameters: usize) -> Slot {
        if parameters == 0 {
            function = self.ignore(function, self.tree.term(function).1);
        }
        self.functions.push(function);
        self.function_slot(self.functions.len() - 1)
    }

    fn call(&mut self, function: Slot, arguments: &[PlaceId], span: Span) -> RawTermId {
        let mut arguments = Vec::from_iter(arguments.iter().map(|&place| self.variable(place)));
        if arguments.is_empty() {
            arguments.push(self.add(RawTerm::Record(Box::default()), span));
        }
        let function = self.add(RawTerm::Slot(function), span);
        arguments.into_iter().fold(function, |function, argument| {
            self.add(RawTerm::Apply(function, argument), span)
        })
    }

    /// The variables of a row that its shared body takes as arguments.
    fn parameters(&self, row: usize) -> Vec<Binding> {
        let mut variables = self.rows.rows[row].variables.clone();
        variables.retain(|variable| self.leaves[row].fixed[&variable.name].is_none());
        variables
    }

    fn share_body(&mut self, row: usize, shared: Shared) -> Option<Slot> {
        let body = self.source.rows[row].body;
        if self.leaves[row].paths < 2
            || !self.is_shared(body, self.weights.get(body).is_recursive, shared)
        {
            return None;
        }
        let span = self.tree.term(body).1;
        let fixed = self.leaves[row].fixed.iter();
        let fixed = fixed.filter_map(|(&name, &place)| Some((name, place?.slot())));
        let body = self.add(RawTerm::Alias(fixed.collect(), body), span);
        let parameters = self.parameters(row);
        let function = parameters.iter().rfold(body, |body, &binding| {
            self.add(RawTerm::Lambda(Variable::new(binding, None), body), span)
        });
        Some(self.add_function(function, parameters.len()))
    }

    /// Makes a function of a node's term, and gives the call that stands for it.
    fn share_test(&mut self, id: NodeId, case: RawTermId) -> RawTermId {
        let (places, span) = (&self.decisions.places, self.source.span);
        let free = self.usages[id].free.iter().copied();
        let parameters = Vec::from_iter(free.filter(|&it| places[it].base != PlaceId::WHOLE));
        let lambda = |body, &place| self.lambda(place, None, body, span);
        let function = parameters.iter().rfold(case, lambda);
        let function = self.add_function(function, parameters.len());
        self.call(function, &parameters, span)
    }
}

/// The variables among some facts, and their places.
fn names(rows: &Rows, facts: &[FactsId]) -> impl Iterator<Item = (Symbol, PlaceId)> {
    rows.facts(facts).filter_map(|fact| match fact {
        Fact::Name(name, place) => Some((name, place)),
        Fact::Type(..) => None,
    })
}
