//! Which failed claims are searched, with how much fuel, and what becomes of their messages.

use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashSet;
use subcert_language::{ClaimId, Expectation, Program, Term, TermId};
use subcert_prover::{Doubt, Verdict};
use subcert_syntax::{Diagnostic, Queries};

use crate::budget::{Bounded, Budget, Fuel, is_set};
use crate::machine::{Call, Machine, Thread};
use crate::offers::{self, Offer};
use crate::printer::Printer;
use crate::run::Ending;
use crate::search::Search;
use crate::terms::{declared_type, subterms, term_of};
use crate::types::{Provider, Shape};
use crate::values::{Head, Value};
use crate::{inference, message};

/// However many claims are searched, none gets less than one part in so many.
const MOST_SHARES: usize = 8;
const MOST_SEARCHED: usize = 32;

/// The fuel for the type and the value of one definition that is offered as an input.
const FUEL_OF_OFFER: u64 = 2_000;
const OFFERS_OF_A_TYPE: usize = 4;

/// The bytes of the longest counterexample.
const LONGEST_TERM: usize = 1 << 16;

/// A well-typed term that runs for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The claim that it refutes. In a group, that is a member.
    pub claim: ClaimId,
    /// Source text, which may follow `eval` after that claim. If the claim is imported, that is at the
    /// end of the source or, if the source has no name for it, after it in its own file.
    pub term: String,
}

/// What the search has to add to one failure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Review {
    /// The claim that failed.
    pub claim: ClaimId,
    /// It takes the place of the prover's.
    pub diagnostic: Diagnostic,
    /// None if no loop was found. A group has one for each member that was found to loop.
    pub counterexamples: Vec<Counterexample>,
}

/// Searches the claims whose failure may be due to a loop. `failures` has all those of the program,
/// each with the prover's reason. The result depends on neither threads nor the clock, and is empty
/// once `cancel` is set.
pub fn review(
    program: &Program,
    failures: &[(ClaimId, &Diagnostic)],
    cancel: Option<&AtomicBool>,
) -> Vec<Review> {
    let original = |claim| program.claim(claim).original;
    let mut seen = FxHashSet::default();
    let doubtful: Vec<_> = (failures.iter())
        .filter(|&&(claim, _)| program.claim(claim).expectation == Expectation::Holds)
        .filter_map(|&(claim, reason)| Some((claim, reason, Doubt::of(reason)?)))
        .filter(|&(claim, ..)| seen.insert(original(claim)) && is_recursive(program, claim))
        .take(MOST_SEARCHED)
        .collect();
    if doubtful.is_empty() {
        return Vec::new();
    }
    let failed: FxHashSet<ClaimId> = failures.iter().map(|it| original(it.0)).collect();
    let terms = failed.iter().filter_map(|&claim| term_of(program, claim));
    let terms = terms.flat_map(|term| subterms(program, term));
    let reviewer = Reviewer {
        program,
        suspects: terms.map(|(term, _)| term).collect(),
        offers: offers::total_definitions(program, &failed),
        shares: doubtful.len().min(MOST_SHARES) as u64,
        cancel,
    };
    let reviews = doubtful.into_iter().filter_map(|(claim, reason, doubt)| {
        let (diagnostic, counterexamples) = match reviewer.refute(claim) {
            Finding::Loops(diagnostic, counterexamples) => (*diagnostic, counterexamples),
            Finding::NoLoop if doubt == Doubt::Termination => {
                (reason.clone().note(message::NO_LOOP), Vec::new())
            }
            Finding::NoLoop | Finding::NotSearched => return None,
        };
        Some(Review {
            claim,
            diagnostic,
            counterexamples,
        })
    });
    let reviews = reviews.collect();
    if is_set(cancel) { Vec::new() } else { reviews }
}

/// [`review`]s the verdicts of all a program's claims, and puts the new messages in their place.
pub fn revise(
    program: &Program,
    verdicts: &mut [Verdict],
    cancel: Option<&AtomicBool>,
) -> Vec<Counterexample> {
    let claims = (0..).map(ClaimId).zip(&*verdicts);
    let failures = claims.filter_map(|(claim, verdict)| match verdict {
        Verdict::Failed(reason) => Some((claim, reason)),
        _ => None,
    });
    let mut counterexamples = Vec::new();
    for review in review(program, &Vec::from_iter(failures), cancel) {
        // A file that is included twice repeats its claims.
        let original = program.claim(review.claim).original;
        for (claim, verdict) in program.claims().iter().zip(&mut *verdicts) {
            if let Verdict::Failed(reason) = verdict
                && claim.original == original
                && Doubt::of(reason).is_some()
            {
                *reason = review.diagnostic.clone();
            }
        }
        counterexamples.extend(review.counterexamples);
    }
    counterexamples
}

