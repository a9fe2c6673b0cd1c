//! A polyhedron that only grows, and soon stops: the domain of a fixpoint iteration.

use crate::{Affine, Fuel, Hull, Limit, Polyhedron};

/// The facets of this many hulls are candidates. After that, a step can only drop candidates.
const HULLS: usize = 3;

/// An over-approximation of the integer points that have been added.
#[derive(Clone, Debug)]
pub struct Widening {
    hull: Hull,
    candidates: Vec<Affine>,
    constraints: Vec<Affine>,
    steps: usize,
}

impl Widening {
    /// Starts with no point.
    pub fn new(variables: usize) -> Self {
        Self {
            hull: Hull::empty(variables),
            candidates: Vec::new(),
            constraints: vec![Affine::number(-1)],
            steps: 0,
        }
    }

    /// What holds of all that has been added.
    pub fn constraints(&self) -> &[Affine] {
        &self.constraints
    }

    /// Adds some points, and says whether it had to grow.
    pub fn add(&mut self, new: &Hull, fuel: &Fuel) -> Result<bool, Limit> {
        let variables = self.hull.variables();
        fuel.burn(new.generators().count() * variables * (1 + self.candidates.len()))?;
        let holds = |constraint: &Affine| holds_of_integers(constraint, new);
        if self.constraints.iter().all(holds) {
            return Ok(false);
        }
        self.candidates.retain(holds);
        if self.steps < HULLS {
            self.hull.join(new);
            self.candidates.extend(self.hull.facets(fuel)?);
            self.candidates.extend(lower_bounds(&self.hull)?);
            self.candidates.sort();
            self.candidates.dedup();
        }
        self.steps += 1;
        self.hull = Polyhedron::new(variables, &self.candidates, fuel)?.hull();
        // Tightening the facets again could lose a rational point that was just added.
        let facets = self.hull.facets(fuel)?;
        self.constraints = match facets.iter().all(holds) {
            true => facets,
            false => self.candidates.clone(),
        };
        Ok(true)
    }
}

/// The least value of each variable. Facets that will be dropped may be all that imply it.
fn lower_bounds(hull: &Hull) -> Result<Vec<Affine>, Limit> {
    let bound = |variable: usize| {
        let vertices = hull.generators().filter(|it| it.denominator() > 0);
        let values = vertices.map(|it| -(-it.coordinates()[variable]).div_euclid(it.denominator()));
        let least = values.min().filter(|&least| least > 0)?;
        Some(Affine::variable(variable).shifted(-least))
    };
    (0..hull.variables()).filter_map(bound).collect()
}

/// Whether the form stays above −1, so that no integer point of the hull fails it.
fn holds_of_integers(constraint: &Affine, hull: &Hull) -> bool {
    (hull.generators()).all(|it| it.value(constraint) >= (1 - it.denominator()).min(0))
}
