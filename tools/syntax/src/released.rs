//! Terms and types as the first release has them. These enums are exhaustive, so they never get
//! another variant: a later form of `subcert-language` is shown in the forms that it stands for.

use subcert_language as language;

use crate::{
    Binding, ClaimId, Fixpoint, HoleId, LocalId, Sort, Span, Symbol, TermId, TypeId, limits,
};

/// A term. Fields and branches have distinct labels and are in source order.
///
/// A numeral is its chain of constructors. One that is too long to spell out, past
/// [`limits::NUMERAL`] or with others past [`limits::EXPANSION_WORK`], is cut to `S abort`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// A de Bruijn index.
    Var(u32),
    /// The annotation is outside the scope of the variable.
    Lambda {
        binding: Binding,
        annotation: Option<TypeId>,
        body: TermId,
    },
    /// Also `let x = u in t`, which is `(λx.t) u`.
    Apply(TermId, TermId),
    Record(Box<[(Symbol, TermId)]>),
    Project(TermId, Symbol),
    Construct(Symbol, TermId),
    /// Every branch is a [`Term::Lambda`].
    Case {
        scrutinee: TermId,
        branches: Box<[(Symbol, TermId)]>,
        default: Option<TermId>,
    },
    /// `limit` is the `n` of `rec[n]`.
    Fix {
        binding: Binding,
        limit: Option<u32>,
        body: TermId,
    },
    /// The `val` that the name refers to, or an earlier unflagged one with the same original.
    Constant(ClaimId),
    Print(Symbol),
    Abort,
    /// `(term : type)`
    Ascribe(TermId, TypeId),
    SuchThat(Box<SuchThat>),
}

/// `let ordinals, types such that subject : pattern in body`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuchThat {
    pub ordinals: Vec<LocalId>,
    pub types: Vec<LocalId>,
    /// The names of the ordinals, then of the types.
    pub names: Vec<Symbol>,
    /// A variable or a constant; none for `_`, which stands for the body.
    pub subject: Option<TermId>,
    pub pattern: TypeId,
    pub body: TermId,
}

/// `base + offset`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ordinal {
    pub base: OrdinalBase,
    pub offset: u32,
}

/// An ordinal that is not a successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OrdinalBase {
    Infinity,
    /// A de Bruijn index, counting ordinal binders only.
    Var(u32),
    Local(LocalId),
    Hole(HoleId),
}

/// A type. Fields and constructors are strictly sorted by the bytes of their names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A de Bruijn index, counting type binders only.
    Var(u32),
    Arrow(TypeId, TypeId),
    Product {
        fields: Box<[(Symbol, TypeId)]>,
        extensible: bool,
    },
    Sum(Box<[(Symbol, TypeId)]>),
    Forall(Sort, Symbol, TypeId),
    Exists(Sort, Symbol, TypeId),
    Recursive {
        fixpoint: Fixpoint,
        size: Ordinal,
        name: Symbol,
        body: TypeId,
    },
    /// `εX(subject ∉ B)` when `of` is `∀X.B`, and `εX(subject ∈ B)` when it is `∃X.B`. `of` has
    /// no free [`Type::Var`] or [`OrdinalBase::Var`]. In an annotation, `subject` may use the term
    /// variables in scope there.
    Witness {
        subject: TermId,
        of: TypeId,
    },
    /// `x.X` in an annotation, where only the prover knows the type of `x`: a term variable, or a
    /// definition whose type is not fully declared. Any other `x.X` becomes a [`Type::Witness`].
    Projection {
        subject: TermId,
        name: Symbol,
    },
    Local(LocalId),
    Hole(HoleId),
}

/// The terms and types of a program, by their indices.
#[derive(Clone, Debug)]
pub(crate) struct Tables {
    pub terms: Vec<Term>,
    pub types: Vec<Type>,
    /// The places of the last terms, which the program lacks: the insides of its numerals.
    pub inner_spans: Vec<Span>,
}

