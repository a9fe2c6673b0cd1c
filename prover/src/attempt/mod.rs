//! Proving one claim: each strategy in turn, and then with more and more precision.

mod lemmas;
mod measures;
mod members;
mod refine;
mod sizing;
mod structural;
mod workspace;

use subcert_language::{ClaimId, Program};
use subcert_syntax::{Diagnostic, Queries};

pub use lemmas::LemmaCache;
pub use workspace::{glossary, plain, read_types};

use crate::derivation::{Failure, Progress};
use crate::explain::Doubt;
use crate::rules::{Inference, Method, Openings, Precision, Strategy};
use crate::source::{Definition, Environment, SearchResult, Spelling};
use lemmas::Account;
use refine::{Refinement, refine};
use structural::Structural;
use workspace::{Evidence, Success, Target, Workspace};

/// The failure that got furthest.
struct Furthest {
    progress: Progress,
    inference: Inference,
    has_stray_constructor: bool,
    evidence: Option<Evidence>,
}

/// The rule for numerals sees only a lower bound. A type that asks more of one, such as to be even,
/// needs its chain. That is slow to type, so a failure that a prefix of it shares is final for sizes.
/// A rank may still need its value.
pub fn prove_claim(environment: &Environment, cache: &LemmaCache, claim: ClaimId) -> SearchResult {
    let info = environment.infos[claim.index()];
    if environment.is_format_1 && !info.fits_format_1() {
        return SearchResult::Unproved(Some(past_format_1(environment.program, claim)));
    }
    let result = search(environment, cache, claim);
    if environment.is_format_1
        || !info.has_two_spellings()
        || !matches!(result, SearchResult::Unproved(_))
    {
        return result;
    }
    let spelled = |spelling| Environment {
        respelled: Some((claim, spelling)),
        ..*environment
    };
    let with_chains = &spelled(Spelling::Chain);
    let is_well_typed = matches!(&result, SearchResult::Unproved(Some(reason))
        if Doubt::of(reason) == Some(Doubt::Termination));
    // A prefix also passes where its `abort` ends a loop, and the chain would then fail slowly.
    let probed = match is_well_typed && !info.may_match_its_chains() {
        true => SearchResult::Unproved(None),
        false => search(&spelled(Spelling::Prefix), cache, claim),
    };
    let retried = match probed {
        SearchResult::Proved(_) => search(with_chains, cache, claim),
        SearchResult::Cancelled => SearchResult::Cancelled,
        unproved if is_well_typed && info.has_short_chains() => {
            let workspace = &mut Workspace::new(with_chains, claim);
            measures::retry(with_chains, workspace, claim, unproved)
        }
        _ => return result,
    };
    match retried {
        SearchResult::Unproved(_) => result,
        other => other,
    }
}

fn past_format_1(program: &Program, claim: ClaimId) -> Diagnostic {
    Diagnostic::new("the numerals of this claim are too large for format 1")
        .label(program.claim(claim).span, "")
        .help("prove it through the module `current`, which writes the latest format")
}

fn search(environment: &Environment, cache: &LemmaCache, claim: ClaimId) -> SearchResult {
    if let Some(member) = environment
        .program
        .membership(claim)
        .filter(|member| !member.is_delayed)
    {
        let is_plain_record = match environment.definition(member.group) {
            Definition::Declared(_) => true,
            Definition::Inferred(proof, _) => proof.types_record(),
            Definition::Unproved => false,
        };
        if is_plain_record {
            return SearchResult::Projected(member);
        }
    }
    let mut workspace = Workspace::new(environment, claim);
    let (mut success, mut is_plain) = match by_sizes(environment, &mut workspace, cache, claim) {
        Ok(found) => found,
        Err(result) => return measures::retry(environment, &mut workspace, claim, *result),
    };
    if workspace.forget_inner_sizes(&success) {
        match by_sizes(environment, &mut workspace, cache, claim) {
            Ok((better, _)) => (success, is_plain) = (better, false),
            Err(result) if matches!(*result, SearchResult::Cancelled) => return *result,
            Err(_) => {}
        }
    }
    // One size for a whole group would fit few, and lemmas find those of each member.
    let variant = match environment.program.group(claim).is_some() {
        true => workspace.member_by_member(&success),
        false => success.sized_variant,
    };
    if let Some(ty) = variant {
        let method = plain(Strategy::first(Inference::Bounds));
        match workspace.attempt(Target::ClaimAt(ty), method, |_| false) {
            Ok(better) => success = better,
            Err(setback) if matches!(setback.failure, Failure::Cancelled) => {
                return SearchResult::Cancelled;
            }
            Err(_) => {}
        }
    }
    let mut proof = workspace.extract(success);
    proof.is_self_contained = is_plain && !workspace.has_drawn_on_abbreviations();
    SearchResult::Proved(proof)
}

