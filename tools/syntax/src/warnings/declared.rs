//! The declared types of terms, as far as signatures and annotations tell them without a search.

use subcert_language::{ClaimKind, Program, Sort, Term, Type, with_stack};

use crate::{Claim, Symbol, TermId, TypeId};

/// The most binders that are opened to reach a type's head, and the most parts of a parameter's
/// type that are compared with an argument's.
const MOST_STEPS: usize = 200;

/// The constructors of a variant, sorted by their names.
pub(super) type Row = [(Symbol, TypeId)];

/// A type, with the position of the innermost binder around it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Declared {
    ty: TypeId,
    scope: Option<usize>,
}

/// What a type variable stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Unknown,
    /// The fixpoint that binds it.
    Fixpoint(Declared),
    /// It is to be instantiated, and no argument has said how yet.
    Open,
    /// All arguments so far agree on this instance.
    Instance(Declared),
}

/// Calls `found` with each `case` of a claim whose scrutinee is declared to be a variant, and with
/// that variant's constructors.
pub(super) fn visit_cases(program: &Program, claim: &Claim, found: &mut dyn FnMut(TermId, &Row)) {
    let (term, ty) = match claim.kind {
        ClaimKind::Val { term, ty, .. } => (term, ty),
        ClaimKind::Eval { term } => (term, None),
        ClaimKind::Check { .. } => return,
    };
    let mut walk = Walk {
        program,
        binders: Vec::new(),
        variables: Vec::new(),
        found,
    };
    walk.term(term, ty.map(closed));
}

fn closed(ty: TypeId) -> Declared {
    Declared { ty, scope: None }
}

struct Walk<'a> {
    program: &'a Program,
    /// Each with the one around it.
    binders: Vec<(Meaning, Option<usize>)>,
    /// The term variables in scope, outermost first.
    variables: Vec<Option<Declared>>,
    found: &'a mut dyn FnMut(TermId, &Row),
}

impl<'a> Walk<'a> {
    fn under(&mut self, outer: Declared, meaning: Meaning, ty: TypeId) -> Declared {
        self.binders.push((meaning, outer.scope));
        let scope = Some(self.binders.len() - 1);
        Declared { ty, scope }
    }

    fn binder(&self, scope: Option<usize>, index: u32) -> Option<usize> {
        std::iter::successors(scope, |&binder| self.binders[binder].1).nth(index as usize)
    }

    /// A type without the binders and variables at its head. Each `∀` gets this meaning.
    fn head(
        &mut self,
        declared: Option<Declared>,
        forall: Meaning,
    ) -> Option<(&'a Type, Declared)> {
        let mut it = declared?;
        for _ in 0..MOST_STEPS {
            it = match *self.program.ty(it.ty) {
                Type::Var(index) => match self.binders[self.binder(it.scope, index)?].0 {
                    Meaning::Fixpoint(declared) | Meaning::Instance(declared) => declared,
                    Meaning::Unknown | Meaning::Open => return None,
                },
                Type::Forall(Sort::Ordinal, _, ty) | Type::Exists(Sort::Ordinal, _, ty) => {
                    Declared { ty, ..it }
                }
                Type::Forall(_, _, body) => self.under(it, forall, body),
                Type::Exists(_, _, body) => self.under(it, Meaning::Unknown, body),
                Type::Recursive { body, .. } => self.under(it, Meaning::Fixpoint(it), body),
                ref shape => return Some((shape, it)),
            };
        }
        None
    }

    /// The type of a field or of a payload.
    fn part(&mut self, whole: Option<Declared>, label: Symbol) -> Option<Declared> {
        let (Type::Product { fields: row, .. } | Type::Sum(row), whole) =
            self.head(whole, Meaning::Unknown)?
        else {
            return None;
        };
        let text = self.program.text(label);
        let found = row.binary_search_by_key(&text, |entry| self.program.text(entry.0));
        found.ok().map(|at| Declared {
            ty: row[at].1,
            ..whole
        })
    }

    fn arrow(&mut self, function: Option<Declared>, forall: Meaning) -> [Option<Declared>; 2] {
        match self.head(function, forall) {
            Some((&Type::Arrow(domain, codomain), it)) => {
                [domain, codomain].map(|ty| Some(Declared { ty, ..it }))
            }
            _ => [None; 2],
        }
    }

