//! What the prover and the editors ask of a program, beyond its meaning.

use std::ops::Range;

use rustc_hash::FxHashMap;
use subcert_language::{Annex, Program, SuchThat, Term, TermId};

use crate::diagnostic::Advice;
use crate::draft::FAULTY;
use crate::warnings::lints;
use crate::{
    Binding, Claim, ClaimId, ClaimKind, Diagnostic, Membership, Span, Symbol, example, group,
    operands,
};

/// What this crate keeps with a program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// What to say of each `M.f` where no file is imported as `M`, by its place.
    pub stray_modules: FxHashMap<Span, Vec<Advice>>,
    pub imported_values: Vec<ImportedValue>,
}

impl Annex for Notes {}

/// A definition that the source can name as `name` or `alias.name`, unless one of its own hides that.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ImportedValue {
    pub alias: Option<Symbol>,
    pub name: Symbol,
    /// It is among the program's claims only if something uses it.
    pub claim: ClaimId,
}

/// A constructor of a type that only the prover knows.
#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub name: &'a str,
    pub has_payload: bool,
}

pub trait Queries {
    /// By symbol, its place in the order of the texts.
    fn symbol_ranks(&self) -> Vec<u32>;

    /// The positions of the type definitions that come before a claim, in its own file of an archive.
    fn abbreviations_before(&self, claim: ClaimId) -> Range<usize>;

    /// The names of the members, if the claim is the record of a group.
    fn group(&self, claim: ClaimId) -> Option<&[Binding]>;

    /// The group that a claim is a member of.
    fn membership(&self, claim: ClaimId) -> Option<Membership>;

    /// What the source imports under a name that does not clash, in the order of the definitions.
    fn imported_values(&self) -> &[ImportedValue];

    /// The `decreasing` that stands after the parameters of a function, which is a `fix` or a field
    /// of a group. Its ranks have the variables of its body: the parameters, and those of their patterns.
    fn stated_measure(&self, function: TermId) -> Option<&SuchThat>;

    /// Warnings about the terms of the claims from `first` on, for their author. Unlike
    /// [`Program::warnings`](crate::Program::warnings), they never fail a strict audit.
    fn lints(&self, first: ClaimId) -> Vec<Diagnostic>;

    /// Whether a claim only takes the place of a faulty command. It must not be searched for.
    fn is_stand_in(&self, claim: ClaimId) -> bool;

    /// Whether a stand-in holds what could be read of the term of a faulty command, with `abort`
    /// and holes for the rest. It has the place of that command, and no other claim mentions it.
    fn is_sketch(&self, claim: ClaimId) -> bool;

    /// Adds what only the source can tell of a claim's failure: which operator is at fault, or that no
    /// file is imported as the `M` of an `M.f`, which is then a projection of a constructor.
    fn with_hints(&self, claim: &Claim, failure: Diagnostic) -> Diagnostic;

    /// A pattern in backquotes that no row matches, if a `case` of the claim that comes from nested
    /// patterns has its scrutinee at that place, and lacks a branch for `missing`.
    /// `known` lists the constructors of the value that is tested at a place.
    fn unmatched<'a>(
        &'a self,
        claim: &Claim,
        scrutinee: Span,
        missing: Constructor<'a>,
        known: &'a dyn Fn(Span) -> Vec<Constructor<'a>>,
    ) -> Option<String>;

    /// Whether a `case` that has its scrutinee at that place, and lacks a branch for `missing`, is
    /// the last comparison of a pattern such as `'€'`.
    fn lacks_else(&self, scrutinee: Span, missing: &str) -> bool;
}

impl Queries for Program {
    fn symbol_ranks(&self) -> Vec<u32> {
        let keys = self.symbols().map(|text| (first_bytes(text), text));
        let mut sorted = Vec::from_iter(keys.zip(0_usize..));
        sorted.sort_unstable();
        let mut ranks = vec![0; sorted.len()];
        for (rank, (_, symbol)) in (0..).zip(sorted) {
            ranks[symbol] = rank;
        }
        ranks
    }