impl Tables {
    pub fn of(program: &language::Program) -> Self {
        let count = program.terms().len();
        let (mut inner, mut inner_spans) = (Vec::new(), Vec::new());
        let mut terms = Vec::with_capacity(count);
        for (index, shape) in program.terms().enumerate() {
            terms.push(term(shape.clone(), |numeral| {
                spell(numeral, count, &mut inner)
            }));
            inner_spans.resize(inner.len(), program.span(language::term_id(index)));
        }
        terms.append(&mut inner);
        Self {
            terms,
            inner_spans,
            types: program.types().cloned().map(ty).collect(),
        }
    }
}

/// The outermost constructor of a numeral. The others go to `inner`, whose indices start at `first`.
fn spell(numeral: language::Numeral, first: usize, inner: &mut Vec<Term>) -> Term {
    let has_room = inner.len() < limits::EXPANSION_WORK;
    let mut add = |term| {
        inner.push(term);
        language::term_id(first + inner.len() - 1)
    };
    match *numeral.digits {
        [count @ ..=limits::NUMERAL] if has_room => {
            let zero = Term::Construct(numeral.zero, add(Term::Record(Box::default())));
            (0..count).fold(zero, |less, _| {
                Term::Construct(numeral.successor, add(less))
            })
        }
        _ => Term::Construct(numeral.successor, add(Term::Abort)),
    }
}

fn term(term: language::Term, spell: impl FnOnce(language::Numeral) -> Term) -> Term {
    use language::Term::*;
    match term {
        Var(index) => Term::Var(index),
        Lambda {
            binding,
            annotation,
            body,
        } => Term::Lambda {
            binding,
            annotation,
            body,
        },
        Apply(function, argument) => Term::Apply(function, argument),
        Record(fields) => Term::Record(fields),
        Project(record, label) => Term::Project(record, label),
        Construct(name, payload) => Term::Construct(name, payload),
        Numeral(numeral) => spell(numeral),
        Case {
            scrutinee,
            branches,
            default,
        } => Term::Case {
            scrutinee,
            branches,
            default,
        },
        Fix {
            binding,
            limit,
            body,
        } => Term::Fix {
            binding,
            limit,
            body,
        },
        Constant(claim) => Term::Constant(claim),
        Print(text) => Term::Print(text),
        Abort => Term::Abort,
        Ascribe(term, ty) => Term::Ascribe(term, ty),
        SuchThat(it) => Term::SuchThat(Box::new(crate::SuchThat {
            ordinals: it.ordinals,
            types: it.types,
            names: it.names,
            subject: it.subject,
            pattern: it.pattern,
            body: it.body,
        })),
    }
}

fn ty(ty: language::Type) -> Type {
    use language::Type::*;
    match ty {
        Var(index) => Type::Var(index),
        Arrow(domain, codomain) => Type::Arrow(domain, codomain),
        Product { fields, extensible } => Type::Product { fields, extensible },
        Sum(cases) => Type::Sum(cases),
        Forall(sort, name, body) => Type::Forall(sort, name, body),
        Exists(sort, name, body) => Type::Exists(sort, name, body),
        Recursive {
            fixpoint,
            size,
            name,
            body,
        } => Type::Recursive {
            fixpoint,
            size: ordinal(size),
            name,
            body,
        },
        Witness { subject, of } => Type::Witness { subject, of },
        Projection { subject, name } => Type::Projection { subject, name },
        Local(local) => Type::Local(local),
        Hole(hole) => Type::Hole(hole),
    }
}

fn ordinal(language::Ordinal { base, offset }: language::Ordinal) -> Ordinal {
    use language::OrdinalBase::*;
    let base = match base {
        Infinity => OrdinalBase::Infinity,
        Var(index) => OrdinalBase::Var(index),
        Local(local) => OrdinalBase::Local(local),
        Hole(hole) => OrdinalBase::Hole(hole),
    };
    Ordinal { base, offset }
}
