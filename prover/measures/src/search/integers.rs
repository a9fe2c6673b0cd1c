//! The summaries of functions on integers, each of which is measured by a positive and a negative part.
//!
//! Arithmetic has a path for each choice of signs. For a sum their hull says as much, and makes
//! fewer paths in the caller. A quotient or an absolute value needs its cases.

use subcert_linear::Fuel;

use crate::shapes::{Case, Piece, Role, Shape};
use crate::support::Outcome;

/// The integers that a function takes and gives.
pub struct Integers {
    /// The inputs that are their parts, two by two.
    parts: Vec<usize>,
    /// Whether there are any, and the function is no mere test.
    pub is_arithmetic: bool,
}

impl Integers {
    pub fn among(inputs: impl Iterator<Item = (usize, Role)>, outputs: &[Role]) -> Self {
        let parts = Vec::from_iter(inputs.filter(|it| it.1 == Role::Signed).map(|it| it.0));
        let is_any = !parts.is_empty() || outputs.contains(&Role::Signed);
        let is_arithmetic = is_any && !matches!(outputs, [Role::Tag(_)]);
        Self {
            parts,
            is_arithmetic,
        }
    }

    /// Only `abort` has both parts of an integer positive. It goes with their difference.
    pub fn widen(&self, pieces: &mut [Piece]) {
        for piece in pieces {
            (self.parts.chunks_exact(2)).for_each(|both| piece.points.add_ray(both));
        }
    }
}

/// The roles of a result's measures, with cases for whether the first part of an integer is 0.
pub fn by_sign(roles: &[Role]) -> Vec<Role> {
    let mut is_first = false;
    let role = |&role: &Role| {
        is_first ^= role == Role::Signed;
        match role {
            Role::Signed if is_first => Role::Length,
            _ => role,
        }
    };
    roles.iter().map(role).collect()
}

/// Joins the pieces of each class whose hull is still a function of the inputs.
pub fn join_linear(
    mut pieces: Vec<Piece>,
    inputs: usize,
    result: &Shape,
    fuel: &Fuel,
) -> Outcome<Vec<Piece>> {
    let mut hulls = pieces.clone();
    Piece::join(&mut hulls, |class| class);
    for hull in hulls {
        if Case::solve(inputs, result.clone(), &hull.points.facets(fuel)?, fuel)?.is_exact() {
            pieces.retain(|it| it.class != hull.class);
            pieces.push(hull);
        }
    }
    Ok(pieces)
}
