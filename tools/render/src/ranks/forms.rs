//! Affine forms over measures, and how a sentence writes them.

use subcert_certificate::current::{Certificate, Node, NodeId};

/// How many nodes of one form are read. The rest stay atoms.
const MAX_READ: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Atom {
    /// A variable that is free in the whole type.
    Variable(usize),
    /// Any other ordinal, with the number of the type's own binders around it.
    Node(NodeId, usize),
    /// A measure of a function's result, by its position in a vocabulary.
    Output(usize),
}

impl Atom {
    pub(super) fn new(certificate: &Certificate, id: NodeId, binders: usize) -> Self {
        match certificate.nodes[id.index()] {
            Node::OrdinalVar(index) if index as usize >= binders => {
                Self::Variable(index as usize - binders)
            }
            _ => Self::Node(id, binders),
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Form<A = Atom> {
    pub(super) constant: i64,
    pub(super) terms: Vec<(i64, A)>,
}

impl Form {
    /// An ordinal as a sum, as if nothing were cut at 0. A node that `is_named` is not looked into.
    pub(super) fn read(
        certificate: &Certificate,
        id: NodeId,
        binders: usize,
        is_named: &dyn Fn(Atom) -> bool,
    ) -> Self {
        let (mut form, mut pending, mut room) = (Self::number(0), vec![(1_i64, id)], MAX_READ);
        while let Some((factor, id)) = pending.pop() {
            let atom = Atom::new(certificate, id, binders);
            match certificate.nodes[id.index()] {
                Node::Linear {
                    constant,
                    ref terms,
                    divisor: 1,
                } if terms.len() < room && (terms.is_empty() || !is_named(atom)) => {
                    room -= terms.len();
                    form = form.shifted(factor.saturating_mul(constant.into()));
                    let terms = terms.iter().rev();
                    pending.extend(terms.map(|&(own, id)| (factor.saturating_mul(own.into()), id)));
                }
                _ => form.add(factor, atom),
            }
        }
        form
    }

    pub(super) fn atom(&self) -> Option<Atom> {
        match (self.constant, &self.terms[..]) {
            (0, &[(1, atom)]) => Some(atom),
            _ => None,
        }
    }
}

impl<A: Clone + PartialEq> Form<A> {
    pub(super) fn number(constant: i64) -> Self {
        Self {
            constant,
            terms: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, factor: i64, atom: A) {
        match self.terms.iter_mut().find(|it| it.1 == atom) {
            Some(known) => known.0 = known.0.saturating_add(factor),
            None => self.terms.push((factor, atom)),
        }
        self.terms.retain(|it| it.0 != 0);
    }

    pub(super) fn shifted(mut self, more: i64) -> Self {
        self.constant = self.constant.saturating_add(more);
        self
    }

    pub(super) fn negated(mut self) -> Self {
        self.terms
            .iter_mut()
            .for_each(|it| it.0 = it.0.saturating_neg());
        self.constant = self.constant.saturating_neg();
        self
    }

    pub(super) fn is_opposite(&self, other: &Self) -> bool {
        let negated = other.clone().negated();
        (self.constant, self.terms.len()) == (negated.constant, negated.terms.len())
            && self.terms.iter().all(|it| negated.terms.contains(it))
    }

    /// What is added, and what is taken away.
    fn sides(&self) -> [Self; 2] {
        [self.clone(), self.clone().negated()].map(|mut side| {
            side.terms.retain(|it| it.0 > 0);
            side.constant = side.constant.max(0);
            side
        })
    }
}

impl Form<String> {
    /// Its value, if each name in it is a numeral.
    pub(super) fn value(&self) -> Option<i128> {
        let summand = |(factor, name): &(i64, String)| {
            name.parse::<i128>().ok()?.checked_mul((*factor).into())
        };
        let add = |sum: i128, term| sum.checked_add(summand(term)?);
        self.terms.iter().try_fold(self.constant.into(), add)
    }

    fn summands(&self) -> Vec<String> {
        let terms = self.terms.iter().map(|(factor, name)| match factor {
            1 => name.clone(),
            _ => format!("{factor}·{name}"),
        });
        terms
            .chain((self.constant != 0).then(|| self.constant.to_string()))
            .collect()
    }

    /// `n + 1 − i`
    pub(super) fn text(&self) -> String {
        let [added, taken] = self.sides().map(|side| side.summands());
        match (added.is_empty(), taken.is_empty()) {
            (true, true) => "0".to_owned(),
            (true, false) => format!("−{}", taken.join(" − ")),
            (false, _) => [vec![added.join(" + ")], taken].concat().join(" − "),
        }
    }

    /// That it is at least 0, as `i < n`, or that it is just 0.
    pub(super) fn inequality(&self, is_equation: bool) -> String {
        let is_strict = !is_equation && self.constant == -1 && self.terms.iter().any(|it| it.0 < 0);
        let [large, small] = self.clone().shifted(is_strict.into()).sides();
        let (left, sign, right) = match (is_equation, small.terms.is_empty()) {
            (true, true) => (large, "=", small),
            (true, false) => (small, "=", large),
            (false, true) => (large, "≥", small),
            (false, false) => (small, if is_strict { "<" } else { "≤" }, large),
        };
        format!("{} {sign} {}", left.text(), right.text())
    }
}
