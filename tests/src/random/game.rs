//! Decides subtyping between covariant μ/ν types by a parity game. It uses nothing of subcert.
//!
//! A position is a pair of subterms, and the refuter picks a constructor, a field or the result of
//! an arrow. The refuter wins at a pair whose shapes do not fit, and on an infinite play that the
//! left type allows and the right one does not. A type allows a play if the outermost binder that
//! the play passes infinitely often is a ν.
//!
//! No variant or record is empty in the paper's model, since each holds the neutral terms. So `[]`
//! is only below variants, while `μX.X` is below everything and `νX.X` above.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Id(usize);

/// That of a binder. The least one is the outermost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority {
    pub depth: usize,
    pub coinductive: bool,
}

pub enum Shape {
    Binder(Priority, Id),
    /// Refers to a binder above it.
    Variable(Id),
    Sum(BTreeMap<char, Id>),
    Record {
        fields: BTreeMap<char, Id>,
        extensible: bool,
    },
    /// The domain is closed.
    Arrow(Id, Id),
}

#[derive(Default)]
pub struct Types(Vec<Shape>);

/// What a type is once its binders are unfolded.
enum Head<'a> {
    Least,
    Greatest,
    /// With the least priority that was passed.
    Connective(&'a Shape, Option<Priority>),
}

type Position = (Id, Id);

/// The least priorities passed on each side in leaving a position, and where one may go.
#[derive(Default)]
struct Moves {
    left: Option<Priority>,
    right: Option<Priority>,
    next: Vec<Position>,
}

impl Types {
    pub fn add(&mut self, shape: Shape) -> Id {
        self.0.push(shape);
        Id(self.0.len() - 1)
    }

    pub fn bind(&mut self, priority: Priority, body: impl FnOnce(&mut Self, Id) -> Id) -> Id {
        let binder = self.add(Shape::Sum(BTreeMap::new()));
        let body = body(self, binder);
        self.0[binder.0] = Shape::Binder(priority, body);
        binder
    }

    /// In SubML's syntax.
    pub fn text(&self, id: Id) -> String {
        let list = |parts: &BTreeMap<char, Id>, prefix: &str, link: &str, separator: &str| {
            let part = |(label, &part)| format!("{prefix}{label} {link} {}", self.text(part));
            Vec::from_iter(parts.iter().map(part)).join(separator)
        };
        match &self.0[id.0] {
            Shape::Binder(priority, body) => {
                let binder = if priority.coinductive { 'ν' } else { 'μ' };
                format!("{binder}X{}.{}", id.0, self.text(*body))
            }
            Shape::Variable(binder) => format!("X{}", binder.0),
            Shape::Sum(cases) => format!("[{}]", list(cases, "C", "of", " | ")),
            Shape::Record { fields, extensible } => {
                let more = if *extensible { "; …" } else { "" };
                format!("{{{}{more}}}", list(fields, "", ":", "; "))
            }
            Shape::Arrow(domain, result) => {
                format!("({}) → {}", self.text(*domain), self.text(*result))
            }
        }
    }

