//! Cuts the certificate of a batch into one part for each member, and checks that they fit together.

use rayon::prelude::*;
use subcert::current::Certified;
use subcert::{Failure, Matched, Status};
use subcert_certificate::current::Certificate;
use subcert_language::{Claim, ClaimKind, Program, Term};
use subcert_linker::{Fault, Linked, Linker, Module, Part, Splitter, without_strays};
use subcert_syntax::ClaimId;
use subcert_verifier::driver::archive::Format;
use subcert_verifier::driver::linked;
use subcert_verifier::driver::reader::Loaded;

pub(super) fn split(batch: &Loaded, whole: Certificate) -> Option<Vec<Part>> {
    let (program, whole) = (&batch.source, without_strays(whole)?);
    let (mut modules, mut claims, mut hints) = (Vec::new(), 0, 0);
    let matched = subcert_matcher::current::match_claims(program, &whole).ok()?;
    let position = |id| matched.binary_search_by_key(&id, |it| it.claim).ok();
    for member in &program.members {
        let (first_claim, first_hint) = (claims, hints);
        claims = matched.partition_point(|it| it.claim.index() < member.claims.end);
        // The prover leaves out the abbreviations that it cannot state.
        for written in &program.abbreviations()[member.abbreviations.clone()] {
            let next = whole.hints.abbreviations.get(hints);
            let name = next.map(|hint| &*whole.texts[hint.name.index()]);
            hints += usize::from(name == Some(program.text(written.name)));
        }
        let uses = constants(program, &program.claims()[member.claims.clone()]);
        modules.push(Module {
            path: member.path.clone(),
            imports: batch.graph.imported_by(member.file),
            uses: uses.into_iter().filter_map(position).collect(),
            claims: first_claim..claims,
            abbreviations: first_hint..hints,
        });
    }
    let splitter = Splitter::new(&whole, &modules)?;
    (0..modules.len())
        .into_par_iter()
        .map(|at| splitter.part(at))
        .collect()
}

/// The definitions that the terms of these claims name.
fn constants(program: &Program, claims: &[Claim]) -> Vec<ClaimId> {
    let term = |claim: &Claim| match claim.kind {
        ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => Some(term),
        ClaimKind::Check { .. } => None,
    };
    let mut pending = Vec::from_iter(claims.iter().filter_map(term));
    let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    while let Some(term) = pending.pop() {
        match *program.term(term) {
            _ if !seen.insert(term) => {}
            Term::Constant(claim) => found.push(claim),
            _ => _ = program.visit_subterms(term, &mut |inner| pending.push(inner)),
        }
    }
    found
}

/// Links one part for each member, and checks the result as `verify` will.
pub(super) fn check<'p>(
    batch: &Loaded,
    parts: impl Iterator<Item = &'p Part>,
) -> Result<(Certified, Vec<Matched>), Failure> {
    let explain = |fault: Fault| {
        let is_limit = fault == Fault::TooLarge;
        let (_, failure) = linked::explain(fault, Format::Binary, |_| None);
        match is_limit {
            true => Failure::new(Status::Invalid, failure.messages),
            false => failure.into_internal("the parts cannot be linked"),
        }
    };
    let mut linker = Linker::default();
    for (module, part) in batch.modules().zip(parts) {
        linker.add(module, part).map_err(explain)?;
    }
    let Linked {
        certificate,
        modules,
    } = linker.finish();
    let certified = Certified::check_fresh(certificate)?;
    let identified = modules.check_identities(certified.certificate());
    identified.map_err(|(_, fault)| explain(fault))?;
    let matched = certified.match_reading(&batch.source);
    let matched = matched.map_err(|it| it.into_internal("the parts are not about the sources"))?;
    Ok((certified, matched))
}
