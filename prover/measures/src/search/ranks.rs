//! Lexicographic linear ranking functions, by linear programming.
//!
//! Each round looks at one strongly connected component. It asks for an affine rank of each block
//! that grows on no edge, and that falls on one edge where it is bounded below. It removes the
//! edges that are so ranked, and goes on with the components that remain.

use std::collections::BTreeMap;

use subcert_certificate::current::NodeId;
use subcert_linear::{Affine, Answer, Fuel, Generator, Hull, Simplex};

use crate::plan::{Block, BlockId, SiteId};
use crate::support::{Arena, Outcome, TOO_LARGE, reachable};

/// An edge, with the measures of its source and then those of its target.
pub struct Transition {
    pub source: BlockId,
    pub site: SiteId,
    pub target: BlockId,
    /// The number of the source's measures.
    pub width: usize,
    pub points: Hull,
}

type Ranks = BTreeMap<BlockId, Affine>;

/// `constant + Σ coefficient·unknown ≥ 0`, over the coefficients of the ranks.
type Row = (i64, Vec<(usize, i64)>);

/// Gives the blocks their ranks, the stated ones if these will do. Returns the calls of the components that have none.
pub fn rank(
    blocks: &mut Arena<BlockId, Block>,
    transitions: &[Transition],
    stated: &Arena<BlockId, &[(NodeId, Affine)]>,
    fuel: &Fuel,
) -> Outcome<Vec<(BlockId, SiteId)>> {
    let (mut pending, mut unranked) = (components(&Vec::from_iter(transitions), fuel)?, Vec::new());
    while let Some(mut component) = pending.pop() {
        let next = |it: &&Transition| {
            Some((
                it.source,
                stated[it.source]
                    .get(blocks[it.source].ranks.len())?
                    .1
                    .clone(),
            ))
        };
        let ranks = match component.iter().map(next).collect() {
            Some(ranks) if is_ranking(&component, &ranks) => Some(ranks),
            _ => (linear_ranks(&component, fuel)?.map(|it| simplified(&component, it, fuel)))
                .transpose()?,
        };
        let Some(mut ranks) = ranks else {
            unranked.extend(component.iter().map(|it| (it.source, it.site)));
            continue;
        };
        let mut least = None;
        component.retain(|transition| {
            let own = transition.least_if_ranked(&ranks);
            if let Some(edge) = &mut blocks[transition.source].edges[transition.site] {
                (edge.compared, edge.falls) = (edge.compared + 1, own.is_some());
            }
            least = least.into_iter().chain(own).min();
            own.is_none()
        });
        // A rank is cut at 0, so it must be positive wherever it is to fall.
        let shift = 1 - least.ok_or(TOO_LARGE)?;
        for (&block, rank) in &mut ranks {
            blocks[block].ranks.push(rank.shifted(shift)?);
        }
        pending.extend(components(&component, fuel)?);
    }
    Ok(unranked)
}

fn is_ranking(component: &[&Transition], ranks: &Ranks) -> bool {
    let never_grows = |transition: &&Transition| {
        let mut values = transition
            .points
            .generators()
            .map(|it| transition.values(ranks, it));
        values.all(|[old, new]| old >= new)
    };
    component.iter().all(never_grows)
        && component
            .iter()
            .any(|it| it.least_if_ranked(ranks).is_some())
}

/// Plainer ranks, for people to read: coefficients of ±1 and then of 0, as long as no edge is lost.
fn simplified(component: &[&Transition], mut ranks: Ranks, fuel: &Fuel) -> Outcome<Ranks> {
    let ranked = |ranks: &Ranks| {
        component
            .iter()
            .filter(|it| it.least_if_ranked(ranks).is_some())
            .count()
    };
    let width = ranks.values().map(Affine::width).max().unwrap_or(0);
    let work: usize = component
        .iter()
        .map(|it| it.points.generators().count() * it.points.variables())
        .sum();
    for dropped in [None].into_iter().chain((0..width).map(Some)) {
        fuel.burn(4 * work)?;
        let simpler = |(&block, rank): (&BlockId, &Affine)| {
            let coefficient = |variable| match dropped {
                None => rank.coefficient(variable).signum(),
                Some(it) => rank.coefficient(variable) * i64::from(it != variable),
            };
            Ok((
                block,
                Affine::new(rank.constant(), (0..width).map(coefficient))?,
            ))
        };
        let simpler = ranks.iter().map(simpler).collect::<Outcome<Ranks>>()?;
        if is_ranking(component, &simpler) && ranked(&simpler) >= ranked(&ranks) {
            ranks = simpler;
        }
    }
    Ok(ranks)
}

/// The edges of each strongly connected component that has any.
fn components<'t>(
    transitions: &[&'t Transition],
    fuel: &Fuel,
) -> Outcome<Vec<Vec<&'t Transition>>> {
    let mut successors = BTreeMap::<BlockId, Vec<BlockId>>::new();
    transitions
        .iter()
        .for_each(|it| successors.entry(it.source).or_default().push(it.target));
    fuel.burn(8 * successors.len() * transitions.len())?;
    let next = |block| successors.get(&block).into_iter().flatten().copied();
    let below = BTreeMap::from_iter(
        successors
            .keys()
            .map(|&block| (block, reachable(block, next))),
    );
    let reaches = |from, to| below.get(&from).is_some_and(|it| it.contains(&to));
    let mut components = BTreeMap::<_, Vec<_>>::new();
    for &transition in transitions
        .iter()
        .filter(|it| reaches(it.target, it.source))
    {
        let members = below[&transition.source]
            .iter()
            .filter(|&&it| reaches(it, transition.source));
        components
            .entry(members.min())
            .or_default()
            .push(transition);
    }
    Ok(components.into_values().collect())
}

