//! The most general sorts of a system, by unification.

use indexmap::IndexSet;

use super::order::{self, Group};
use super::system::{SymbolId, System, Term};

/// A position among [`Sorts::constructors`].
pub type Sort = usize;

pub struct Signature {
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

pub struct Sorts {
    /// For each symbol.
    pub signatures: Vec<Signature>,
    /// For each sort.
    pub constructors: Vec<Vec<SymbolId>>,
    /// For each sort, whether its constructors make no finite value, so that it gets a constant.
    pub needs_base: Vec<bool>,
}

/// Union-find over the positions of the signatures, each symbol's parameters and then its result.
struct Unifier {
    parents: Vec<usize>,
    /// For each symbol, its first position.
    starts: Vec<usize>,
}

impl Unifier {
    fn root(&mut self, mut position: usize) -> usize {
        while self.parents[position] != position {
            self.parents[position] = self.parents[self.parents[position]];
            position = self.parents[position];
        }
        position
    }

    fn unify(&mut self, left: usize, right: usize) {
        let (left, right) = (self.root(left), self.root(right));
        self.parents[left] = right;
    }

    /// Gives a term the sort of a position. A variable has that of its first occurrence.
    fn place(&mut self, term: &Term, position: usize, variables: &mut [Option<usize>]) {
        match *term {
            Term::Variable(number) => {
                self.unify(*variables[number].get_or_insert(position), position)
            }
            Term::Apply(symbol, ref arguments) => {
                let result = self.place_arguments(symbol, arguments, variables);
                self.unify(result, position);
            }
        }
    }

    /// Gives the position of the symbol's result.
    fn place_arguments(
        &mut self,
        symbol: SymbolId,
        arguments: &[Term],
        variables: &mut [Option<usize>],
    ) -> usize {
        for (position, argument) in (self.starts[symbol]..).zip(arguments) {
            self.place(argument, position, variables);
        }
        self.starts[symbol] + arguments.len()
    }
}

impl Sorts {
    pub fn of(system: &System) -> Self {
        let mut unifier = Unifier {
            parents: Vec::new(),
            starts: Vec::new(),
        };
        for symbol in &system.symbols {
            let start = unifier.parents.len();
            unifier.starts.push(start);
            unifier.parents.extend(start..=start + symbol.arity);
        }
        for (&function, rules) in &system.functions {
            for rule in rules {
                let variables = &mut vec![None; rule.variables];
                let result = unifier.place_arguments(function, &rule.patterns, variables);
                unifier.place(&rule.result, result, variables);
            }
        }
        let (mut roots, mut signatures) = (IndexSet::new(), Vec::new());
        for (id, symbol) in system.symbols.iter().enumerate() {
            let start = unifier.starts[id];
            let mut sort = |position| roots.insert_full(unifier.root(position)).0;
            signatures.push(Signature {
                parameters: (start..start + symbol.arity).map(&mut sort).collect(),
                result: sort(start + symbol.arity),
            });
        }
        let mut constructors = vec![Vec::new(); roots.len()];
        for (symbol, signature) in signatures.iter().enumerate() {
            if !system.functions.contains_key(&symbol) {
                constructors[signature.result].push(symbol);
            }
        }
        let mut sorts = Self {
            signatures,
            needs_base: vec![false; constructors.len()],
            constructors,
        };
        sorts.add_bases();
        sorts
    }

    /// The sorts in an order in which they can be defined.
    pub fn groups(&self) -> Vec<Group> {
        let fields = |&symbol: &SymbolId| self.signatures[symbol].parameters.iter().copied();
        let parts = (self.constructors.iter()).map(|all| all.iter().flat_map(fields).collect());
        order::groups(&Vec::from_iter(parts))
    }

    /// Gives every sort a value, and a constant to as few as it can, the innermost first.
    fn add_bases(&mut self) {
        let mut has_value = vec![false; self.constructors.len()];
        for Group { mut members, .. } in self.groups() {
            while let Some(&first) = members.first() {
                let is_ready = |&symbol: &SymbolId| {
                    (self.signatures[symbol].parameters.iter()).all(|&field| has_value[field])
                };
                let ready = (members.iter().copied())
                    .filter(|&sort| self.constructors[sort].iter().any(is_ready));
                let mut ready: Vec<Sort> = ready.collect();
                if ready.is_empty() {
                    self.needs_base[first] = true;
                    ready.push(first);
                }
                ready.into_iter().for_each(|sort| has_value[sort] = true);
                members.retain(|&sort| !has_value[sort]);
            }
        }
    }

    /// Whether every tuple of values matches one of these rows, of which no two overlap.
    pub fn are_exhaustive(&self, rows: &[&[Term]]) -> bool {
        // With a fair choice at each constructor, a row matches with a probability of one in so many.
        let odds = |row: &&[Term]| {
            let mut symbols = row.iter().flat_map(Term::symbols);
            symbols.try_fold(1_u128, |odds, symbol| {
                let sort = self.signatures[symbol].result;
                let choices = self.constructors[sort].len() + usize::from(self.needs_base[sort]);
                odds.checked_mul(choices as u128)
            })
        };
        // A sum that overflows counts as less than one, which only adds a row that is never taken.
        let total = rows
            .iter()
            .map(odds)
            .try_fold((0_u128, 1), |(matched, all), odds| {
                let odds = odds?;
                let common = (all / gcd(all, odds)).checked_mul(odds)?;
                Some((matched * (common / all) + common / odds, common))
            });
        total.is_some_and(|(matched, all)| matched == all)
    }
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
