//! Without quantifiers, the prover decides subtyping between covariant μ/ν types.

use std::collections::BTreeMap;

use fastrand::Rng;
use subcert_prover::Verdict;

use super::game::{Id, Priority, Shape, Types};
use super::trial::Trial;
use super::{assert_none, chance, pick, trials};

/// A state of an automaton. Two types drawn from one automaton have much the same infinite tree,
/// so that their binders, and a few slips, decide whether one is below the other.
enum State {
    Sum(Vec<usize>),
    Record(Vec<usize>),
    /// The domain has an automaton of its own.
    Arrow(Vec<State>, usize),
}

fn automaton(rng: &mut Rng, most_states: usize) -> Vec<State> {
    let states = rng.usize(1..=most_states);
    let state = |_| {
        let successors = Vec::from_iter((0..rng.usize(1..=3)).map(|_| rng.usize(..states)));
        match rng.u8(..10) {
            0..6 => State::Sum(successors),
            8.. if most_states > 1 => State::Arrow(automaton(rng, 1), successors[0]),
            _ => State::Record(successors),
        }
    };
    (0..states).map(state).collect()
}

/// Writes an automaton as a type, choosing the binders and where to close each loop.
struct Unraveller<'a> {
    rng: &'a mut Rng,
    states: &'a [State],
    /// The share of ν among the binders, in percent.
    coinductive: u8,
    /// How many more times a state may be written out although a variable stands for it.
    unrollings: usize,
    /// The binders in scope, each with its state.
    scope: Vec<(usize, Id)>,
}

fn unravel(types: &mut Types, rng: &mut Rng, states: &[State], coinductive: u8) -> Id {
    let unrollings = rng.usize(..4);
    Unraveller {
        rng,
        states,
        coinductive,
        unrollings,
        scope: Vec::new(),
    }
    .state(types, 0)
}

impl Unraveller<'_> {
    fn state(&mut self, types: &mut Types, state: usize) -> Id {
        if chance(self.rng, 2) {
            return self.slip(types);
        }
        let bound = Vec::from_iter(self.scope.iter().filter(|entry| entry.0 == state).copied());
        if bound.is_empty() {
            let binders = self.rng.usize(1..=3);
            return self.binders(types, state, binders);
        }
        if self.unrollings > 0 && chance(self.rng, 30) {
            self.unrollings -= 1;
            let binders = self.rng.usize(..=2);
            return self.binders(types, state, binders);
        }
        types.add(Shape::Variable(pick(self.rng, &bound).1))
    }

    fn priority(&mut self) -> Priority {
        Priority {
            depth: self.scope.len(),
            coinductive: chance(self.rng, self.coinductive),
        }
    }

    fn binders(&mut self, types: &mut Types, state: usize, count: usize) -> Id {
        if count == 0 {
            return self.connective(types, state);
        }
        types.bind(self.priority(), |types, binder| {
            self.scope.push((state, binder));
            let body = self.binders(types, state, count - 1);
            self.scope.pop();
            body
        })
    }

    /// `[]`, `{}`, or a binder over any variable: `μX.X` and `νX.X` among them.
    fn slip(&mut self, types: &mut Types) -> Id {
        match self.rng.u8(..5) {
            0 => types.add(Shape::Sum(BTreeMap::new())),
            1 => types.add(Shape::Record {
                fields: BTreeMap::new(),
                extensible: false,
            }),
            _ => types.bind(self.priority(), |types, binder| {
                let other = self.rng.choice(&self.scope).filter(|_| self.rng.bool());
                types.add(Shape::Variable(other.map_or(binder, |entry| entry.1)))
            }),
        }
    }

    fn connective(&mut self, types: &mut Types, state: usize) -> Id {
        let shape = match &self.states[state] {
            State::Sum(successors) => Shape::Sum(self.parts(types, successors)),
            State::Record(successors) => {
                let fields = self.parts(types, successors);
                let usual = state.is_multiple_of(2);
                let extensible = !fields.is_empty() && usual != chance(self.rng, 8);
                Shape::Record { fields, extensible }
            }
            State::Arrow(domain, result) => {
                let domain = unravel(types, self.rng, domain, 100 - self.coinductive);
                Shape::Arrow(domain, self.state(types, *result))
            }
        };
        types.add(shape)
    }

    fn parts(&mut self, types: &mut Types, successors: &[usize]) -> BTreeMap<char, Id> {
        let part =
            |(label, &state)| chance(self.rng, 96).then(|| (label, self.state(types, state)));
        ('a'..).zip(successors).filter_map(part).collect()
    }
}

#[test]
fn subtyping_agrees_with_a_parity_game() {
    let results = trials(1500, |rng| {
        let (mut types, states) = (Types::default(), automaton(rng, 3));
        let [left, right] = [35, 65].map(|nu| unravel(&mut types, rng, &states, nu));
        let holds = types.is_below(left, right);

        let claim = format!("?check {} ⊆ {}", types.text(left), types.text(right));
        let mut trial = Trial::new();
        trial.add(&claim).unwrap();
        let finding = match trial.prove().as_deref() {
            Ok([Verdict::Proved { .. }]) if holds => None,
            Ok([Verdict::Open]) if !holds => None,
            Ok(verdicts) => Some(format!("the game says {holds}, the prover {verdicts:?}")),
            Err(fault) => Some(fault.clone()),
        };
        (holds, finding.map(|finding| format!("{finding}:\n{claim}")))
    });
    let (all, true_pairs) = (
        results.len(),
        results.iter().filter(|result| result.0).count(),
    );
    println!("{true_pairs} of {all} pairs hold");
    assert_none(results.into_iter().filter_map(|result| result.1));
    assert!(
        (all / 5..all * 4 / 5).contains(&true_pairs),
        "the pairs are too one-sided"
    );
}