impl Transition {
    /// The rank before and after, at a generator.
    fn values(&self, ranks: &Ranks, generator: Generator) -> [i64; 2] {
        let (old, new) = generator.coordinates().split_at(self.width);
        [(self.source, old), (self.target, new)].map(|(block, measures)| {
            let terms = ranks[&block]
                .terms()
                .map(|(variable, it)| it * measures[variable]);
            ranks[&block].constant() * generator.denominator() + terms.sum::<i64>()
        })
    }

    /// A lower bound of the rank before, if it has one and falls here.
    fn least_if_ranked(&self, ranks: &Ranks) -> Option<i64> {
        let mut least = i64::MAX;
        for generator in self.points.generators() {
            match (self.values(ranks, generator), generator.denominator()) {
                ([old, _], 0) if old >= 0 => {}
                ([old, new], denominator @ 1..) if old > new => {
                    least = least.min(-(-old).div_euclid(denominator));
                }
                _ => return None,
            }
        }
        Some(least)
    }
}

/// The unknowns: for each block, its constant and then a coefficient for each measure.
struct Unknowns(BTreeMap<BlockId, std::ops::Range<usize>>);

impl Unknowns {
    /// `constant + old·(the rank before) + new·(the rank after)`, at a generator.
    fn row(
        &self,
        transition: &Transition,
        generator: Generator,
        constant: i64,
        [old, new]: [i64; 2],
    ) -> Row {
        let (before, after) = generator.coordinates().split_at(transition.width);
        let mut terms = BTreeMap::new();
        for (block, measures, sign) in [
            (transition.source, before, old),
            (transition.target, after, new),
        ] {
            let values = [generator.denominator()]
                .into_iter()
                .chain(measures.iter().copied());
            for (unknown, value) in self.0[&block].clone().zip(values) {
                *terms.entry(unknown).or_insert(0) += sign * value;
            }
        }
        (
            constant,
            terms.into_iter().filter(|term| term.1 != 0).collect(),
        )
    }
}

fn linear_ranks(component: &[&Transition], fuel: &Fuel) -> Outcome<Option<Ranks>> {
    let (mut unknowns, mut count) = (Unknowns(BTreeMap::new()), 0);
    for transition in component {
        unknowns.0.entry(transition.source).or_insert_with(|| {
            count += transition.width + 1;
            count - transition.width - 1..count
        });
    }
    let mut always = Vec::new();
    for transition in component {
        fuel.burn(100 * transition.points.generators().count() * transition.points.variables())?;
        always.extend(
            transition
                .points
                .generators()
                .map(|it| unknowns.row(transition, it, 0, [1, -1])),
        );
    }
    always.sort_by(|a, b| (a.1.len(), a).cmp(&(b.1.len(), b)));
    always.dedup();
    for transition in component {
        let mut simplex = Simplex::signed(count);
        for generator in transition.points.generators() {
            let (constant, terms) = match generator.denominator() {
                0 => unknowns.row(transition, generator, 0, [1, 0]),
                denominator => unknowns.row(transition, generator, -denominator, [1, -1]),
            };
            simplex.require(constant, &terms, fuel)?;
        }
        if let Some(values) = solve_lazily(simplex, &always, fuel)? {
            let rank = |(block, own): (BlockId, std::ops::Range<usize>)| {
                Ok((
                    block,
                    Affine::new(
                        values[own.start],
                        values[own.start + 1..own.end].iter().copied(),
                    )?,
                ))
            };
            return unknowns
                .0
                .into_iter()
                .map(rank)
                .collect::<Outcome<_>>()
                .map(Some);
        }
    }
    Ok(None)
}

/// An integer multiple of a solution. A row only enters the tableau once a solution has failed it.
fn solve_lazily(mut simplex: Simplex, rows: &[Row], fuel: &Fuel) -> Outcome<Option<Vec<i64>>> {
    /// More rows at once would mostly be redundant, and fewer would take more rounds.
    const AT_ONCE: usize = 4;
    while let Answer::Satisfied(point) = simplex.solve(fuel)? {
        fuel.burn(8 * rows.len())?;
        let term = |&(unknown, factor): &(usize, i64)| {
            i128::from(factor) * i128::from(point.numerators[unknown])
        };
        let fails = |row: &&Row| row.1.iter().map(term).sum::<i128>() < 0;
        let failed = Vec::from_iter(rows.iter().filter(fails).take(AT_ONCE));
        if failed.is_empty() {
            return Ok(Some(point.numerators));
        }
        failed
            .into_iter()
            .try_for_each(|row| simplex.require(row.0, &row.1, fuel))?;
    }
    Ok(None)
}
