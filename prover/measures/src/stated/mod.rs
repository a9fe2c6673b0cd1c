//! Reading the ranks that `decreasing` states, as affine forms over measures.
//!
//! An annotation is erased, so nothing need be proved of its terms, and they are simply run. A
//! function of two numbers is taken for a sum or a difference if it acts as one, and a term with
//! one variable gives a measure of that variable's sort: see `weighing`.

mod samples;
mod weighing;

use subcert_certificate::current::{Node, NodeId, Sort};

use crate::Annotation;
use crate::program::{Binding, Body, ExprId, Interpreter, Kind, Sorts, VariableId};
use crate::shapes::{Reading, Weights};
use crate::support::{Outcome, Stop, deeper};

/// `constant + Σ factor·(what a term counts in a variable)`
#[derive(Clone)]
pub struct Rank {
    pub node: NodeId,
    pub constant: i64,
    pub terms: Vec<Count>,
}

#[derive(Clone)]
pub struct Count {
    pub node: NodeId,
    pub factor: i64,
    pub variable: VariableId,
    pub reading: Reading,
}

/// The annotations of a body.
#[derive(Default)]
pub struct Stated {
    /// Each with the expression that it stands before.
    pub ranks: Vec<(ExprId, Vec<Rank>)>,
    pub weights: Vec<Weights>,
    /// A part of a rank that is no linear count. Its annotation is left out.
    pub unreadable: Option<NodeId>,
}

struct Reader<'r, 'i> {
    interpreter: Interpreter<'i>,
    sorts: &'r Sorts,
    body: &'r Body,
    stated: Stated,
}

pub fn read(
    interpreter: Interpreter,
    sorts: &Sorts,
    body: &Body,
    annotations: &[Annotation],
) -> Stated {
    let mut reader = Reader {
        interpreter,
        sorts,
        body,
        stated: Stated::default(),
    };
    for expr in body.exprs.ids() {
        let Some(annotation) = annotations.iter().find(|it| it.body == body[expr].node) else {
            continue;
        };
        let scope = Vec::from_iter(body.scope(expr));
        let ranks: Outcome<_> = annotation
            .ranks
            .iter()
            .map(|&it| reader.rank(it, &scope))
            .collect();
        reader
            .stated
            .ranks
            .extend(ranks.ok().map(|ranks| (expr, ranks)));
    }
    reader.stated
}

impl Rank {
    fn number(node: NodeId, constant: i64) -> Self {
        let terms = Vec::new();
        Self {
            node,
            constant,
            terms,
        }
    }

    fn add(&mut self, factor: i64, other: Rank) {
        self.constant = self
            .constant
            .saturating_add(factor.saturating_mul(other.constant));
        let scaled = |term: Count| Count {
            factor: factor.saturating_mul(term.factor),
            ..term
        };
        self.terms.extend(other.terms.into_iter().map(scaled));
    }
}

impl Reader<'_, '_> {
    fn rank(&mut self, node: NodeId, scope: &[VariableId]) -> Outcome<Rank> {
        let rank = deeper(|| self.by_arithmetic(node, scope)).and_then(|rank| match rank {
            Some(rank) => Ok(rank),
            None => self.by_weighing(node, scope),
        });
        rank.inspect_err(|_| _ = self.stated.unreadable.get_or_insert(node))
    }

    fn by_arithmetic(&mut self, node: NodeId, scope: &[VariableId]) -> Outcome<Option<Rank>> {
        let (table, mut rank) = (&*self.interpreter.table, Rank::number(node, 0));
        let (function, left, right) = match table[node] {
            Node::Construct(_, inner) if !table.is_closed(node) => {
                rank.constant = 1;
                rank.add(1, self.rank(inner, scope)?);
                return Ok(Some(rank));
            }
            Node::Apply(inner, right) => match table[inner] {
                Node::Apply(function, left)
                    if table.is_closed(function) && !table.is_closed(node) =>
                {
                    (function, left, right)
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        let mut at = |pair: [i64; 2]| self.interpreter.apply_to_numbers(function, &pair).ok();
        let sign = match [[7, 3], [2, 5], [4, 0]].map(&mut at) {
            [Some(10), Some(7), Some(4)] => 1,
            [Some(4), Some(0), Some(4)] => -1,
            [Some(21), Some(10), Some(0)] => 0,
            _ => return Ok(None),
        };
        let (left, right) = (self.rank(left, scope)?, self.rank(right, scope)?);
        match sign {
            0 if left.terms.is_empty() => rank.add(left.constant, right),
            0 if right.terms.is_empty() => rank.add(right.constant, left),
            0 => return Err(Stop::Unsupported),
            _ => {
                rank.add(1, left);
                rank.add(sign, right);
            }
        }
        Ok(Some(rank))
    }

    /// A closed term, or one that counts something in one variable.
    fn by_weighing(&mut self, node: NodeId, scope: &[VariableId]) -> Outcome<Rank> {
        let (body, mut rank) = (self.body, Rank::number(node, 0));
        // A constant or a large numeral of the code is an unknown there, and must be the same one here.
        let is_it = |&it: &VariableId| matches!(body.variables[it].binding, Binding::Outer(own) if body[own].node == node && !matches!(body[own].kind, Kind::Given));
        let (variable, term, index) = match (
            body.variables.ids().find(is_it),
            &self.interpreter.table[node],
        ) {
            (Some(outer), _) => (outer, self.interpreter.table.add(Node::Var(0)), 0),
            (None, Node::Numeral { digits, .. }) if digits.len() == 1 => {
                return Ok(Rank::number(node, digits[0].into()));
            }
            _ => match self
                .interpreter
                .table
                .scope(node, Sort::Term)
                .checked_sub(1)
            {
                Some(index) => (*scope.get(index).ok_or(Stop::Unsupported)?, node, index),
                None => return Ok(Rank::number(node, self.interpreter.count(node, None)?)),
            },
        };
        let (sort, position) = (body.variables[variable].sort, self.stated.weights.len());
        let (weights, reading) = weighing::weigh(
            &mut self.interpreter,
            self.sorts,
            (term, index),
            sort,
            position,
        )?;
        self.stated.weights.push(weights);
        rank.terms.push(Count {
            node,
            factor: 1,
            variable,
            reading,
        });
        Ok(rank)
    }
}
