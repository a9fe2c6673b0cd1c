//! A relation from inputs to a value: a decision tree on the inputs, with cases at its leaves.
//!
//! It describes the result of a function, and also the constructor and payload of a value with
//! given measures. A leaf without a case means that only `abort` is left.

use subcert_linear::{Affine, Fuel, Hull, Polyhedron};

use super::{Case, Shape};
use crate::support::{Outcome, TOO_LARGE};

/// A summary is made coarser if it has more alternatives.
const MOST_FOR_A_SUMMARY: usize = 24;
const MOST_ALTERNATIVES: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tree {
    /// Whether a constraint holds of the inputs, and what follows if so and if not.
    Test(Affine, Box<[Tree; 2]>),
    /// The positions of its alternatives. There is one for each case, or one for `abort`.
    Leaf(std::ops::Range<usize>),
}

/// One way through the tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub tests: Vec<Affine>,
    pub case: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub cases: Vec<Case>,
    pub tree: Tree,
    pub alternatives: Vec<Alternative>,
}

/// Some inputs and outputs of a function.
#[derive(Clone)]
pub struct Piece {
    /// Pieces of one class are joined first, if a summary must be made coarser.
    pub class: u64,
    pub points: Hull,
}

impl Piece {
    /// Replaces the pieces whose classes have one key by their hull.
    pub fn join(pieces: &mut Vec<Piece>, key: fn(u64) -> u64) {
        pieces.sort_by_key(|piece| key(piece.class));
        pieces.dedup_by(|next, kept| {
            let is_alike = key(next.class) == key(kept.class);
            if is_alike {
                kept.points.join(&next.points);
            }
            is_alike
        });
    }
}

impl Relation {
    pub fn new(inputs: usize, cases: Vec<Case>, fuel: &Fuel) -> Outcome<Self> {
        let mut relation = Relation {
            cases,
            tree: Tree::Leaf(0..0),
            alternatives: Vec::new(),
        };
        let all = Vec::from_iter(0..relation.cases.len());
        relation.tree = relation.decide(&Polyhedron::orthant(inputs), &all, Vec::new(), fuel)?;
        Ok(relation)
    }

    /// Any of the cases, with no test and no room for `abort`.
    pub fn provisional(cases: Vec<Case>) -> Self {
        let alternative = |case| Alternative {
            tests: Vec::new(),
            case: Some(case),
        };
        Relation {
            tree: Tree::Leaf(0..cases.len()),
            alternatives: (0..cases.len()).map(alternative).collect(),
            cases,
        }
    }

    /// Those of the cases that some point of the region could have.
    fn possible(&self, region: &Polyhedron, cases: &[usize], fuel: &Fuel) -> Outcome<Vec<usize>> {
        let mut possible = Vec::new();
        for &case in cases {
            if region.within(&self.cases[case].domain, fuel)?.is_some() {
                possible.push(case);
            }
        }
        Ok(possible)
    }

    /// Tests the constraint that parts the cases best, until each domain holds or fails.
    fn decide(
        &mut self,
        region: &Polyhedron,
        cases: &[usize],
        tests: Vec<Affine>,
        fuel: &Fuel,
    ) -> Outcome<Tree> {
        let mut open = Vec::from_iter(cases.iter().flat_map(|&case| &self.cases[case].domain));
        open.retain(|constraint| !region.entails(constraint));
        open.sort();
        open.dedup();
        let mut best = None;
        for test in open {
            let mut sides = Vec::new();
            for constraint in [test.clone(), test.complement()] {
                if let Some(part) = region.within(std::slice::from_ref(&constraint), fuel)? {
                    sides.push((self.possible(&part, cases, fuel)?, part, constraint));
                }
            }
            let cost: usize = sides.iter().map(|side| side.0.len().pow(2).max(2)).sum();
            if best.as_ref().is_none_or(|&(least, _)| cost < least) {
                best = Some((cost, sides));
            }
        }
        let Some((_, sides)) = best else {
            return self.leaf(cases, tests);
        };
        let mut subtrees = Vec::new();
        for (cases, part, constraint) in &sides {
            let tests = [&tests[..], std::slice::from_ref(constraint)].concat();
            subtrees.push(self.decide(part, cases, tests, fuel)?);
        }
        match <[Tree; 2]>::try_from(subtrees) {
            Ok(both) => Ok(Tree::Test(sides[0].2.clone(), Box::new(both))),
            // The other side has rational points at most.
            Err(mut only) => only.pop().map_or_else(|| self.leaf(&[], tests), Ok),
        }
    }

