//! Affine forms with integer coefficients.

use num_integer::Integer;
use smallvec::SmallVec;

use crate::Limit;

/// A constant or a denominator, then one integer for each variable.
pub(crate) type Vector = SmallVec<[i64; 8]>;

/// No entry of a vector is larger, so that a dot product cannot overflow.
const LARGEST: u64 = 1 << 26;

/// No vector is longer, for the same reason.
pub(crate) const LONGEST: usize = 1 << 10;

pub(crate) fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

pub(crate) fn divisor_of(entries: &[i64]) -> i64 {
    let mut divisor = 0;
    for entry in entries {
        divisor = entry.gcd(&divisor);
        if divisor == 1 {
            break;
        }
    }
    divisor
}

/// The least integer vector in the same direction.
pub(crate) fn reduced(mut vector: Vector) -> Result<Vector, Limit> {
    let divisor = divisor_of(&vector);
    if divisor > 1 {
        vector.iter_mut().for_each(|entry| *entry /= divisor);
    }
    bounded(vector)
}

fn bounded(vector: Vector) -> Result<Vector, Limit> {
    let fits = vector.len() <= LONGEST && vector.iter().all(|x| x.unsigned_abs() <= LARGEST);
    fits.then_some(vector).ok_or(Limit::Size)
}

/// `c + Σ aᵢ·xᵢ`. As a constraint, it says that this is at least 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Affine(Vector);

impl Affine {
    /// The form with these coefficients for the first variables.
    pub fn new(constant: i64, coefficients: impl IntoIterator<Item = i64>) -> Result<Self, Limit> {
        Self::of([constant].into_iter().chain(coefficients).collect())
    }

    pub(crate) fn of(mut vector: Vector) -> Result<Self, Limit> {
        while vector.len() > 1 && vector.last() == Some(&0) {
            vector.pop();
        }
        bounded(vector).map(Self)
    }

    /// A small constant.
    pub fn number(constant: i16) -> Self {
        Self([constant.into()].into_iter().collect())
    }

    /// One variable alone.
    pub fn variable(index: usize) -> Self {
        let mut vector = Vector::from_elem(0, index + 2);
        vector[index + 1] = 1;
        Self(vector)
    }

    /// The value where every variable is 0.
    pub fn constant(&self) -> i64 {
        self.0[0]
    }

    /// The coefficient of a variable.
    pub fn coefficient(&self, variable: usize) -> i64 {
        self.0.get(variable + 1).copied().unwrap_or(0)
    }

    /// Each variable that occurs, with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        let terms = self.0[1..].iter().copied().enumerate();
        terms.filter(|&(_, coefficient)| coefficient != 0)
    }

    /// One more than the last variable that occurs.
    pub fn width(&self) -> usize {
        self.0.len() - 1
    }

    /// Whether it is at least 0 wherever its variables are.
    pub fn is_trivial(&self) -> bool {
        self.0.iter().all(|&entry| entry >= 0)
    }

    pub(crate) fn entries(&self) -> &[i64] {
        &self.0
    }

    /// `self + factor·other`
    pub fn plus(&self, factor: i64, other: &Self) -> Result<Self, Limit> {
        let mut sum = self.0.clone();
        sum.resize(sum.len().max(other.0.len()), 0);
        for (entry, more) in sum.iter_mut().zip(&other.0) {
            let next = factor
                .checked_mul(*more)
                .and_then(|x| x.checked_add(*entry));
            *entry = next.ok_or(Limit::Size)?;
        }
        Self::of(sum)
    }

    /// `self + constant`
    pub fn shifted(&self, constant: i64) -> Result<Self, Limit> {
        self.plus(constant, &Self::number(1))
    }

    /// `−self`
    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|entry| -entry).collect())
    }

    /// The constraint that holds at exactly the integer points where this one fails.
    pub fn complement(&self) -> Self {
        let mut complement = self.negated();
        complement.0[0] -= 1;
        complement
    }

    /// The strongest constraint with the same integer points: `2x − 1` becomes `x − 1`.
    pub fn tightened(&self) -> Self {
        let divisor = divisor_of(&self.0[1..]).max(1);
        Self(self.0.iter().map(|x| x.div_euclid(divisor)).collect())
    }

    /// The form with `values[i]` in place of variable `i`. Other variables count as 0.
    pub fn substitute(&self, values: &[Self]) -> Result<Self, Limit> {
        let mut terms = self.0[1..].iter().zip(values).filter(|term| *term.0 != 0);
        let constant = Self::new(self.constant(), [])?;
        terms.try_fold(constant, |sum, (&factor, value)| sum.plus(factor, value))
    }
}
