//! A claim's term as it was written: what stands around a part of it, and the names of its functions.

use rustc_hash::FxHashMap;
use subcert_language::{Binding, Claim, ClaimKind, Program, Span, Term, TermId};

/// A fixpoint, or a member of a group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Function {
    pub name: Binding,
    pub term: TermId,
    /// Whether its first λ, and the first argument of each call, are not in the source.
    pub is_delayed: bool,
}

pub struct Outline<'a> {
    program: &'a Program,
    /// Each term before its parts.
    terms: Vec<TermId>,
    parents: FxHashMap<TermId, TermId>,
}

impl<'a> Outline<'a> {
    pub fn new(program: &'a Program, claim: &Claim) -> Self {
        let mut terms = match claim.kind {
            ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => vec![term],
            ClaimKind::Check { .. } => Vec::new(),
        };
        let (mut parents, mut next) = (FxHashMap::default(), 0);
        while let Some(&term) = terms.get(next) {
            let first_part = terms.len();
            push_parts(program.term(term), &mut terms);
            parents.extend(terms[first_part..].iter().map(|&part| (part, term)));
            next += 1;
        }
        Self {
            program,
            terms,
            parents,
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = TermId> {
        self.terms.iter().copied()
    }

    pub fn parent(&self, term: TermId) -> Option<TermId> {
        self.parents.get(&term).copied()
    }

    /// The outermost term that has this place.
    pub fn term_at(&self, span: Span) -> Option<TermId> {
        self.terms
            .iter()
            .copied()
            .find(|&term| self.program.span(term) == span)
    }

    /// The members of a group's fixpoint, or the fields of any other recursive record.
    pub fn members(&self, fixpoint: TermId) -> Vec<Function> {
        let program = self.program;
        let Term::Fix { body, .. } = *program.term(fixpoint) else {
            return Vec::new();
        };
        let Term::Record(fields) = program.term(body) else {
            return Vec::new();
        };
        let names = program.members(fixpoint);
        let member = |(position, &(label, term)): (usize, &(_, TermId))| {
            let name = names.map_or(
                Binding {
                    name: label,
                    span: program.span(term),
                },
                |names| names[position],
            );
            let is_delayed = names.is_some()
                && matches!(program.term(term), Term::Lambda { binding, .. } if binding.span == name.span);
            Function {
                name,
                term,
                is_delayed,
            }
        };
        fields.iter().enumerate().map(member).collect()
    }

    /// The function that a term is, if it is a member or a fixpoint other than a group's.
    pub fn function(&self, term: TermId) -> Option<Function> {
        match *self.program.term(term) {
            Term::Fix { binding, .. } if self.program.members(term).is_none() => Some(Function {
                name: binding,
                term,
                is_delayed: false,
            }),
            _ => {
                let members = self.members(self.parent(self.parent(term)?)?);
                members.into_iter().find(|member| member.term == term)
            }
        }
    }

    /// The whole call that starts with a term: with its member's projection, and all its arguments.
    pub fn call_from(&self, mut term: TermId) -> TermId {
        while let Some(parent) = self.parent(term) {
            match *self.program.term(parent) {
                Term::Apply(function, _) if function == term && !self.is_lambda(term) => {}
                Term::Project(..) if matches!(self.program.term(term), Term::Var(_)) => {}
                _ => break,
            }
            term = parent;
        }
        term
    }

    pub fn is_lambda(&self, term: TermId) -> bool {
        matches!(self.program.term(term), Term::Lambda { .. })
    }
}

/// The name of a variable, unless the source gives it none.
pub fn written_name(program: &Program, binding: Binding) -> Option<&str> {
    let name = program.text(binding.name);
    (name.starts_with(char::is_alphanumeric) && program.sources().snippet(binding.span) == name)
        .then_some(name)
}

/// The head of an application, and its arguments.
pub fn unapply(program: &Program, mut term: TermId) -> (TermId, Vec<TermId>) {
    let mut arguments = Vec::new();
    while let Term::Apply(function, argument) = *program.term(term) {
        arguments.push(argument);
        term = function;
    }
    arguments.reverse();
    (term, arguments)
}

fn push_parts(term: &Term, parts: &mut Vec<TermId>) {
    match *term {
        Term::Var(_) | Term::Constant(_) | Term::Numeral(_) | Term::Print(_) | Term::Abort => {}
        Term::Lambda { body: part, .. }
        | Term::Fix { body: part, .. }
        | Term::Project(part, _)
        | Term::Construct(_, part)
        | Term::Ascribe(part, _) => parts.push(part),
        Term::SuchThat(ref binding) => parts.push(binding.body),
        Term::Apply(function, argument) => parts.extend([function, argument]),
        Term::Record(ref fields) => parts.extend(fields.iter().map(|field| field.1)),
        Term::Case {
            scrutinee,
            ref branches,
            default,
        } => {
            parts.extend(
                branches
                    .iter()
                    .map(|branch| branch.1)
                    .chain([scrutinee])
                    .chain(default),
            );
        }
    }
}
