//! The measures that one type speaks of, each in the program's names.

use subcert_certificate::current::{Certificate, Node, NodeId, TextId};

use super::families::{Families, Index, Meaning, Path};
use super::forms::{Atom, Form};
use crate::labels::{code, enumerate};
use crate::remarks::label;

/// How many parts of parts a name goes through, and how many conditions a phrase has.
const MAX_NESTING: usize = 3;
pub(super) const MAX_CONDITIONS: usize = 4;

/// A measure of a term.
#[derive(Clone)]
struct Entry {
    atom: Atom,
    term: String,
    meaning: Meaning,
    /// How many earlier measures would have the same name.
    primes: usize,
}

#[derive(Clone)]
pub(super) struct Vocabulary<'c> {
    pub(super) certificate: &'c Certificate,
    pub(super) families: &'c Families,
    entries: Vec<Entry>,
    outputs: Vec<(String, Index)>,
}

impl<'c> Vocabulary<'c> {
    pub(super) fn new(certificate: &'c Certificate, families: &'c Families) -> Self {
        Self {
            certificate,
            families,
            entries: Vec::new(),
            outputs: Vec::new(),
        }
    }

    /// `.left.1`
    pub(super) fn path(&self, labels: &[TextId]) -> String {
        labels
            .iter()
            .map(|&it| format!(".{}", label(self.certificate, it)))
            .collect()
    }

    /// Says which measure of which term an atom is, unless it has a name.
    pub(super) fn learn(&mut self, atom: Atom, term: String, index: Index) {
        let (term, meaning) = self.resolve(term, index);
        let is_namesake = |it: &&Entry| {
            it.atom != atom && it.term == term && self.word(&it.meaning) == self.word(&meaning)
        };
        let namesakes = self.entries.iter().filter(is_namesake).count();
        let primes = if matches!(meaning, Meaning::Signed { .. }) {
            0
        } else {
            namesakes
        };
        self.entries.push(Entry {
            atom,
            term,
            meaning,
            primes,
        });
    }

    /// A measure of a part is said of that part.
    fn resolve(&self, mut term: String, index: Index) -> (String, Meaning) {
        let mut meaning = self.families.meaning(self.certificate, index);
        for _ in 0..MAX_NESTING {
            if let Meaning::Part(path, inner) = &meaning {
                term += &self.path(path);
                meaning = self.families.meaning(self.certificate, *inner);
            }
        }
        (term, meaning)
    }

    pub(super) fn learn_number(&mut self, atom: Atom, term: String) {
        self.entries.push(Entry {
            atom,
            term,
            meaning: Meaning::Number,
            primes: 0,
        });
    }

    /// The atom for a measure of a result. It is the same in each case.
    pub(super) fn output(&mut self, term: String, index: Index) -> Atom {
        let own = (term, index);
        if let Some(known) = self.outputs.iter().position(|it| *it == own) {
            return Atom::Output(known);
        }
        let atom = Atom::Output(self.outputs.len());
        self.learn(atom, own.0.clone(), index);
        self.outputs.push(own);
        atom
    }

    pub(super) fn can_name(&self, atom: Atom) -> bool {
        self.knows(atom) || self.quotient(atom).is_some()
    }

    fn entry(&self, atom: Atom) -> Option<&Entry> {
        self.entries.iter().find(|it| it.atom == atom)
    }

    pub(super) fn knows(&self, atom: Atom) -> bool {
        self.entry(atom).is_some()
    }

    pub(super) fn read(&self, id: NodeId, binders: usize) -> Form {
        Form::read(self.certificate, id, binders, &|atom| self.knows(atom))
    }

    /// The word that is put before a term, if one is.
    fn word(&self, meaning: &Meaning) -> Option<String> {
        let word = match meaning {
            Meaning::Number | Meaning::Signed { .. } => return None,
            Meaning::Length => "length",
            Meaning::Size => "size",
            Meaning::Total(_) => "total",
            Meaning::Extreme {
                is_greatest: true, ..
            } => "greatest",
            Meaning::Extreme { .. } => "least",
            Meaning::Tag(_) => "tag",
            Meaning::Part(..) | Meaning::Weight => "weight",
            Meaning::Count(it) => return Some(format!("count_{}", label(self.certificate, *it))),
            Meaning::Depth(path) => {
                return Some(format!("depth{}", self.path(path).replace('.', "_")));
            }
        };
        Some(word.to_owned())
    }

    pub(super) fn name(&self, atom: Atom) -> String {
        let Some(Entry {
            term,
            meaning,
            primes,
            ..
        }) = self.entry(atom)
        else {
            return self.quotient(atom).unwrap_or_else(|| "?".to_owned());
        };
        let primes = "′".repeat(*primes);
        match (self.word(meaning), meaning) {
            (Some(word), _) => format!("{word}{primes} {term}"),
            (None, Meaning::Signed { is_positive }) => {
                format!("{term}{}", if *is_positive { '⁺' } else { '⁻' })
            }
            (None, _) => format!("{term}{primes}"),
        }
    }

    fn quotient(&self, atom: Atom) -> Option<String> {
        let Atom::Node(id, binders) = atom else {
            return None;
        };
        let Node::Linear {
            constant,
            ref terms,
            divisor,
        } = self.certificate.nodes[id.index()]
        else {
            return None;
        };
        let mut form = Form::number(constant.into());
        for &(factor, id) in terms.iter().take(2 * MAX_CONDITIONS) {
            let atom = Atom::new(self.certificate, id, binders);
            form.add(factor.into(), self.knows(atom).then(|| self.name(atom))?);
        }
        Some(match form.terms.len() + usize::from(constant != 0) {
            1 => format!("{}/{divisor}", form.text()),
            _ => format!("({})/{divisor}", form.text()),
        })
    }