    /// Learns the instances of a parameter's variables from the type of its argument.
    fn instantiate(&mut self, parameter: Declared, argument: Option<Declared>) {
        let mut pending = vec![(parameter, argument)];
        for _ in 0..MOST_STEPS {
            let Some((it, argument)) = pending.pop() else {
                return;
            };
            match *self.program.ty(it.ty) {
                Type::Var(index) => {
                    if let Some(binder) = self.binder(it.scope, index) {
                        let meaning = &mut self.binders[binder].0;
                        *meaning = match (*meaning, argument) {
                            (Meaning::Fixpoint(_), _) => *meaning,
                            (Meaning::Open, Some(new)) => Meaning::Instance(new),
                            (Meaning::Instance(old), Some(new)) if old == new => *meaning,
                            _ => Meaning::Unknown,
                        };
                    }
                }
                // Values of the domain do not come from the argument.
                Type::Arrow(_, ty) => {
                    let [_, result] = self.arrow(argument, Meaning::Unknown);
                    pending.push((Declared { ty, ..it }, result));
                }
                Type::Product {
                    fields: ref row, ..
                }
                | Type::Sum(ref row) => {
                    for &(label, ty) in row {
                        pending.push((Declared { ty, ..it }, self.part(argument, label)));
                    }
                }
                Type::Forall(Sort::Ordinal, _, ty) | Type::Exists(Sort::Ordinal, _, ty) => {
                    pending.push((Declared { ty, ..it }, argument))
                }
                Type::Forall(_, _, body)
                | Type::Exists(_, _, body)
                | Type::Recursive { body, .. } => {
                    pending.push((self.under(it, Meaning::Unknown, body), argument))
                }
                _ => {}
            }
        }
    }

    /// Visits a term that is used with the `expected` type, and gives its own.
    fn term(&mut self, term: TermId, expected: Option<Declared>) -> Option<Declared> {
        with_stack(|| self.shape(term, expected))
    }

    fn binding(
        &mut self,
        bound: Option<Declared>,
        body: TermId,
        expected: Option<Declared>,
    ) -> Option<Declared> {
        self.variables.push(bound);
        let result = self.term(body, expected);
        self.variables.pop();
        result
    }

    /// Visits a function, and gives the type of its body.
    fn function(
        &mut self,
        term: TermId,
        [argument, result]: [Option<Declared>; 2],
    ) -> Option<Declared> {
        match *self.program.term(term) {
            Term::Lambda {
                annotation, body, ..
            } => self.binding(annotation.map(closed).or(argument), body, result),
            _ => self.term(term, None).and(None),
        }
    }

    fn is_lambda(&self, term: TermId) -> bool {
        matches!(self.program.term(term), Term::Lambda { .. })
    }

    fn shape(&mut self, term: TermId, expected: Option<Declared>) -> Option<Declared> {
        match *self.program.term(term) {
            Term::Var(index) => return *self.variables.iter().nth_back(index as usize)?,
            Term::Constant(claim) => {
                if let ClaimKind::Val { ty, .. } = self.program.claim(claim).kind {
                    return ty.map(closed);
                }
            }
            Term::Ascribe(inner, ty) => {
                self.term(inner, Some(closed(ty)));
                return Some(closed(ty));
            }
            Term::SuchThat(ref such_that) => return self.term(such_that.body, expected),
            Term::Project(record, label) => {
                let record = self.term(record, None);
                return self.part(record, label);
            }
            Term::Apply(function, argument) if self.is_lambda(function) => {
                let argument = self.term(argument, None);
                return self.function(function, [argument, expected]);
            }
            Term::Apply(..) => return self.call(term),
            Term::Lambda { .. } => {
                let sides = self.arrow(expected, Meaning::Unknown);
                self.function(term, sides);
            }
            Term::Fix { body, .. } => _ = self.binding(expected, body, expected),
            Term::Construct(label, part) => self.parts(&[(label, part)], expected),
            Term::Record(ref fields) => self.parts(fields, expected),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let whole = self.term(scrutinee, None);
                if let Some((Type::Sum(constructors), _)) = self.head(whole, Meaning::Unknown) {
                    (self.found)(term, constructors);
                }
                for &(label, branch) in branches {
                    let payload = self.part(whole, label);
                    self.function(branch, [payload, expected]);
                }
                default.and_then(|default| self.function(default, [whole, expected]));
            }
            _ => {}
        }
        None
    }

    fn parts(&mut self, parts: &[(Symbol, TermId)], whole: Option<Declared>) {
        for &(label, part) in parts {
            let expected = self.part(whole, label);
            self.term(part, expected);
        }
    }

    /// The arguments that are functions come last, when the others have told what they are given.
    fn call(&mut self, mut head: TermId) -> Option<Declared> {
        let mut arguments = Vec::new();
        while let Term::Apply(function, argument) = *self.program.term(head)
            && !self.is_lambda(function)
        {
            arguments.push(argument);
            head = function;
        }
        let (mut result, mut functions) = (self.term(head, None), Vec::new());
        for argument in arguments.into_iter().rev() {
            let [parameter, rest] = self.arrow(result, Meaning::Open);
            let own = match self.is_lambda(argument) {
                true => {
                    functions.push((argument, parameter));
                    None
                }
                false => self.term(argument, None),
            };
            if let Some(parameter) = parameter {
                self.instantiate(parameter, own);
            }
            result = rest;
        }
        for (function, parameter) in functions {
            self.term(function, parameter);
        }
        result
    }
}
