//! What a lemma says of a helper's result: each fact once, under the fewest tests that give it.
//!
//! A result that is not determined has the index "any number, clamped to these bounds". A clamp is
//! `x + (b − x)` or `x − (x − b)`, where differences are cut at 0.

use std::collections::VecDeque;

use subcert_certificate::current::{Binder, Node, NodeId};

use super::entailment::Logic;
use super::families::Meaning;
use super::forms::{Atom, Form};
use super::vocabulary::{MAX_CONDITIONS, Vocabulary};

/// How many phrases are given, and how many parts of the type are read.
const MAX_PHRASES: usize = 4;
const MAX_PARTS: usize = 128;

/// With more cases, those where a measure is 0 are left out, and so are those below an equation.
const FEW_CASES: usize = 3;

/// A leaf of a result's type. Each form is at least 0.
struct Case {
    tests: Vec<Form>,
    facts: Vec<Form>,
}

impl Case {
    fn is_exact(&self) -> bool {
        self.facts
            .iter()
            .all(|it| self.facts.iter().any(|other| it.is_opposite(other)))
    }
}

/// The phrases, with `result` for the result's name. None if the type is too large to read.
pub(super) fn phrases(mut vocabulary: Vocabulary, ty: NodeId, result: &str) -> Option<Vec<String>> {
    let (cases, logic) = (cases(&mut vocabulary, ty, result)?, Logic::new());
    // A part of the tree of tests: its cases, its depth, and what has been said of it.
    let mut pending = VecDeque::from([(&cases[..], 0, Vec::new())]);
    let (mut phrases, whole) = (Vec::new(), cases.len());
    while let Some((cases, depth, mut said)) = pending.pop_front()
        && phrases.len() < MAX_PHRASES
    {
        let tests = &cases.first()?.tests[..depth];
        let holds = |fact: &Form| {
            cases
                .iter()
                .all(|it| logic.entails(&[&it.tests[..], &it.facts].concat(), fact))
        };
        let mut facts = Vec::new();
        for fact in cases.iter().flat_map(|it| &it.facts) {
            facts.extend((!facts.contains(fact) && holds(fact)).then(|| fact.clone()));
        }
        let new = logic.without_redundancy(facts.clone(), &[tests, &said].concat());
        let is_new = |fact: &&Form| new.iter().any(|it| it == *fact || it.is_opposite(fact));
        let stated = Vec::from_iter(facts.iter().filter(is_new).cloned());
        let conditions = logic.without_redundancy(tests.to_vec(), &[]);
        let is_inner = cases.iter().all(|it| it.tests.len() > depth);
        let is_exact = stated
            .iter()
            .any(|it| stated.iter().any(|other| it.is_opposite(other)));
        // A few exact cases say more than the bounds that they share.
        let is_premature =
            is_inner && cases.len() <= FEW_CASES && cases.iter().all(Case::is_exact) && !is_exact;
        let is_corner = whole > FEW_CASES
            && conditions
                .iter()
                .any(|it| it.constant == 0 && it.terms.iter().all(|it| it.0 < 0));
        match (
            vocabulary.conditions(&stated),
            vocabulary.conditions(&conditions),
        ) {
            (stated, _)
                if stated.is_empty()
                    || is_premature
                    || is_corner
                    || conditions.len() > MAX_CONDITIONS => {}
            (stated, conditions) if conditions.is_empty() => phrases.push(stated),
            (stated, conditions) => phrases.push(format!("{stated} if {conditions}")),
        }
        said.extend(new.into_iter().filter(|_| !is_premature));
        let sides = cases.chunk_by(|a, b| a.tests.get(depth) == b.tests.get(depth));
        if is_inner && (!is_exact || whole <= FEW_CASES) {
            pending.extend(sides.map(|side| (side, depth + 1, said.clone())));
        }
    }
    Some(phrases)
}

