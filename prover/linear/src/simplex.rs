//! An incremental simplex that decides constraints over the rationals, with evidence either way.

use num_integer::Integer;

use crate::affine::divisor_of;
use crate::{Fuel, Limit};

/// A rational point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    /// One for each variable.
    pub numerators: Vec<i64>,
    /// It is positive.
    pub denominator: i64,
}

/// Whether some constraints have a common point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// They have this one.
    Satisfied(Point),
    /// Farkas weights, each after the number of its constraint. The weighted sum has a negative
    /// constant, and no coefficient but negative ones, for variables that cannot be negative.
    Refuted(Vec<(usize, i64)>),
}

/// A column of the problem: a variable, or the slack of a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Variable(usize),
    Slack(usize),
}

/// `entries[0]·basic = entries[1] + Σ entries[2 + j]·nonbasic[j]`, with a positive `entries[0]`.
#[derive(Clone, Debug)]
struct Row {
    basic: Unknown,
    entries: Vec<i64>,
}

/// A tableau, in which every nonbasic unknown is 0.
#[derive(Clone, Debug)]
pub struct Simplex {
    is_signed: bool,
    nonbasic: Vec<Unknown>,
    rows: Vec<Row>,
}

/// Replaces `entries` by `p·entries + q·other`, where the first of `other` counts as 0.
fn combine(entries: &mut [i64], p: i64, q: i64, other: &[i64]) -> Result<(), Limit> {
    let common = p.gcd(&q);
    let (p, q) = (p / common, q / common);
    entries[0] = entries[0].checked_mul(p).ok_or(Limit::Size)?;
    for (entry, more) in entries[1..].iter_mut().zip(&other[1..]) {
        let sum = i128::from(p) * i128::from(*entry) + i128::from(q) * i128::from(*more);
        let sum = i64::try_from(sum).ok().filter(|&sum| sum != i64::MIN);
        *entry = sum.ok_or(Limit::Size)?;
    }
    let divisor = divisor_of(entries);
    if divisor > 1 {
        entries.iter_mut().for_each(|entry| *entry /= divisor);
    }
    Ok(())
}

impl Simplex {
    /// No constraint yet, over variables that are not negative.
    pub fn natural(variables: usize) -> Self {
        Self {
            is_signed: false,
            nonbasic: (0..variables).map(Unknown::Variable).collect(),
            rows: Vec::new(),
        }
    }

    /// No constraint yet, over variables of either sign.
    pub fn signed(variables: usize) -> Self {
        Self {
            is_signed: true,
            ..Self::natural(variables)
        }
    }

    fn is_free(&self, unknown: Unknown) -> bool {
        self.is_signed && matches!(unknown, Unknown::Variable(_))
    }

    /// Adds `constant + Σ coefficient·variable ≥ 0`. Constraints are numbered from 0.
    pub fn require(
        &mut self,
        constant: i64,
        terms: &[(usize, i64)],
        fuel: &Fuel,
    ) -> Result<(), Limit> {
        let mut entries = vec![0; self.nonbasic.len() + 2];
        (entries[0], entries[1]) = (1, constant);
        fuel.burn((entries.len() + self.rows.len()) * (1 + terms.len()))?;
        for &(variable, coefficient) in terms {
            let unknown = Unknown::Variable(variable);
            let scaled = coefficient.checked_mul(entries[0]).ok_or(Limit::Size)?;
            if let Some(row) = self.rows.iter().find(|row| row.basic == unknown) {
                combine(&mut entries, row.entries[0], scaled, &row.entries)?;
            } else {
                let column = self.nonbasic.iter().position(|&it| it == unknown);
                let entry = &mut entries[2 + column.ok_or(Limit::Size)?];
                *entry = entry.checked_add(scaled).ok_or(Limit::Size)?;
            }
        }
        let basic = Unknown::Slack(self.rows.len());
        self.rows.push(Row { basic, entries });
        Ok(())
    }

    /// Decides the constraints so far. Bland's rule, the least unknown first, cannot cycle.
    pub fn solve(&mut self, fuel: &Fuel) -> Result<Answer, Limit> {
        loop {
            fuel.burn(self.rows.len() + self.nonbasic.len())?;
            let violated = (0..self.rows.len())
                .filter(|&i| self.rows[i].entries[1] < 0 && !self.is_free(self.rows[i].basic));
            let Some(row) = violated.min_by_key(|&i| self.rows[i].basic) else {
                return self.point().map(Answer::Satisfied);
            };
            let entries = &self.rows[row].entries[2..];
            let helps = (0..entries.len())
                .filter(|&j| entries[j] > 0 || (entries[j] < 0 && self.is_free(self.nonbasic[j])));
            match helps.min_by_key(|&j| self.nonbasic[j]) {
                Some(column) => self.pivot(row, column, fuel)?,
                None => return Ok(Answer::Refuted(self.weights(&self.rows[row]))),
            }
        }
    }

    fn pivot(&mut self, row: usize, column: usize, fuel: &Fuel) -> Result<(), Limit> {
        let mut pivot = std::mem::take(&mut self.rows[row].entries);
        std::mem::swap(&mut self.rows[row].basic, &mut self.nonbasic[column]);
        pivot.swap(0, 2 + column);
        if pivot[0] > 0 {
            pivot[1..].iter_mut().for_each(|entry| *entry = -*entry);
            pivot[2 + column] *= -1;
        } else {
            pivot[0] *= -1;
            pivot[2 + column] *= -1;
        }
        for other in self.rows.iter_mut().filter(|it| !it.entries.is_empty()) {
            let factor = std::mem::take(&mut other.entries[2 + column]);
            if factor != 0 {
                fuel.burn(2 * pivot.len())?;
                combine(&mut other.entries, pivot[0], factor, &pivot)?;
            }
        }
        self.rows[row].entries = pivot;
        Ok(())
    }

    fn point(&self) -> Result<Point, Limit> {
        let mut values = vec![(0, 1); self.nonbasic.len()];
        let mut denominator = 1_i64;
        for row in &self.rows {
            if let Unknown::Variable(variable) = row.basic {
                let common = row.entries[1].gcd(&row.entries[0]);
                let own = row.entries[0] / common;
                values[variable] = (row.entries[1] / common, own);
                let multiple = denominator.checked_mul(own / own.gcd(&denominator));
                denominator = multiple.ok_or(Limit::Size)?;
            }
        }
        let scaled = |(numerator, own): (i64, i64)| numerator.checked_mul(denominator / own);
        let numerators: Option<Vec<i64>> = values.into_iter().map(scaled).collect();
        Ok(Point {
            numerators: numerators.ok_or(Limit::Size)?,
            denominator,
        })
    }

    /// A row that no nonbasic unknown can raise to 0 is a sum of constraints that is negative.
    fn weights(&self, row: &Row) -> Vec<(usize, i64)> {
        let others = self.nonbasic.iter().zip(&row.entries[2..]);
        let others = others.map(|(&unknown, &entry)| (unknown, -entry));
        let weight = |(unknown, weight)| match unknown {
            Unknown::Slack(constraint) if weight != 0 => Some((constraint, weight)),
            _ => None,
        };
        let all = others.chain([(row.basic, row.entries[0])]);
        let mut weights: Vec<(usize, i64)> = all.filter_map(weight).collect();
        weights.sort_unstable();
        weights
    }
}