    fn leaf(&mut self, cases: &[usize], tests: Vec<Affine>) -> Outcome<Tree> {
        let start = self.alternatives.len();
        let stuck = cases.is_empty().then_some(None);
        for case in cases.iter().copied().map(Some).chain(stuck) {
            let tests = tests.clone();
            self.alternatives.push(Alternative { tests, case });
        }
        let end = self.alternatives.len();
        (end <= MOST_ALTERNATIVES)
            .then_some(Tree::Leaf(start..end))
            .ok_or(TOO_LARGE)
    }

    /// A small relation that has all the pieces, and nothing else if that can be.
    pub fn summarise(
        inputs: usize,
        shape: &Shape,
        mut pieces: Vec<Piece>,
        fuel: &Fuel,
    ) -> Outcome<Self> {
        let mut coarsenings = [|class| class, |_| 0].into_iter();
        loop {
            let regions = merged(&pieces, fuel)?;
            if regions.len() <= MOST_FOR_A_SUMMARY {
                let solve = |region: &Vec<Affine>| Case::solve(inputs, shape.clone(), region, fuel);
                let cases = regions.iter().map(solve).collect::<Outcome<_>>()?;
                match Self::new(inputs, cases, fuel) {
                    Ok(it) if it.alternatives.len() > MOST_FOR_A_SUMMARY && regions.len() > 1 => {}
                    Err(TOO_LARGE) => {}
                    relation => return relation,
                }
            }
            let coarser: fn(u64) -> u64 = coarsenings.next().ok_or(TOO_LARGE)?;
            Piece::join(&mut pieces, coarser);
        }
    }

    /// Whether each of its cases gives one value.
    pub fn is_exact(&self) -> bool {
        self.cases.iter().all(Case::is_exact)
    }

    /// Whether every integer point, over the inputs and the outputs, is in some case.
    pub fn covers(&self, region: &Polyhedron, fuel: &Fuel) -> Outcome<bool> {
        let whole =
            |case: &Case| Vec::from_iter(case.domain.iter().chain(case.constraints()).cloned());
        is_covered(region, &Vec::from_iter(self.cases.iter().map(whole)), fuel)
    }
}

/// Whether every integer point of the region satisfies one of the systems.
fn is_covered(region: &Polyhedron, systems: &[Vec<Affine>], fuel: &Fuel) -> Outcome<bool> {
    let holds = |constraint: &Affine| region.excludes(&constraint.complement());
    if systems.iter().any(|system| system.iter().all(holds)) {
        return Ok(true);
    }
    let Some((first, others)) = systems.split_first() else {
        return Ok(false);
    };
    let mut rest = region.clone();
    for constraint in first {
        if let Some(outside) = rest.within(&[constraint.complement()], fuel)?
            && !is_covered(&outside, others, fuel)?
        {
            return Ok(false);
        }
        rest.meet(constraint, fuel)?;
    }
    Ok(true)
}

/// The constraints of the pieces, with any two replaced by their hull if that adds no integer point.
fn merged(pieces: &[Piece], fuel: &Fuel) -> Outcome<Vec<Vec<Affine>>> {
    let mut kept: Vec<(Hull, Vec<Affine>)> = Vec::new();
    for piece in pieces {
        let facets = piece.points.facets(fuel)?;
        let region = Polyhedron::new(piece.points.variables(), &facets, fuel)?;
        if region.is_empty() {
            continue;
        }
        let (mut own, mut position) = ((region.hull(), facets), 0);
        while let Some(other) = kept.get(position) {
            let mut hull = other.0.clone();
            hull.join(&own.0);
            let facets = hull.facets(fuel)?;
            let region = Polyhedron::new(hull.variables(), &facets, fuel)?;
            if is_covered(&region, &[own.1.clone(), other.1.clone()], fuel)? {
                kept.remove(position);
                (own, position) = ((region.hull(), facets), 0);
            } else {
                position += 1;
            }
        }
        kept.push(own);
    }
    Ok(kept.into_iter().map(|region| region.1).collect())
}