    /// The same form over names. The two parts of an integer become the integer, if they can.
    pub(super) fn named(&self, form: &Form) -> Form<String> {
        let part = |&(factor, atom): &(i64, Atom)| match self.entry(atom)? {
            Entry {
                term,
                meaning: Meaning::Signed { is_positive },
                ..
            } => Some((factor, term, *is_positive)),
            _ => None,
        };
        let mut named = Form::number(form.constant);
        for own in &form.terms {
            let has_other = |&(factor, term, sign): &(i64, &String, bool)| {
                form.terms
                    .iter()
                    .any(|it| part(it) == Some((factor.saturating_neg(), term, !sign)))
            };
            match part(own).filter(has_other) {
                Some((factor, term, true)) => named.add(factor, term.clone()),
                Some(_) => {}
                None => named.add(own.0, self.name(own.1)),
            }
        }
        named
    }

    /// "`p` is `Tru`", if these forms, which are at least 0, say so of the tag `atom`. Empty if they allow any.
    fn constructors(&self, atom: Atom, forms: &[Form]) -> Option<String> {
        let Entry {
            term,
            meaning: Meaning::Tag(tags),
            ..
        } = self.entry(atom)?
        else {
            return None;
        };
        let allows = |tag: i64| {
            forms.iter().all(|form| match form.terms[..] {
                [(factor, own)] if own == atom => {
                    factor.saturating_mul(tag).saturating_add(form.constant) >= 0
                }
                _ => true,
            })
        };
        if tags.iter().all(|it| allows(it.0)) {
            return Some(String::new());
        }
        let allowed = tags.iter().filter(|it| allows(it.0));
        let allowed = Vec::from_iter(allowed.map(|it| code(&label(self.certificate, it.1))));
        (!allowed.is_empty()).then(|| format!("{} is {}", code(term), allowed.join(" or ")))
    }

    /// "`i < n` and `d ≥ 2`": that each form is at least 0.
    pub(super) fn conditions(&self, forms: &[Form]) -> String {
        let mut phrases = Vec::new();
        for (position, form) in forms.iter().enumerate() {
            let is_opposite = |other: &Form| other.is_opposite(form);
            let is_zero = form.constant == 0 && matches!(form.terms[..], [(..0, _)]);
            let tag = match form.terms[..] {
                [(_, atom)] => self.constructors(atom, forms),
                _ => None,
            };
            let is_equation = is_zero || forms.iter().any(is_opposite);
            let phrase = tag.unwrap_or_else(|| code(&self.named(form).inequality(is_equation)));
            let is_news =
                !form.terms.is_empty() && !phrase.is_empty() && !phrases.contains(&phrase);
            if is_news && !forms[..position].iter().any(is_opposite) {
                phrases.push(phrase);
            }
        }
        enumerate(&phrases, MAX_CONDITIONS)
    }

    /// A sentence on each word of a form that a reader could not guess.
    pub(super) fn definitions(&self, form: &Form) -> Vec<String> {
        let named = self.named(form);
        let definition = |&(_, atom): &(i64, Atom)| {
            let (what, name) = (self.describe(self.entry(atom)?)?, self.name(atom));
            let is_shown = named.terms.iter().any(|it| it.1 == name);
            is_shown.then(|| format!("{} {what}.", code(name.split(' ').next().unwrap_or(&name))))
        };
        form.terms.iter().filter_map(definition).collect()
    }

    /// What a measure does, unless its name tells.
    fn describe(&self, Entry { term, meaning, .. }: &Entry) -> Option<String> {
        let part = |(path, index): &(Path, Index)| {
            let (path, meaning) = self.resolve(self.path(path), *index);
            let word = self.word(&meaning).unwrap_or_else(|| "value".to_owned());
            format!("the {word} of each {}", code(path.trim_start_matches('.')))
        };
        Some(match meaning {
            Meaning::Number | Meaning::Length => return None,
            Meaning::Size => {
                "counts the constructors that hold values of their own type".to_owned()
            }
            Meaning::Extreme {
                is_greatest,
                stored,
            } => {
                let which = if *is_greatest { "greatest" } else { "least" };
                format!("looks at {}, and takes the {which}", part(stored))
            }
            Meaning::Total(stored) => {
                format!(
                    "adds up {}",
                    enumerate(&Vec::from_iter(stored.iter().map(part)), MAX_CONDITIONS)
                )
            }
            Meaning::Count(it) => {
                format!("counts each {}", code(&label(self.certificate, *it)))
            }
            Meaning::Depth(path) => format!(
                "counts how often {} can be followed",
                code(&self.path(path))
            ),
            Meaning::Tag(_) => "numbers the constructors in the order of their names".to_owned(),
            Meaning::Signed { is_positive: true } => {
                format!("is the larger of {} and 0", code(term))
            }
            Meaning::Signed { .. } => {
                format!("is the larger of {} and 0", code(&format!("−{term}")))
            }
            Meaning::Part(..) | Meaning::Weight => {
                "gives each constructor a fixed weight, plus multiples of what its parts weigh"
                    .to_owned()
            }
        })
    }
}
