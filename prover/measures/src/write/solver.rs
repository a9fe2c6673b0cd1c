//! Refuting facts about numbers, in the form that the rule `arithmetic` checks.
//!
//! A simplex finds the weights. Where its solution gives a `linear` node a value that the node
//! cannot have, or a fraction to an unknown, the search splits on whether some node is zero.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use subcert_certificate::current::{Fact, Node, NodeId};
use subcert_linear::{Answer, Fuel, Point, Simplex};

use crate::Table;
use crate::support::{Outcome, TOO_LARGE, deeper};

/// How many linear programs one refutation may solve, and how often it may split on a fraction.
const MOST_PROGRAMS: usize = 400;
const MOST_ROUNDINGS: usize = 4;

pub enum Refutation {
    Sum(Vec<(u32, Fact, NodeId)>),
    /// The second may cite that the node is zero, because the first covers the other case.
    Split(NodeId, Box<[Refutation; 2]>),
}

impl Refutation {
    fn mentions(&self, node: NodeId, facts: &[Fact]) -> bool {
        match self {
            Refutation::Sum(sum) => sum.iter().any(|it| it.2 == node && facts.contains(&it.1)),
            Refutation::Split(_, sides) => sides.iter().any(|side| side.mentions(node, facts)),
        }
    }
}

/// `constant + Σ coefficient·node`
#[derive(Clone, Default)]
struct Form {
    constant: i64,
    terms: BTreeMap<NodeId, i64>,
}

impl Form {
    fn number(constant: i64) -> Self {
        let terms = BTreeMap::new();
        Self { constant, terms }
    }

    fn add(&mut self, factor: i64, other: &Form) -> Outcome<()> {
        let add = |sum: &mut i64, more: i64| {
            *sum =
                (factor.checked_mul(more).and_then(|it| it.checked_add(*sum))).ok_or(TOO_LARGE)?;
            Ok(())
        };
        for (&node, &coefficient) in &other.terms {
            add(self.terms.entry(node).or_default(), coefficient)?;
        }
        add(&mut self.constant, other.constant)
    }
}

/// Whether a node is a `linear` that is never cut at 0.
pub fn is_monotone(node: &Node) -> bool {
    matches!(node, Node::Linear { constant: 0.., terms, .. } if terms.iter().all(|term| term.0 >= 0))
}

/// Whether a node is equal to its sum. Such nodes are eliminated, and are no unknowns.
fn is_sum(node: &Node) -> bool {
    is_monotone(node) && matches!(node, Node::Linear { divisor: 1, .. })
}

fn divisor(node: &Node) -> Option<i64> {
    match *node {
        Node::Linear { divisor, .. } => Some(divisor.into()),
        _ => None,
    }
}

/// The form that a fact says is at least 0, over the node and its children.
fn inequality(table: &Table, fact: Fact, id: NodeId) -> Form {
    let (mut form, own) = match (fact, &table[id]) {
        (
            Fact::AtLeast | Fact::AtMost,
            Node::Linear {
                constant,
                terms,
                divisor,
            },
        ) => {
            let sign = if fact == Fact::AtMost { 1 } else { -1 };
            let divisor = i64::from(*divisor);
            let mut form =
                Form::number(sign * i64::from(*constant) + (divisor - 1) * i64::from(sign < 0));
            for &(coefficient, term) in terms {
                *form.terms.entry(term).or_default() += sign * i64::from(coefficient);
            }
            (form, -sign * divisor)
        }
        (Fact::Positive, _) => (Form::number(-1), 1),
        _ => (Form::number(0), -1),
    };
    form.terms.insert(id, own);
    form
}

/// A weighted sum of facts, which is one row of a linear program.
type Row = Vec<(i64, Fact, NodeId)>;

/// That a node is positive, or else that it is zero.
type Literal = (NodeId, bool);

#[derive(Default)]
pub struct Solver {
    /// Each node, with the sums in it written out.
    expanded: FxHashMap<NodeId, Rc<Form>>,
    forms: FxHashMap<Row, Rc<Form>>,
}

struct Question<'q> {
    table: &'q mut Table,
    fuel: &'q Fuel,
    /// The unknowns whose definitions are not looked into, since the facts say all that matters.
    opaque: FxHashSet<NodeId>,
    literals: Vec<Literal>,
    programs: usize,
    roundings: usize,
}