fn is_recursive(program: &Program, claim: ClaimId) -> bool {
    let is_fixpoint = |(term, _)| matches!(program.term(term), Term::Fix { .. });
    term_of(program, claim).is_some_and(|term| subterms(program, term).any(is_fixpoint))
}

enum Finding {
    Loops(Box<Diagnostic>, Vec<Counterexample>),
    NoLoop,
    /// Its type could not be read.
    NotSearched,
}

struct Reviewer<'a> {
    program: &'a Program,
    /// The terms of the claims that failed.
    suspects: FxHashSet<TermId>,
    offers: Vec<Offer>,
    shares: u64,
    cancel: Option<&'a AtomicBool>,
}

impl Reviewer<'_> {
    fn refute(&self, claim: ClaimId) -> Finding {
        let budget = Budget::share(self.shares, self.cancel);
        let mut search = Search::new(Machine::new(self.program), &self.suspects);
        let definitions = self.definitions(claim);
        let imported_names = offers::imported_names(self.program, &definitions);
        // The names of the source mean nothing in another file.
        let is_elsewhere = imported_names.is_none();
        let offers = if is_elsewhere { &[] } else { &self.offers[..] };
        let offered = self.offer_inputs(&mut search, claim, offers, &budget.runs);
        for definition in definitions {
            let types = &mut search.inputs.types;
            match inference::type_of(self.program, definition, types, &budget.runs) {
                Ok(ty) => search.start(definition, ty),
                Err(_) => return Finding::NotSearched,
            }
        }
        let loops = Vec::from_iter(std::iter::from_fn(|| search.next_loop(&budget)));
        let Some(first) = loops.first() else {
            return Finding::NoLoop;
        };
        let mut printer = Printer::new(&search.machine, &search.runner, &offered);
        printer.imported_names = imported_names.unwrap_or_default();
        let diagnostic = message::describe(
            self.program,
            &mut printer,
            &self.suspects,
            first,
            is_elsewhere,
        );
        let counterexamples = loops.iter().filter_map(|found| {
            let claim = found.probe.claim;
            let term = printer.probe(claim, &found.probe.uses, LONGEST_TERM).ok()?;
            Some(Counterexample { claim, term })
        });
        Finding::Loops(Box::new(diagnostic), counterexamples.collect())
    }

    /// The claim itself or, for the record of a group, its members.
    fn definitions(&self, claim: ClaimId) -> Vec<ClaimId> {
        let program = self.program;
        if program.group(claim).is_none() {
            return vec![claim];
        }
        let original = program.claim(claim).original;
        let is_member = |&id: &ClaimId| {
            (program.membership(id)).is_some_and(|it| program.claim(it.group).original == original)
        };
        let later = (claim.0..program.claims().len() as u32).map(ClaimId);
        let members = later.filter(is_member);
        members
            .filter(|&id| program.claim(id).original == id)
            .collect()
    }

    /// Tells the search of the program's own functions and numbers. Gives the functions' names.
    fn offer_inputs<'o>(
        &self,
        search: &mut Search,
        claim: ClaimId,
        offers: &'o [Offer],
        fuel: &Fuel,
    ) -> Vec<(Value, &'o str)> {
        let numbers = offers::landmarks(self.program, claim).into_iter();
        search.inputs.landmarks = numbers
            .map(|it| search.machine.values.numeral(it))
            .collect();
        let named = offers::in_scope(offers, claim).into_iter();
        let values = named.filter_map(|offer| {
            let value = fuel.lend(FUEL_OF_OFFER, || self.offer(search, offer.claim, fuel));
            Some((value.ok()??, offer.name.as_str()))
        });
        values.collect()
    }

    /// Offers a definition if it is a function or a stream, and gives its value.
    fn offer(&self, search: &mut Search, claim: ClaimId, fuel: &Fuel) -> Bounded<Option<Value>> {
        let Some(declared) = declared_type(self.program, claim) else {
            return Ok(None);
        };
        let types = &mut search.inputs.types;
        let ty = types.instance(self.program, declared, Provider::Program, fuel)?;
        let layer = types.unfold(ty, fuel)?;
        if !matches!(types.shape(layer), Shape::Arrow(..)) {
            return Ok(None);
        }
        let thread = Thread::new(Call::Constant(claim), &[]);
        let Ending::Finished(value) = search.runner.run(&mut search.machine, thread, fuel) else {
            return Ok(None);
        };
        let is_code = matches!(
            search.machine.values.head(value),
            Head::Closure(_) | Head::Fixpoint(_)
        );
        let named = search.inputs.named.entry(ty).or_default();
        let is_offered = is_code && named.len() < OFFERS_OF_A_TYPE && !named.contains(&value);
        named.extend(is_offered.then_some(value));
        Ok(is_offered.then_some(value))
    }
}
