//! The summary of a recursive function, as it grows from nothing to a fixpoint.
//!
//! One polyhedron would say too little: that `less a b` is `Tru` just if `a < b` is not convex. So
//! a summary has cases, each with a key, and each widened apart.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use subcert_linear::{Affine, Fuel, Hull, Polyhedron, Widening};

use super::executor::{Path, Return};
use crate::shapes::{Case, Partition, Piece, Relation, Role, Shape, variables};
use crate::support::{Outcome, TOO_LARGE};

const MOST_KEYS: usize = 32;

/// The length of a result is only split on if there are this many at most.
const MOST_SPLIT_LENGTHS: usize = 2;

/// What tells cases apart. Each level adds to the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keys {
    /// The tags of the arguments and of the result.
    Tags,
    /// Whether the result's length is 0, and the path on which the recursion ended. So `equal` is `Fls` in two cases, `<` and `>`.
    Origins,
    /// The path on which it began. So `mul m n` is 0 in two cases: `m` is, or `n` is.
    Paths,
}

/// What is known of some indices: a tag, or whether a length is 0.
type Classes = Vec<Option<usize>>;

/// The constraints under which an index is in each of its classes.
fn classes(index: &Affine, role: Role) -> Outcome<Vec<Vec<Affine>>> {
    let count = match role {
        Role::Tag(count) => count,
        Role::Length => 2,
        Role::Signed | Role::Other => 0,
    };
    let class = |value: usize| {
        let at_least = index.shifted(-(value as i64))?;
        let at_most = (value + 1 < count).then(|| at_least.negated());
        Ok(at_most.into_iter().chain([at_least]).collect())
    };
    (0..count).map(class).collect()
}

/// The parts of a region in which the outputs have one class each.
fn split(
    region: &Polyhedron,
    outputs: &[Affine],
    roles: &[Role],
    fuel: &Fuel,
) -> Outcome<Vec<(Classes, Polyhedron)>> {
    let mut parts = vec![(Classes::new(), region.clone())];
    let lengths = roles.iter().filter(|&&role| role == Role::Length).count();
    for (output, &role) in outputs.iter().zip(roles) {
        if matches!(role, Role::Signed | Role::Other)
            || (role == Role::Length && lengths > MOST_SPLIT_LENGTHS)
        {
            continue;
        }
        for (known, part) in std::mem::take(&mut parts) {
            for (class, constraints) in classes(output, role)?.iter().enumerate() {
                let smaller = part.within(constraints, fuel)?;
                parts.extend(smaller.map(|it| ([&known[..], &[Some(class)]].concat(), it)));
            }
        }
    }
    Ok(parts)
}

/// The class of a piece: the tags of its result.
fn class_of(outputs: &Classes) -> u64 {
    FxBuildHasher.hash_one(outputs)
}

/// What one path of a function that is not recursive adds to its summary.
pub fn pieces(
    region: &Polyhedron,
    inputs: &[Affine],
    (outputs, roles): (&[Affine], &[Role]),
    fuel: &Fuel,
) -> Outcome<Vec<Piece>> {
    let forms = [inputs, outputs].concat();
    let piece = |(classes, part): (Classes, Polyhedron)| {
        Ok(Piece {
            class: class_of(&classes),
            points: part.image(&forms, fuel)?,
        })
    };
    split(region, outputs, roles, fuel)?
        .into_iter()
        .map(piece)
        .collect()
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    outputs: Classes,
    inputs: Classes,
    /// The region of each partition.
    regions: Classes,
    origin: u64,
    trail: u64,
}

pub struct Summary {
    keys: Keys,
    inputs: Vec<Role>,
    outputs: Vec<Role>,
    result: Shape,
    partitions: Vec<Partition>,
    cases: BTreeMap<Key, Widening>,
}

