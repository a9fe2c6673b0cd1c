//! An over-approximation of the least model of Horn clauses, by abstract interpretation.
//!
//! A predicate is a union of polyhedra over the measures of its arguments: two for each clause in
//! which a recursion can bottom out, at once or after some steps. So `equal m n = Fls` keeps `m < n`
//! apart from `m > n`, and `mul m n` is known to be at least `n` when `m` is not 0.

use std::collections::{BTreeMap, BTreeSet};

use subcert_linear::{Affine, Hull, Polyhedron, Widening};

use super::clauses::{Atom, Clause, GOAL, Predicate, System};
use super::measures::{Columns, Measures};
use crate::budget::{Bounded, Fuel, Limit, with_stack};
use crate::values::Values;

/// What trying a case of an atom costs before any arithmetic, in integer operations.
const COST_OF_CASE: usize = 40;

/// Which of a predicate's polyhedra a fact belongs to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    /// The position of the clause in which its recursion bottomed out.
    clause: usize,
    /// Whether it took a recursive step after that.
    is_later: bool,
}

/// A predicate, with the measures of its arguments as forms over the unknowns of a clause.
struct LinearAtom {
    predicate: Predicate,
    forms: Vec<Affine>,
}

struct Rule {
    origin: Origin,
    unknowns: usize,
    head: LinearAtom,
    body: Vec<LinearAtom>,
    /// The atom from which the head takes its origin, if the clause is recursive.
    inherits: Option<usize>,
    /// Whether an atom of its body has grown since it was applied.
    is_stale: bool,
}

struct Model<'a> {
    cases: Vec<BTreeMap<Origin, Widening>>,
    fuel: &'a Fuel,
}

/// Whether the goal may hold. If not, it is certain that it does not.
pub fn derives_goal(
    system: &System,
    values: &Values,
    measures: &Measures,
    fuel: &Fuel,
) -> Bounded<bool> {
    let mut model = Model {
        cases: vec![BTreeMap::new(); system.signatures.len()],
        fuel,
    };
    for component in components(system, fuel)? {
        let mut rules = Vec::new();
        for (position, clause) in system.clauses.iter().enumerate() {
            if component.contains(&clause.head.predicate) {
                let origin = Origin {
                    clause: position,
                    is_later: false,
                };
                let mut rule = linearise(origin, clause, values, measures, fuel)?;
                let is_entry = |predicate: Predicate| system.signatures[predicate].is_entry;
                rule.inherits = (rule.body.iter().map(|atom| atom.predicate))
                    .rposition(|it| component.contains(&it) && !is_entry(it))
                    .filter(|_| !is_entry(rule.head.predicate));
                rules.push(rule);
            }
        }
        model.saturate(&mut rules)?;
    }
    Ok(!model.cases[GOAL].is_empty())
}

/// The strongly connected components that the goal depends on, each after those that it needs.
fn components(system: &System, fuel: &Fuel) -> Bounded<Vec<Vec<Predicate>>> {
    let mut uses = vec![BTreeSet::new(); system.signatures.len()];
    for clause in &system.clauses {
        uses[clause.head.predicate].extend(clause.body.iter().map(|atom| atom.predicate));
    }
    let needs = |predicate: Predicate| -> Bounded<BTreeSet<Predicate>> {
        let (mut found, mut pending) = (BTreeSet::from([predicate]), vec![predicate]);
        while let Some(next) = pending.pop() {
            fuel.burn(COST_OF_CASE * uses[next].len())?;
            pending.extend(uses[next].iter().filter(|&&used| found.insert(used)));
        }
        Ok(found)
    };
    // Two predicates need each other exactly when they need the same ones.
    let mut by_needs = BTreeMap::<_, Vec<Predicate>>::new();
    for predicate in needs(GOAL)? {
        let needed = needs(predicate)?;
        (by_needs.entry((needed.len(), needed)).or_default()).push(predicate);
    }
    Ok(by_needs.into_values().collect())
}

fn linearise(
    origin: Origin,
    clause: &Clause,
    values: &Values,
    measures: &Measures,
    fuel: &Fuel,
) -> Bounded<Rule> {
    let mut columns = Columns::default();
    let mut linear = |atom: &Atom| {
        Ok(LinearAtom {
            predicate: atom.predicate,
            forms: measures.forms(values, atom, &mut columns, fuel)?,
        })
    };
    let body = clause
        .body
        .iter()
        .map(&mut linear)
        .collect::<Bounded<_>>()?;
    let head = linear(&clause.head)?;
    if columns.len() > Polyhedron::MOST_VARIABLES {
        return Err(Limit::Size);
    }
    Ok(Rule {
        origin,
        unknowns: columns.len(),
        head,
        body,
        inherits: None,
        is_stale: true,
    })
}

impl Model<'_> {
    /// Applies the rules of a component, all at once, until nothing grows.
    fn saturate(&mut self, rules: &mut [Rule]) -> Bounded<()> {
        while rules.iter().any(|rule| rule.is_stale) {
            let mut found = BTreeMap::new();
            for rule in rules.iter().filter(|rule| rule.is_stale) {
                self.fuel.burn(COST_OF_CASE + rule.unknowns.pow(2))?;
                let all = Polyhedron::orthant(rule.unknowns);
                self.apply(rule, 0, &all, rule.origin, &mut found)?;
            }
            let mut grown = BTreeSet::new();
            for ((predicate, origin), hull) in found {
                let case = self.cases[predicate].entry(origin);
                let case = case.or_insert_with(|| Widening::new(hull.variables()));
                if case.add(&hull, self.fuel)? {
                    grown.insert(predicate);
                }
            }
            for rule in rules.iter_mut() {
                rule.is_stale = (rule.body.iter()).any(|atom| grown.contains(&atom.predicate));
            }
        }
        Ok(())
    }

    /// Adds the head's measures to `found`, for each feasible choice of cases from the `next` atom on.
    fn apply(
        &self,
        rule: &Rule,
        next: usize,
        region: &Polyhedron,
        origin: Origin,
        found: &mut BTreeMap<(Predicate, Origin), Hull>,
    ) -> Bounded<()> {
        let Some(atom) = rule.body.get(next) else {
            let image = region.image(&rule.head.forms, self.fuel)?;
            let hull = found.entry((rule.head.predicate, origin));
            (hull.or_insert_with(|| Hull::empty(image.variables()))).join(&image);
            return Ok(());
        };
        for (&own, case) in &self.cases[atom.predicate] {
            self.fuel
                .burn(COST_OF_CASE * (1 + case.constraints().len()))?;
            let instance = |it: &Affine| Ok(it.substitute(&atom.forms)?.tightened());
            let constraints: Vec<Affine> =
                (case.constraints().iter().map(instance)).collect::<Bounded<_>>()?;
            if let Some(part) = region.within(&constraints, self.fuel)? {
                let origin = match rule.inherits == Some(next) {
                    true => Origin {
                        is_later: true,
                        ..own
                    },
                    false => origin,
                };
                with_stack(|| self.apply(rule, next + 1, &part, origin, found))?;
            }
        }
        Ok(())
    }
}