impl Solver {
    /// Why the `positive` nodes cannot all be so, if `zero` is zero. The facts define the `atoms`.
    pub fn refute(
        &mut self,
        table: &mut Table,
        fuel: &Fuel,
        (positive, atoms): (&[NodeId], &[NodeId]),
        zero: Option<NodeId>,
    ) -> Outcome<Option<Refutation>> {
        let mut opaque = FxHashSet::default();
        for &atom in atoms {
            opaque.extend(self.expand(table, atom)?.terms.keys());
        }
        let literals = zero.map(|it| (it, false)).into_iter();
        let literals = literals
            .chain(positive.iter().rev().map(|&it| (it, true)))
            .collect();
        let mut question = Question {
            table,
            fuel,
            opaque,
            literals,
            programs: 0,
            roundings: 0,
        };
        self.search(&mut question)
    }

    fn expand(&mut self, table: &Table, id: NodeId) -> Outcome<Rc<Form>> {
        if let Some(known) = self.expanded.get(&id) {
            return Ok(known.clone());
        }
        let mut form = Form::default();
        match table[id] {
            Node::Linear {
                constant,
                ref terms,
                ..
            } if is_sum(&table[id]) => {
                form.constant = constant.into();
                for &(coefficient, term) in terms {
                    form.add(coefficient.into(), &*deeper(|| self.expand(table, term))?)?;
                }
            }
            _ => _ = form.terms.insert(id, 1),
        }
        Ok(self.expanded.entry(id).or_insert(Rc::new(form)).clone())
    }

    fn form_of(&mut self, table: &Table, row: &Row) -> Outcome<Rc<Form>> {
        if let Some(known) = self.forms.get(row) {
            return Ok(known.clone());
        }
        let mut sum = Form::default();
        for &(weight, fact, id) in row {
            let own = inequality(table, fact, id);
            sum.add(weight, &Form::number(own.constant))?;
            for (node, coefficient) in own.terms {
                sum.add(weight * coefficient, &*self.expand(table, node)?)?;
            }
        }
        sum.terms.retain(|_, coefficient| *coefficient != 0);
        Ok(self
            .forms
            .entry(row.clone())
            .or_insert(Rc::new(sum))
            .clone())
    }

    /// The unknowns below the literals. A literal's own node is only one if another mentions it.
    fn unknowns(&mut self, question: &Question) -> Outcome<IndexSet<NodeId, FxBuildHasher>> {
        let (table, mut unknowns) = (&*question.table, IndexSet::default());
        for &(id, _) in &question.literals {
            let is_proposition = divisor(&table[id]).is_some() && !is_sum(&table[id]);
            let parts = if is_proposition {
                Vec::from_iter(table[id].children())
            } else {
                vec![id]
            };
            for part in parts {
                unknowns.extend(self.expand(table, part)?.terms.keys());
            }
        }
        let mut visited = 0;
        while let Some(&id) = unknowns.get_index(visited) {
            if divisor(&table[id]).is_some() && !question.opaque.contains(&id) {
                for child in table[id].children() {
                    unknowns.extend(self.expand(table, child)?.terms.keys());
                }
            }
            visited += 1;
        }
        Ok(unknowns)
    }