impl Summary {
    pub fn new(
        keys: Keys,
        inputs: Vec<Role>,
        partitions: Vec<Partition>,
        mut outputs: Vec<Role>,
        result: Shape,
    ) -> Self {
        let lengths = outputs
            .iter_mut()
            .filter(|role| **role == Role::Length && keys == Keys::Tags);
        lengths.for_each(|role| *role = Role::Other);
        let cases = BTreeMap::new();
        Self {
            keys,
            inputs,
            outputs,
            result,
            partitions,
            cases,
        }
    }

    fn key(&self, region: &Polyhedron, outputs: Classes, path: &Path) -> Outcome<Key> {
        let mut inputs = Classes::new();
        let holds = |class: &Vec<Affine>| class.iter().all(|it| region.entails(it));
        for (input, &role) in self.inputs.iter().enumerate() {
            if role != Role::Length {
                inputs.push(
                    classes(&Affine::variable(input), role)?
                        .iter()
                        .position(holds),
                );
            }
        }
        let origin = if self.keys >= Keys::Origins {
            path.origin.unwrap_or(path.trail)
        } else {
            0
        };
        let trail = if self.keys == Keys::Paths {
            path.trail
        } else {
            0
        };
        let regions = self.partitions.iter().map(|it| it.iter().position(holds));
        Ok(Key {
            outputs,
            inputs,
            regions: regions.collect(),
            origin,
            trail,
        })
    }

    /// Takes in the paths that `published` does not cover, and says whether it had to grow.
    pub fn add(
        &mut self,
        returns: &[Return],
        published: Option<&Relation>,
        fuel: &Fuel,
    ) -> Outcome<bool> {
        let width = self.inputs.len() + self.outputs.len();
        let mut found = BTreeMap::new();
        for Return { path, outputs } in returns {
            let forms = [&variables(0..self.inputs.len())[..], outputs].concat();
            let mut parts = split(&path.region, outputs, &self.outputs, fuel)?;
            for regions in &self.partitions {
                for (classes, part) in std::mem::take(&mut parts) {
                    for region in regions {
                        parts.extend(part.within(region, fuel)?.map(|it| (classes.clone(), it)));
                    }
                }
            }
            for (classes, part) in parts {
                let points = part.image(&forms, fuel)?;
                if let Some(relation) = published
                    && relation
                        .covers(&Polyhedron::new(width, &points.facets(fuel)?, fuel)?, fuel)?
                {
                    continue;
                }
                let key = self.key(&part, classes, path)?;
                found
                    .entry(key)
                    .or_insert_with(|| Hull::empty(width))
                    .join(&points);
            }
        }
        let mut has_grown = false;
        for (key, points) in found {
            let case = self
                .cases
                .entry(key)
                .or_insert_with(|| Widening::new(width));
            has_grown |= case.add(&points, fuel)?;
        }
        (self.cases.len() <= MOST_KEYS)
            .then_some(has_grown)
            .ok_or(TOO_LARGE)
    }

    /// The cases so far, with their origins. A call with other inputs has not returned yet.
    pub fn provisional(&self) -> (Relation, Vec<u64>) {
        let case = |case: &Widening| Case::unsolved(self.result.clone(), case.constraints());
        let origins = self.cases.keys().map(|key| key.origin).collect();
        (
            Relation::provisional(self.cases.values().map(case).collect()),
            origins,
        )
    }

    /// The cases so far, as a type can say them. A call with other inputs gives `abort`.
    pub fn published(&self, fuel: &Fuel) -> Outcome<Relation> {
        let width = self.inputs.len() + self.outputs.len();
        let piece = |(key, case): (&Key, &Widening)| {
            Ok(Piece {
                class: class_of(&key.outputs),
                points: Polyhedron::new(width, case.constraints(), fuel)?.hull(),
            })
        };
        let pieces = self.cases.iter().map(piece).collect::<Outcome<_>>()?;
        Relation::summarise(self.inputs.len(), &self.result, pieces, fuel)
    }
}
