//! Takes out of linked parts the certificate that one module would have on its own.
//!
//! That lists the imported definitions that the module reaches, in an order that only its source
//! gives. They are found by name. Where a name has several theorems, the matcher says which is meant.

use std::path::Path;

use foldhash::{HashMap, HashSet};
use subcert_certificate::current::{Abbreviation, Certificate, Claim, ClaimKind, TextId};
use subcert_language::loader::module_prefix;
use subcert_language::{self as language, Expectation, Source};

use crate::link::{Linked, Span};
use crate::split::{Extractor, name_of};
use crate::tables::{Copier, Tables};

/// How often the matcher is asked. Each wrong guess between namesakes takes one attempt.
const MOST_ATTEMPTS: usize = 10_000;

/// What an importer calls a `val` of a module. One that the module imports has its prefix already.
pub(crate) fn qualified(module: &Path, name: &str) -> String {
    match is_imported(name) {
        true => name.into(),
        false => format!("{}.{name}", module_prefix(&module.to_string_lossy())),
    }
}

fn is_imported(name: &str) -> bool {
    name.contains('.')
}

/// The certificate of the last module of `linked`, which the kernel must have accepted. If no choice
/// matches the `source`, this gives one that the matcher will refuse.
pub fn select(linked: &Linked, source: Option<&Source>) -> Option<Certificate> {
    let (_, span) = linked.modules.0.last()?;
    let (mut pool, imports) = with_qualified_names(linked)?;
    let is_own = |claim: &&Claim| !name_of(&pool, claim).is_some_and(is_imported);
    let own = Vec::from_iter(
        pool.claims[span.claims.clone()]
            .iter()
            .filter(is_own)
            .cloned(),
    );
    let mut hints = own_hints(&pool, span);
    hints.splice(..0, cited_hints(&pool, span));
    let claims = match source {
        Some(source) => in_source_order(&mut pool, source, &own, &imports),
        None => {
            // The first definition with a theorem names it.
            let mut unnamed = Extractor::new(&pool).needed(&own, |_| false);
            own.iter().for_each(|it| _ = unnamed.remove(&it.theorem));
            let reached = imports.iter().filter(|it| unnamed.remove(&it.theorem));
            reached.chain(&own).cloned().collect()
        }
    };
    // An abbreviation comes just after the last own claim that came before it.
    let is_own = |&at: &usize| !name_of(&pool, &claims[at]).is_some_and(is_imported);
    let ends = (0..claims.len()).filter(is_own).map(|at| at as u32 + 1);
    let ends = Vec::from_iter([0].into_iter().chain(ends));
    for hint in &mut hints {
        hint.claims_before = ends[(hint.claims_before as usize).min(ends.len() - 1)];
    }
    let extractor = Extractor::new(&pool);
    let held = extractor.needed(&claims, |_| false);
    extractor.copy([].into_iter(), &held, &claims, &hints)
}

/// The abbreviations of a module. Each counts only the module's own claims before it.
fn own_hints(pool: &Certificate, span: &Span) -> Vec<Abbreviation> {
    let is_own = |&at: &usize| !name_of(pool, &pool.claims[at]).is_some_and(is_imported);
    let own = Vec::from_iter(span.claims.clone().filter(is_own));
    let mut hints = pool.hints.abbreviations[span.abbreviations.clone()].to_vec();
    for hint in &mut hints {
        hint.claims_before = own.partition_point(|&at| at < hint.claims_before as usize) as u32;
    }
    hints
}

/// The abbreviations of the modules before one, for the types that it gets from them and does not name.
/// They come before all its claims, and take no name or type that has an abbreviation already.
fn cited_hints(pool: &Certificate, span: &Span) -> Vec<Abbreviation> {
    let (earlier, own) = pool.hints.abbreviations.split_at(span.abbreviations.start);
    let mut names = HashSet::from_iter(own.iter().map(|it| it.name));
    let mut bodies = HashSet::from_iter(own.iter().map(|it| it.body));
    let is_new = |it: &&Abbreviation| {
        !names.contains(&it.name) && bodies.insert(it.body) && names.insert(it.name)
    };
    let first = |it: &Abbreviation| Abbreviation {
        claims_before: 0,
        ..it.clone()
    };
    earlier.iter().filter(is_new).map(first).collect()
}