    fn search(&mut self, question: &mut Question) -> Outcome<Option<Refutation>> {
        question.programs += 1;
        let unknowns = self.unknowns(question)?;
        let (table, fuel, mut rows) = (&*question.table, question.fuel, Vec::<Row>::new());
        for &(id, is_positive) in &question.literals {
            let (own, bound) = if is_positive {
                (Fact::Positive, Fact::AtMost)
            } else {
                (Fact::Zero, Fact::AtLeast)
            };
            match divisor(&table[id]).filter(|_| !is_sum(&table[id])) {
                Some(_) if unknowns.contains(&id) => {
                    rows.extend([own, bound].map(|fact| vec![(1, fact, id)]))
                }
                Some(divisor) => rows.push(vec![(divisor, own, id), (1, bound, id)]),
                None => rows.push(vec![(1, own, id)]),
            }
        }
        let is_defined =
            |id: &NodeId| divisor(&table[*id]).is_some() && !question.opaque.contains(id);
        let defined = Vec::from_iter(unknowns.iter().copied().filter(is_defined));
        for &id in &defined {
            rows.push(vec![(1, Fact::AtLeast, id)]);
            rows.extend(is_monotone(&table[id]).then(|| vec![(1, Fact::AtMost, id)]));
        }
        fuel.burn(50 * rows.len())?;
        let mut simplex = Simplex::natural(unknowns.len());
        for row in &rows {
            let form = self.form_of(table, row)?;
            let column = |(node, &coefficient): (&NodeId, &i64)| {
                Some((unknowns.get_index_of(node)?, coefficient))
            };
            let terms: Option<Vec<_>> = form.terms.iter().map(column).collect();
            simplex.require(form.constant, &terms.ok_or(TOO_LARGE)?, fuel)?;
        }
        let point = match simplex.solve(fuel)? {
            Answer::Refuted(weights) => return weighted(table, &rows, &weights).map(Some),
            Answer::Satisfied(_) if question.programs >= MOST_PROGRAMS => return Ok(None),
            Answer::Satisfied(point) => point,
        };
        // The oldest node first, since the later ones are made of it.
        let mut too_large = None;
        for id in defined {
            let excess = self.form_of(table, &vec![(1, Fact::AtMost, id)])?;
            let is_zero = point.numerators[unknowns.get_index_of(&id).ok_or(TOO_LARGE)?] == 0;
            if !is_zero && value(&excess, &unknowns, &point) < 0 {
                too_large = Some(too_large.map_or(id, |other: NodeId| other.min(id)));
            }
        }
        match too_large.or_else(|| rounding(question, &unknowns, &point)) {
            Some(id) => deeper(|| self.split(question, id)),
            None => Ok(None),
        }
    }

    /// A side that does not need its literal is a refutation of the whole.
    fn split(&mut self, question: &mut Question, id: NodeId) -> Outcome<Option<Refutation>> {
        let mut sides = Vec::new();
        for (is_positive, facts) in [
            (true, &[Fact::Positive, Fact::AtMost][..]),
            (false, &[Fact::Zero]),
        ] {
            question.literals.push((id, is_positive));
            let side = self.search(question)?;
            question.literals.pop();
            match side {
                Some(side) if side.mentions(id, facts) => sides.push(side),
                side => return Ok(side),
            }
        }
        Ok(sides
            .try_into()
            .ok()
            .map(|both| Refutation::Split(id, both)))
    }
}

fn value(form: &Form, unknowns: &IndexSet<NodeId, FxBuildHasher>, point: &Point) -> i128 {
    let term = |(node, &coefficient): (&NodeId, &i64)| {
        Some(i128::from(coefficient) * i128::from(point.numerators[unknowns.get_index_of(node)?]))
    };
    i128::from(form.constant) * i128::from(point.denominator)
        + form.terms.iter().filter_map(term).sum::<i128>()
}

/// A node that is positive just if an unknown is above the fraction that it has.
fn rounding(
    question: &mut Question,
    unknowns: &IndexSet<NodeId, FxBuildHasher>,
    point: &Point,
) -> Option<NodeId> {
    let position = point
        .numerators
        .iter()
        .position(|it| it % point.denominator != 0)?;
    let floor = i32::try_from(point.numerators[position] / point.denominator).ok()?;
    question.roundings += 1;
    let (constant, terms) = (-floor, vec![(1, unknowns[position])]);
    (question.roundings <= MOST_ROUNDINGS).then(|| {
        question.table.add(Node::Linear {
            constant,
            terms,
            divisor: 1,
        })
    })
}

/// The weighted rows, and the facts that write their sums out.
fn weighted(table: &Table, rows: &[Row], weights: &[(usize, i64)]) -> Outcome<Refutation> {
    let (mut facts, mut total) = (Vec::new(), Form::default());
    let mut add = |total: &mut Form, weight: i64, fact, id| {
        let own = u32::try_from(weight).map_err(|_| TOO_LARGE)?;
        facts.push((own, fact, id));
        total.add(weight, &inequality(table, fact, id))
    };
    for &(row, weight) in weights {
        for &(own, fact, id) in &rows[row] {
            add(
                &mut total,
                own.checked_mul(weight).ok_or(TOO_LARGE)?,
                fact,
                id,
            )?;
        }
    }
    // A node's children come before it in the table.
    while let Some((id, coefficient)) = total.terms.pop_last() {
        if coefficient != 0 && is_sum(&table[id]) {
            let fact = if coefficient > 0 {
                Fact::AtMost
            } else {
                Fact::AtLeast
            };
            add(&mut total, coefficient.abs(), fact, id)?;
            total.terms.remove(&id);
        }
    }
    Ok(Refutation::Sum(facts))
}
