//! A polyhedron solved for its outputs: each lies between bounds over the variables before it.
//!
//! No fact can be learned from the type of a value, which may be `abort`. So a type does not say
//! "an output with these bounds", but "any number, clamped to these bounds". That the clamped
//! number meets them is then plain arithmetic, wherever the inputs are in the domain.

use subcert_linear::{Affine, Fuel, Polyhedron};

use super::{Shape, variables};
use crate::support::Outcome;

/// `numerator / divisor`, rounded down.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient {
    pub numerator: Affine,
    pub divisor: i64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub lower: Vec<Quotient>,
    pub upper: Vec<Quotient>,
    /// The same, as constraints.
    pub constraints: Vec<Affine>,
}

impl Bounds {
    /// The only value that they allow, if they are two of a kind.
    pub fn value(&self) -> Option<&Quotient> {
        self.lower.iter().find(|bound| self.upper.contains(bound))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    /// The template of the value, over the outputs alone.
    pub shape: Shape,
    /// Where the inputs satisfy these, some integer outputs meet all the bounds.
    pub domain: Vec<Affine>,
    pub outputs: Vec<Bounds>,
}

impl Case {
    /// A case with all the integer points of the constraints, over `inputs` and then the outputs.
    pub fn solve(
        inputs: usize,
        shape: Shape,
        constraints: &[Affine],
        fuel: &Fuel,
    ) -> Outcome<Self> {
        let mut outputs = vec![Bounds::default(); shape.width()];
        let whole = Polyhedron::new(inputs + outputs.len(), constraints, fuel)?;
        let mut domain = whole.hull().facets(fuel)?;
        for (position, bounds) in outputs.iter_mut().enumerate().rev() {
            let output = inputs + position;
            let own = Polyhedron::new(output + 1, &domain, fuel)?;
            let shadow = own.image(&variables(0..output), fuel)?;
            domain.retain(|constraint| constraint.coefficient(output) != 0);
            *bounds = bounds_of(output, domain, |constraint| shadow.entails(constraint))?;
            domain = shadow.facets(fuel)?;
        }
        Ok(Case {
            shape,
            domain,
            outputs,
        })
    }

    /// A case that can be executed, and not written: it only has its constraints.
    pub fn unsolved(shape: Shape, constraints: &[Affine]) -> Self {
        let bounds = Bounds {
            constraints: constraints.to_vec(),
            ..Bounds::default()
        };
        Case {
            shape,
            domain: Vec::new(),
            outputs: vec![bounds],
        }
    }

    /// Whether it gives one value.
    pub fn is_exact(&self) -> bool {
        self.outputs.iter().all(|bounds| bounds.value().is_some())
    }

    /// What it says of the outputs.
    pub fn constraints(&self) -> impl Iterator<Item = &Affine> {
        self.outputs.iter().flat_map(|bounds| &bounds.constraints)
    }
}

fn bounds_of(
    output: usize,
    mut constraints: Vec<Affine>,
    always: impl Fn(&Affine) -> bool,
) -> Outcome<Bounds> {
    let defines = |it: &&Affine| it.coefficient(output) == 1 && constraints.contains(&it.negated());
    if let Some(equation) = constraints.iter().find(defines) {
        constraints = vec![equation.negated(), equation.clone()];
    }
    let (mut lower, upper): (Vec<_>, Vec<_>) =
        (constraints.into_iter()).partition(|it| it.coefficient(output) > 0);
    for below in &mut lower {
        // Pugh's dark shadow: between two fractions this far apart, there is an integer.
        let a = below.coefficient(output);
        for above in &upper {
            let b = -above.coefficient(output);
            let gap = Affine::new(-(a - 1) * (b - 1), [])?
                .plus(b, below)?
                .plus(a, above)?;
            if a > 1 && b > 1 && !always(&gap) {
                *below = below.shifted(a - 1)?;
                break;
            }
        }
    }
    let (mut bounds, own) = (Bounds::default(), Affine::variable(output));
    for constraint in lower.into_iter().chain(upper) {
        let coefficient = constraint.coefficient(output);
        let (rest, divisor) = (constraint.plus(-coefficient, &own)?, coefficient.abs());
        let (side, numerator) = match coefficient > 0 {
            true => (&mut bounds.lower, rest.negated().shifted(divisor - 1)?),
            false => (&mut bounds.upper, rest),
        };
        side.push(Quotient { numerator, divisor });
        bounds.constraints.push(constraint);
    }
    // An output that can only be 0 has no lower bound but the orthant's.
    if let [only] = &bounds.upper[..]
        && only.numerator == Affine::number(0)
    {
        bounds.lower = bounds.upper.clone();
    }
    Ok(bounds)
}