/// Makes every attempt but those by measures. Also says whether a plain strategy was enough.
fn by_sizes(
    environment: &Environment,
    workspace: &mut Workspace,
    cache: &LemmaCache,
    claim: ClaimId,
) -> Result<(Success, bool), Box<SearchResult>> {
    let members = environment.program.group(claim).map(|group| group.len());
    let info = environment.infos[claim.index()];
    let account = Account::new(environment, cache);
    // The structural attempts pay for their lemmas apart, so that they leave precision all its fuel.
    let own_account = Account::new(environment, cache);
    let mut structural = Structural::new(&own_account, info.is_recursive, members);
    let explains = info.must_hold && environment.spelling(claim) != Spelling::Prefix;
    match try_strategies(workspace, explains, &mut structural) {
        Ok(success) => Ok((success, !structural.is_tried())),
        Err(None) => Err(Box::new(SearchResult::Cancelled)),
        Err(Some(furthest)) => {
            try_precision(workspace, &account, furthest, &mut structural).map(|it| (it, false))
        }
    }
}

fn unproved(workspace: &mut Workspace, evidence: Option<Evidence>) -> SearchResult {
    SearchResult::Unproved(evidence.map(|evidence| workspace.explain(evidence)))
}

/// Fails with nothing if it is cancelled.
fn try_strategies(
    workspace: &mut Workspace,
    explains: bool,
    structural: &mut Structural,
) -> Result<Success, Option<Furthest>> {
    let mut furthest: Option<Furthest> = None;
    let mut inferences = vec![Inference::Bounds];
    let mut tried = 0;
    while let Some(&inference) = inferences.get(tried) {
        tried += 1;
        let mut next = Some(Strategy::first(inference));
        let mut openings = Openings::default();
        let may_go_deep = furthest
            .as_ref()
            .is_none_or(|best| best.progress == Progress::Shapes);
        while let Some(strategy) = next {
            let best = furthest.as_ref().map(|best| best.progress);
            let method = Method {
                openings,
                ..plain(strategy)
            };
            let is_wanted = |failure: &Failure| explains && Some(failure.progress()) > best;
            let attempt =
                |workspace: &mut Workspace| workspace.attempt(Target::Claim, method, is_wanted);
            let setback = match structural.or_else(workspace, attempt) {
                Ok(success) => return Ok(success),
                Err(setback) if matches!(setback.failure, Failure::Cancelled) => return Err(None),
                Err(setback) => *setback,
            };

            let progress = setback.failure.progress();
            openings = setback.openings;
            if Some(progress) > best {
                furthest = Some(Furthest {
                    progress,
                    inference,
                    has_stray_constructor: setback.has_stray_constructor,
                    evidence: setback.evidence,
                });
            }
            if strategy == Strategy::first(Inference::Bounds) {
                inferences.extend(openings.may_generalise.then_some(Inference::Polymorphic));
                inferences.extend(openings.guessed_types.then_some(Inference::Eager));
            }
            let sizes_may_help =
                progress > Progress::Shapes || strategy != Strategy::first(inference);
            next = strategy
                .with_other_sizes(openings, may_go_deep)
                .filter(|_| sizes_may_help);
        }
    }
    Err(furthest)
}

/// Goes on where knowing more of sizes or of constructors could mend the failure.
fn try_precision(
    workspace: &mut Workspace,
    account: &Account,
    furthest: Furthest,
    structural: &mut Structural,
) -> Result<Success, Box<SearchResult>> {
    let is_clash = furthest.progress == Progress::Shapes;
    if is_clash && !furthest.has_stray_constructor {
        return last_resort(workspace, structural, furthest.evidence);
    }
    workspace.refuel();
    let refinement = Refinement {
        inference: furthest.inference,
        first: if is_clash {
            Precision::at_depth(1)
        } else {
            Precision::LEAST
        },
        may_rise: true,
        explains: !is_clash && furthest.evidence.is_some(),
    };
    match refine(
        workspace,
        Target::Claim,
        refinement,
        account,
        Some(structural),
    ) {
        Ok((success, _)) => Ok(success),
        Err(setback) if matches!(setback.failure, Failure::Cancelled) => {
            Err(Box::new(SearchResult::Cancelled))
        }
        Err(setback) => last_resort(
            workspace,
            structural,
            setback.evidence.or(furthest.evidence),
        ),
    }
}

/// Makes the structural attempts unless they have had their turn, and then explains the failure.
fn last_resort(
    workspace: &mut Workspace,
    structural: &mut Structural,
    evidence: Option<Evidence>,
) -> Result<Success, Box<SearchResult>> {
    match structural.try_once(workspace) {
        Ok(Some(success)) => Ok(success),
        Ok(None) => Err(Box::new(unproved(workspace, evidence))),
        Err(_) => Err(Box::new(SearchResult::Cancelled)),
    }
}