/// The same certificate with the texts that importers need, and a claim for each distinct definition
/// that the last module may import.
fn with_qualified_names(linked: &Linked) -> Option<(Certificate, Vec<Claim>)> {
    let whole = &linked.certificate;
    let (mut copier, mut to) = (Copier::new(whole), Tables::default());
    copier.all(&mut to)?;
    let mut seen = HashSet::default();
    for (index, (module, span)) in linked.modules.0.iter().enumerate() {
        let is_last = index + 1 == linked.modules.0.len();
        for claim in whole.claims[span.claims.clone()]
            .iter()
            .filter(|it| !it.optional)
        {
            let name = name_of(whole, claim).filter(|name| !is_last || is_imported(name));
            let name = name.map(|name| to.text(&qualified(module, name)));
            if let Some(name) = name.filter(|&name| seen.insert((name, claim.theorem))) {
                let kind = ClaimKind::Val(name);
                to.claims.push(Claim { kind, ..*claim });
            }
        }
    }
    let mut pool = to.finish();
    let imports = pool.claims.split_off(whole.claims.len());
    Some((pool, imports))
}

/// Tries the claims of each source claim in turn, for as long as the matcher stops at one that has
/// an alternative. It leaves the claims of `pool` changed.
fn in_source_order(
    pool: &mut Certificate,
    source: &Source,
    own: &[Claim],
    imports: &[Claim],
) -> Vec<Claim> {
    let mut by_name = HashMap::<TextId, Vec<&Claim>>::default();
    for claim in imports {
        if let ClaimKind::Val(name) = claim.kind {
            by_name.entry(name).or_default().push(claim);
        }
    }
    let mut choices = vec![0; source.claims().len()];
    let mut attempts = 0;
    loop {
        attempts += 1;
        // By claim of the certificate: the claim of the source, and how many choices that has.
        let (mut claims, mut origins) = (Vec::new(), Vec::new());
        let mut own = own.iter().peekable();
        for (index, claim) in source.claims().iter().enumerate() {
            let kind = heading(pool, source, claim);
            let (chosen, count) = match (claim.expectation, claim.kind) {
                (Expectation::Fails, _) => continue,
                // Its choices are to be the next claim, and to be left open.
                (Expectation::Either, _) => {
                    let fits = |it: &&Claim| it.optional && Some(it.kind) == kind;
                    (own.next_if(|it| choices[index] == 0 && fits(it)), 2)
                }
                (_, language::ClaimKind::Val { name, .. }) if is_imported(source.text(name)) => {
                    let all = match kind {
                        Some(ClaimKind::Val(name)) => by_name.get(&name).map(Vec::as_slice),
                        _ => None,
                    };
                    let all = all.unwrap_or_default();
                    (all.get(choices[index]).copied(), all.len())
                }
                _ => (own.next(), 1),
            };
            origins.extend(chosen.map(|_| (index, count)));
            claims.extend(chosen.cloned());
        }
        claims.extend(own.cloned());
        pool.claims = claims;
        let mismatch = subcert_matcher::current::match_claims(source, pool).err();
        match mismatch.and_then(|it| origins.get(it.position)) {
            Some(&(index, count)) if choices[index] + 1 < count && attempts < MOST_ATTEMPTS => {
                choices[index] += 1
            }
            _ => return std::mem::take(&mut pool.claims),
        }
    }
}

fn heading(pool: &Certificate, source: &Source, claim: &language::Claim) -> Option<ClaimKind> {
    Some(match claim.kind {
        language::ClaimKind::Val { name, .. } => {
            let place = pool
                .texts
                .binary_search_by(|it| (**it).cmp(source.text(name)));
            ClaimKind::Val(TextId(place.ok()? as u32))
        }
        language::ClaimKind::Check { .. } => ClaimKind::Check,
        language::ClaimKind::Eval { .. } => ClaimKind::Eval,
    })
}