    fn abbreviations_before(&self, claim: ClaimId) -> Range<usize> {
        let end = (self.abbreviations()).partition_point(|it| it.claims_before <= claim.0);
        let own = (self.members).partition_point(|it| it.claims.end <= claim.index());
        self.members.get(own).map_or(0, |it| it.abbreviations.start)..end
    }

    fn group(&self, claim: ClaimId) -> Option<&[Binding]> {
        group::members(self, claim)
    }

    fn membership(&self, claim: ClaimId) -> Option<Membership> {
        group::membership(self, claim)
    }

    fn imported_values(&self) -> &[ImportedValue] {
        (self.annex::<Notes>()).map_or(&[], |notes| &notes.imported_values)
    }

    fn stated_measure(&self, function: TermId) -> Option<&SuchThat> {
        let mut term = match *self.term(function) {
            Term::Fix { body, .. } => body,
            _ => function,
        };
        loop {
            term = match *self.term(term) {
                Term::SuchThat(ref it) if !it.ranks.is_empty() => return Some(it),
                Term::SuchThat(ref it) => it.body,
                Term::Lambda { body: inner, .. } | Term::Ascribe(inner, _) => inner,
                // A pattern among the parameters becomes `let`s and `case`s.
                Term::Apply(function, _) if matches!(self.term(function), Term::Lambda { .. }) => {
                    function
                }
                Term::Case { ref branches, .. } => branches.first()?.1,
                _ => return None,
            };
        }
    }

    fn lints(&self, first: ClaimId) -> Vec<Diagnostic> {
        lints::of_claims(self, first)
    }

    fn is_stand_in(&self, claim: ClaimId) -> bool {
        let ClaimKind::Val { term, .. } = self.claim(claim).kind else {
            return false;
        };
        self.is_sketch(claim)
            || matches!(*self.term(term), Term::Project(_, label) if self.text(label) == FAULTY)
    }

    fn is_sketch(&self, claim: ClaimId) -> bool {
        matches!(self.claim(claim).kind, ClaimKind::Val { name, .. } if self.text(name) == FAULTY)
    }

    fn with_hints(&self, claim: &Claim, failure: Diagnostic) -> Diagnostic {
        let (ClaimKind::Val { term, .. } | ClaimKind::Eval { term }, Some(notes)) =
            (claim.kind, self.annex::<Notes>())
        else {
            return failure;
        };
        let failure = operands::explain(self, term, failure);
        let (mut pending, mut strays) = (vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            if let Term::Project(..) = self.term(term) {
                strays.extend(notes.stray_modules.get_key_value(&self.span(term)));
            }
            self.visit_subterms(term, &mut |inner| pending.push(inner));
        }
        let blamed = failure.labels.first().map(|label| label.span.start);
        let nearest =
            (strays.into_iter()).min_by_key(|(span, _)| (Some(span.start) != blamed, **span));
        failure.advise(nearest.into_iter().flat_map(|(_, advice)| advice).cloned())
    }

    fn unmatched<'a>(
        &'a self,
        claim: &Claim,
        scrutinee: Span,
        missing: Constructor<'a>,
        known: &'a dyn Fn(Span) -> Vec<Constructor<'a>>,
    ) -> Option<String> {
        example::unmatched(self, claim, scrutinee, missing, known)
    }

    fn lacks_else(&self, scrutinee: Span, missing: &str) -> bool {
        missing == "Fls" && example::is_compared(self, scrutinee)
    }
}

/// A number that orders most texts as their bytes do, and never the other way.
fn first_bytes(text: &str) -> u64 {
    let bytes = text.bytes().zip((0..8).rev());
    bytes.fold(0, |key, (byte, place)| key | u64::from(byte) << (8 * place))
}
