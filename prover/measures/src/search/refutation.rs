//! The stated ranks of an instance, and values for which a call does not lower them.

use subcert_certificate::current::NodeId;
use subcert_linear::{Affine, Fuel, Polyhedron};

use super::executor::Executor;
use crate::program::ExprId;
use crate::stated::Rank;
use crate::support::{Outcome, Stop};
use crate::{Counterexample, Step};

/// How far above its least rational value an integer value of an unknown is looked for.
const MOST_TRIED: i64 = 4;

/// What `decreasing` says, over the variables of an instance.
#[derive(Clone, Default)]
pub struct StatedRanks {
    pub ranks: Vec<(NodeId, Affine)>,
    /// The terms that the ranks add up.
    pub counts: Vec<(NodeId, Affine)>,
}

impl Executor<'_, '_> {
    /// Notes the ranks that stand before an expression, if it is the first that has any.
    pub fn note_ranks(&mut self, expr: ExprId) {
        let ranks = self.demand.stated.iter().find(|it| it.0 == expr);
        if let (Some((_, ranks)), None) = (ranks, &self.findings.stated) {
            self.findings.stated = self.stated_ranks(ranks).ok();
        }
    }

    fn stated_ranks(&mut self, ranks: &[Rank]) -> Outcome<StatedRanks> {
        let mut stated = StatedRanks::default();
        for rank in ranks {
            let mut sum = Affine::new(rank.constant, [])?;
            for count in &rank.terms {
                let value = self.variables[count.variable].ok_or(Stop::Unsupported)?;
                let template = self
                    .search
                    .template(self.body.variables[count.variable].sort)?;
                let indices = self
                    .search
                    .measures
                    .indices(&self.shape(value)?, &template)?;
                let form = self
                    .search
                    .measures
                    .read(&template, &count.reading)?
                    .substitute(&indices)?;
                sum = sum.plus(count.factor, &form)?;
                stated.counts.push((count.node, form));
            }
            stated.ranks.push((rank.node, sum));
        }
        Ok(stated)
    }
}

/// A point of the region where the callee's ranks, at these arguments, are not below the caller's.
pub fn counterexample(
    call: NodeId,
    region: &Polyhedron,
    arguments: &[Affine],
    [caller, callee]: [&StatedRanks; 2],
    fuel: &Fuel,
) -> Outcome<Option<Counterexample>> {
    let after = callee.ranks.iter().map(|rank| rank.1.substitute(arguments));
    let after = after.collect::<Result<Vec<_>, _>>()?;
    // The regions where the ranks so far are all equal, once they are cut at 0.
    let (mut equal, mut failures) = (vec![region.clone()], Vec::new());
    for ((_, old), new) in caller.ranks.iter().zip(&after) {
        let rise = new.plus(-1, old)?;
        for part in std::mem::take(&mut equal) {
            failures.extend(part.within(&[rise.shifted(-1)?, new.shifted(-1)?], fuel)?);
            equal.extend(part.within(&[rise.clone(), rise.negated(), old.shifted(-1)?], fuel)?);
            equal.extend(part.within(&[old.negated(), new.negated()], fuel)?);
        }
    }
    for part in failures.into_iter().chain(equal) {
        let Some(point) = integer_point(part, fuel)? else {
            continue;
        };
        let value = |form: &Affine| Outcome::Ok(form.substitute(&point)?.constant().max(0));
        let step = |((rank, old), new): (&(NodeId, Affine), &Affine)| {
            Ok(Step {
                rank: *rank,
                before: value(old)?,
                after: value(new)?,
            })
        };
        let counts = caller
            .counts
            .iter()
            .map(|(node, form)| Ok((*node, value(form)?)));
        return Ok(Some(Counterexample {
            call,
            counts: counts.collect::<Outcome<_>>()?,
            steps: caller
                .ranks
                .iter()
                .zip(&after)
                .map(step)
                .collect::<Outcome<_>>()?,
        }));
    }
    Ok(None)
}

/// Gives each unknown in turn the least integer value that leaves a point.
fn integer_point(mut region: Polyhedron, fuel: &Fuel) -> Outcome<Option<Vec<Affine>>> {
    let mut point = Vec::new();
    'unknowns: for unknown in 0..region.variables() {
        let vertices = region.generators().filter(|it| it.denominator() > 0);
        let least = vertices
            .map(|it| it.coordinates()[unknown] / it.denominator())
            .min()
            .unwrap_or(0);
        for value in least..=least + MOST_TRIED {
            let excess = Affine::variable(unknown).shifted(-value)?;
            if let Some(part) = region.within(&[excess.negated(), excess], fuel)? {
                point.push(Affine::new(value, [])?);
                region = part;
                continue 'unknowns;
            }
        }
        return Ok(None);
    }
    Ok(Some(point))
}