/// The cases, in the order of the tree. The vocabulary learns the measures of the result.
fn cases(vocabulary: &mut Vocabulary, ty: NodeId, result: &str) -> Option<Vec<Case>> {
    let (mut cases, mut pending) = (Vec::new(), vec![(ty, 0, Vec::new(), false)]);
    for _ in 0..MAX_PARTS {
        let Some((ty, binders, tests, is_chosen)) = pending.pop() else {
            return Some(cases);
        };
        match vocabulary.certificate.nodes[ty.index()] {
            Node::Exists(Binder::Ordinal, body) => {
                pending.push((body, binders + 1, tests, is_chosen))
            }
            Node::Conditional(test, yes, no) => {
                // A test of a bound number is a free choice, and so is any test below it.
                let test = vocabulary.read(test, binders);
                let is_chosen = is_chosen || test.terms.iter().any(|it| !vocabulary.knows(it.1));
                for (side, fact) in [(no, test.clone().negated()), (yes, test.shifted(-1))] {
                    let tests = tests.iter().cloned().chain((!is_chosen).then_some(fact));
                    pending.push((side, binders, tests.collect(), is_chosen));
                }
            }
            Node::Forall(Binder::Type, body)
                if vocabulary.certificate.nodes[body.index()] == Node::TypeVar(0) => {}
            _ => cases.push(Case {
                tests,
                facts: outputs(vocabulary, ty, binders, result),
            }),
        }
    }
    None
}

/// What is known of the measures in a type. Each may be stated by those before it.
fn outputs(vocabulary: &mut Vocabulary, ty: NodeId, binders: usize, result: &str) -> Vec<Form> {
    let (certificate, mut facts) = (vocabulary.certificate, Vec::new());
    let mut scope = vocabulary.clone();
    // The clamped numbers, each with the output that it is.
    let mut clamped: Vec<(Atom, Atom)> = Vec::new();
    for measured in vocabulary.families.measured(certificate, ty) {
        let term = format!("{result}{}", vocabulary.path(&measured.path));
        let own = vocabulary.output(term, measured.index);
        let value = Atom::new(certificate, measured.value, binders);
        // The slots of the constructors that a result lacks are 0, which is no news.
        let is_part = matches!(
            vocabulary.families.meaning(certificate, measured.index),
            Meaning::Part(..)
        );
        if is_part && scope.read(measured.value, binders) == Form::number(0) {
            continue;
        }
        let bounds = clamps(&scope, measured.value, binders);
        let is_clamped = bounds.is_some();
        // An equation is written with what its first form takes away on the left.
        let equation = || {
            [-1, 1]
                .map(|sign| (sign, scope.read(measured.value, binders)))
                .to_vec()
        };
        for (sign, bound) in bounds.unwrap_or_else(equation) {
            let mut fact = Form::number(bound.constant);
            for (factor, atom) in bound.terms {
                fact.add(
                    factor,
                    clamped
                        .iter()
                        .find(|it| it.0 == atom)
                        .map_or(atom, |it| it.1),
                );
            }
            fact = if sign > 0 { fact.negated() } else { fact };
            fact.add(sign, own);
            facts.extend(
                fact.terms
                    .iter()
                    .all(|it| vocabulary.can_name(it.1))
                    .then_some(fact),
            );
        }
        if is_clamped {
            clamped.push((value, own));
            scope.learn(value, String::new(), measured.index);
        }
    }
    facts
}

/// The lower bounds, with the sign 1, and the upper ones, if a number is clamped and new.
fn clamps(vocabulary: &Vocabulary, mut id: NodeId, binders: usize) -> Option<Vec<(i64, Form)>> {
    let (certificate, mut bounds) = (vocabulary.certificate, Vec::new());
    while bounds.len() < MAX_PARTS && !vocabulary.knows(Atom::new(certificate, id, binders)) {
        match certificate.nodes[id.index()] {
            Node::OrdinalVar(index) if (index as usize) < binders => return Some(bounds),
            Node::Linear {
                constant: 0,
                ref terms,
                divisor: 1,
            } => {
                let [(1, inner), (sign @ (1 | -1), gap)] = terms[..] else {
                    return None;
                };
                let (number, sign) = (Atom::new(certificate, inner, binders), i64::from(sign));
                let is_named = |atom| atom == number || vocabulary.knows(atom);
                let mut bound = Form::read(certificate, gap, binders, &is_named);
                bound.terms.contains(&(-sign, number)).then_some(())?;
                bound.add(sign, number);
                bounds.push((sign, if sign > 0 { bound } else { bound.negated() }));
                id = inner;
            }
            _ => return None,
        }
    }
    None
}
