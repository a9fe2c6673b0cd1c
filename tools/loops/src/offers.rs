//! What the program itself offers as inputs: its total functions, and its large numbers. Also the
//! names by which the source can call its definitions.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_language::{Auxiliary, ClaimId, ClaimKind, Expectation, Program, Term, TermId};
use subcert_syntax::Queries;

use crate::terms::{constants, subterms, term_of};
use crate::values::MOST_DEPTH;

/// Smaller numbers are soon reached by counting.
const LEAST_LANDMARK: u32 = 12;
const MOST_LANDMARKS: usize = 4;

/// The most definitions that are offered to one claim.
const MOST_OFFERS: usize = 200;

/// Names that make an input read well, so they come first.
const FAMILIAR: [&str; 4] = ["less", "succ", "add", "is_zero"];

/// A definition, and a name that means it from there to the end of the source.
pub struct Offer {
    pub name: String,
    pub claim: ClaimId,
    is_imported: bool,
}

/// The definitions that are known to be total: the source's own, the latest first, if neither they
/// nor any that they use have failed, and then those that it imports from the library.
pub fn total_definitions(program: &Program, failed: &FxHashSet<ClaimId>) -> Vec<Offer> {
    let mut tainted = failed.clone();
    for (id, claim) in (0..).map(ClaimId).zip(program.claims()) {
        let (ClaimKind::Val { term, .. }, Expectation::Holds) = (claim.kind, claim.expectation)
        else {
            continue;
        };
        let is_tainted = |used| tainted.contains(&program.claim(used).original);
        if claim.original == id && constants(program, term).any(is_tainted) {
            tainted.insert(id);
        }
    }
    let last = own_definitions(program);
    let file_of = |claim| program.sources().file(program.claim(claim).span.file);
    let imported = imported_definitions(program, &last).filter(|it| file_of(it.1).path().is_none());
    let own = last.iter().map(|(&name, &claim)| (name.to_owned(), claim));
    let mut own: Vec<_> = own
        .filter(|it| !tainted.contains(&program.claim(it.1).original))
        .collect();
    own.sort_by_key(|&(_, claim)| Reverse(claim));
    let offer = |is_imported| {
        move |(name, claim)| Offer {
            name,
            claim,
            is_imported,
        }
    };
    (own.into_iter()
        .map(offer(false))
        .chain(imported.map(offer(true))))
    .collect()
}

/// The last definition of each name in the source and what it includes.
fn own_definitions(program: &Program) -> FxHashMap<&str, ClaimId> {
    let claims = (0..).map(ClaimId).zip(program.claims());
    let own = claims.filter(|(_, claim)| program.auxiliary(claim).is_none());
    own.filter_map(|(id, claim)| match (claim.kind, claim.expectation) {
        (ClaimKind::Val { name, .. }, Expectation::Holds) => Some((program.text(name), id)),
        _ => None,
    })
    .collect()
}

/// The imported definitions that none of the source's `own` hides, with their names there.
fn imported_definitions(
    program: &Program,
    own: &FxHashMap<&str, ClaimId>,
) -> impl Iterator<Item = (String, ClaimId)> {
    let named = program.imported_values().iter().map(|value| {
        let alias = value.alias.map(|alias| format!("{}.", program.text(alias)));
        (
            alias.unwrap_or_default() + program.text(value.name),
            value.claim,
        )
    });
    named.filter(|(name, _)| !own.contains_key(name.as_str()))
}

/// What the source calls each of these claims that is imported, unless it cannot name one of them.
pub fn imported_names(program: &Program, claims: &[ClaimId]) -> Option<FxHashMap<ClaimId, String>> {
    let own = own_definitions(program);
    let is_imported =
        |id: &&ClaimId| program.auxiliary(program.claim(**id)) == Some(Auxiliary::Imported);
    let name = |&id: &ClaimId| {
        // A claim of the program is a copy of the one that is exported, and keeps its place.
        let is_exported = |it: &(_, ClaimId)| program.claim(it.1).span == program.claim(id).span;
        Some((id, imported_definitions(program, &own).find(is_exported)?.0))
    };
    claims.iter().filter(is_imported).map(name).collect()
}

/// Those that are in scope at a claim, the likeliest first.
pub fn in_scope(offers: &[Offer], claim: ClaimId) -> Vec<&Offer> {
    let visible = offers
        .iter()
        .filter(|it| it.is_imported || it.claim < claim);
    let mut chosen: Vec<&Offer> = visible.collect();
    chosen.sort_by_key(|offer| {
        !FAMILIAR.contains(&offer.name.rsplit('.').next().unwrap_or_default())
    });
    chosen.truncate(MOST_OFFERS);
    chosen
}

/// The large numerals in a claim's term, each with the number after it.
pub fn landmarks(program: &Program, claim: ClaimId) -> Vec<u32> {
    let (mut numbers, mut inner) = (Vec::new(), FxHashSet::default());
    for (term, _) in term_of(program, claim)
        .into_iter()
        .flat_map(|root| subterms(program, root))
    {
        if let Term::Numeral(numeral) = program.term(term) {
            numbers.extend(numeral.digits.first().filter(|_| numeral.digits.len() == 1));
        } else if !inner.contains(&term) {
            let chain = std::iter::successors(Some(term), |&it| predecessor(program, it));
            let before = inner.len();
            inner.extend(chain.skip(1));
            numbers.push((inner.len() - before) as u32);
        }
    }
    numbers.retain(|number| (LEAST_LANDMARK..MOST_DEPTH - 1).contains(number));
    numbers.sort_unstable();
    numbers.dedup();
    let chosen = numbers.into_iter().take(MOST_LANDMARKS);
    chosen.flat_map(|number| [number, number + 1]).collect()
}

fn predecessor(program: &Program, term: TermId) -> Option<TermId> {
    match *program.term(term) {
        Term::Construct(label, payload) if program.text(label) == "S" => Some(payload),
        _ => None,
    }
}

/// The names that the program's `val`s have where they are defined.
pub fn names(program: &Program) -> impl Iterator<Item = &str> {
    let vals =
        (program.claims().iter()).filter(|claim| matches!(claim.kind, ClaimKind::Val { .. }));
    vals.map(|claim| program.sources().snippet(claim.span))
}
