//! Which inequalities follow from others. It only decides what a sentence leaves out or sums up.

use subcert_linear::{Affine, Fuel, Polyhedron};

use super::forms::{Atom, Form};

/// The work on one lemma. Past it, nothing more is found to follow.
const FUEL: u64 = 400_000;

pub(super) struct Logic(Fuel);

impl Logic {
    pub(super) fn new() -> Self {
        Self(Fuel::new(FUEL))
    }

    /// Whether `goal` is at least 0 for all natural numbers for which the `known` forms are.
    pub(super) fn entails(&self, known: &[Form], goal: &Form) -> bool {
        let mut atoms: Vec<Atom> = Vec::new();
        let mut affine = |form: &Form| {
            self.0.burn(20 * (1 + form.terms.len())).ok()?;
            let add = |sum: Affine, &(factor, atom): &(i64, Atom)| {
                let position = atoms
                    .iter()
                    .position(|&it| it == atom)
                    .unwrap_or(atoms.len());
                atoms.extend((position == atoms.len()).then_some(atom));
                sum.plus(factor, &Affine::variable(position)).ok()
            };
            form.terms
                .iter()
                .try_fold(Affine::new(form.constant, []).ok()?, add)
        };
        let denial = goal.clone().negated().shifted(-1);
        let all: Option<Vec<_>> = known.iter().chain([&denial]).map(&mut affine).collect();
        all.is_some_and(|all| {
            Polyhedron::new(atoms.len(), &all, &self.0).is_ok_and(|it| it.is_empty())
        })
    }

    /// Drops, from the first on, each form that follows from the rest and from those `given`.
    pub(super) fn without_redundancy(&self, mut forms: Vec<Form>, given: &[Form]) -> Vec<Form> {
        let mut position = 0;
        while position < forms.len() {
            let form = forms.remove(position);
            if !self.entails(&[given, &forms].concat(), &form) {
                forms.insert(position, form);
                position += 1;
            }
        }
        forms
    }
}