    fn head(&self, mut id: Id) -> Head<'_> {
        let mut passed: Vec<(Id, Priority)> = Vec::new();
        loop {
            id = match self.0[id.0] {
                Shape::Variable(binder) => binder,
                Shape::Binder(priority, body) => {
                    if let Some(start) = passed.iter().position(|&(binder, _)| binder == id) {
                        let outermost = passed[start..].iter().map(|entry| entry.1).min().unwrap();
                        return if outermost.coinductive {
                            Head::Greatest
                        } else {
                            Head::Least
                        };
                    }
                    passed.push((id, priority));
                    body
                }
                ref shape => {
                    return Head::Connective(shape, passed.iter().map(|entry| entry.1).min());
                }
            }
        }
    }

    /// None if the refuter has won.
    fn moves(&self, (left, right): Position) -> Option<Moves> {
        let (a, left, b, right) = match (self.head(left), self.head(right)) {
            (Head::Least, _) | (_, Head::Greatest) => return Some(Moves::default()),
            (Head::Connective(a, left), Head::Connective(b, right)) => (a, left, b, right),
            _ => return None,
        };
        let next = match (a, b) {
            (Shape::Sum(made), Shape::Sum(handled)) => made
                .iter()
                .map(|(label, &a)| Some((a, *handled.get(label)?)))
                .collect(),
            (
                Shape::Record {
                    fields: given,
                    extensible: open,
                },
                Shape::Record {
                    fields: wanted,
                    extensible,
                },
            ) if *extensible || (!open && given.len() == wanted.len()) => wanted
                .iter()
                .map(|(label, &b)| Some((*given.get(label)?, b)))
                .collect(),
            (&Shape::Arrow(accepted, a), &Shape::Arrow(offered, b)) => {
                self.is_below(offered, accepted).then(|| vec![(a, b)])
            }
            _ => None,
        }?;
        Some(Moves { left, right, next })
    }

    /// Whether the refuter loses from this pair of closed types.
    pub fn is_below(&self, left: Id, right: Id) -> bool {
        let mut arena = BTreeMap::new();
        let mut pending = vec![(left, right)];
        while let Some(position) = pending.pop() {
            if let Entry::Vacant(unseen) = arena.entry(position) {
                let Some(moves) = self.moves(position) else {
                    return false;
                };
                pending.extend(&moves.next);
                unseen.insert(moves);
            }
        }
        !has_refuting_cycle(&arena)
    }
}

/// Whether some cycle has a ν as its least priority on the left, and a μ on the right.
fn has_refuting_cycle(arena: &BTreeMap<Position, Moves>) -> bool {
    let with = |side: fn(&Moves) -> Option<Priority>, coinductive| {
        arena.iter().filter_map(move |(&position, moves)| {
            side(moves)
                .filter(|p| p.coinductive == coinductive)
                .map(|p| (position, p))
        })
    };
    with(|moves| moves.left, true).any(|(at_nu, nu)| {
        with(|moves| moves.right, false).any(|(at_mu, mu)| {
            let inside = |moves: &Moves| {
                moves.left.is_none_or(|p| p.depth >= nu.depth)
                    && moves.right.is_none_or(|p| p.depth >= mu.depth)
            };
            reaches(arena, at_nu, at_mu, inside) && reaches(arena, at_mu, at_nu, inside)
        })
    })
}

/// Whether there is a path of at least one move that leaves only positions that are `inside`.
fn reaches(
    arena: &BTreeMap<Position, Moves>,
    from: Position,
    to: Position,
    inside: impl Fn(&Moves) -> bool,
) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
    while let Some(position) = pending.pop() {
        let moves = &arena[&position];
        if inside(moves) {
            pending.extend(moves.next.iter().filter(|&&next| seen.insert(next)));
        }
    }
    seen.contains(&to)
}

#[test]
fn the_game_knows_the_textbook_cases() {
    let mut types = Types::default();
    // [Ca of the μ's variable | Cb of the ν's variable], under both binders.
    let mut alternation = |nu_outside| {
        let priority = |depth, coinductive| Priority { depth, coinductive };
        types.bind(priority(0, nu_outside), |types, outer| {
            types.bind(priority(1, !nu_outside), |types, inner| {
                let (mu, nu) = if nu_outside {
                    (inner, outer)
                } else {
                    (outer, inner)
                };
                let cases = [('a', mu), ('b', nu)];
                let cases = cases.map(|(label, to)| (label, types.add(Shape::Variable(to))));
                types.add(Shape::Sum(cases.into()))
            })
        })
    };
    let (mu_nu, nu_mu) = (alternation(false), alternation(true));
    let [least, greatest] = [false, true].map(|coinductive| {
        types.bind(
            Priority {
                depth: 0,
                coinductive,
            },
            |types, x| types.add(Shape::Variable(x)),
        )
    });
    let empty = types.add(Shape::Sum(BTreeMap::new()));

    let chain = [least, empty, mu_nu, nu_mu, greatest];
    for (i, &left) in chain.iter().enumerate() {
        for (j, &right) in chain.iter().enumerate() {
            assert_eq!(types.is_below(left, right), i <= j, "types {i} and {j}");
        }
    }
}
