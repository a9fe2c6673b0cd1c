//! Has the kernel check the proofs that it has not seen, and only those.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::TextId;
use subcert_kernel::Refusal;
use subcert_syntax::ClaimId;

use super::pass::{Ledger, Pass};
use crate::fragment::{Assembler, Proof};
use crate::source::Finding;

/// Checks the new proofs among those of the claims that hold, each against the types of the
/// definitions that it uses. Of these, only those that a lemma is about are checked again.
pub fn check_new(pass: &mut Pass, holds: &[bool]) -> Result<(), Refusal> {
    let (
        program,
        Ledger {
            findings, shared, ..
        },
    ) = (pass.program, &mut *pass.ledger);
    let proof_of = |claim: ClaimId| match &findings[claim.index()] {
        Some(Finding::Proved(proof)) => Some(proof),
        _ => None,
    };
    let claims = (0..findings.len() as u32).map(ClaimId);
    let is_new = |claim: ClaimId| {
        holds[claim.index()] && proof_of(claim).is_some_and(|proof| !proof.is_checked)
    };
    let mut is_whole: Vec<bool> = claims.clone().map(is_new).collect();
    let mut is_needed = is_whole.clone();
    let (mut assumptions, mut seen_lemmas) = (FxHashMap::default(), FxHashSet::default());
    // A proof only mentions earlier claims.
    for claim in claims.clone().rev() {
        let mut pending: Vec<&Proof> = match &findings[claim.index()] {
            _ if !is_needed[claim.index()] => continue,
            Some(Finding::Proved(proof)) if is_whole[claim.index()] => vec![proof],
            Some(Finding::Proved(proof)) => {
                let label = TextId((assumptions.len() % program.symbols().len()) as u32);
                vec![assumptions.entry(claim).or_insert(proof.assumed(label))]
            }
            Some(Finding::Projected(member)) => {
                is_needed[program.claim(member.group).original.index()] = true;
                continue;
            }
            _ => continue,
        };
        while let Some(proof) = pending.pop() {
            for used in proof.constants() {
                let is_about =
                    |lemma: &Arc<Proof>| proof_of(used).is_some_and(|own| own.has_term_of(lemma));
                is_needed[used.index()] = true;
                is_whole[used.index()] |= proof.lemmas().iter().any(is_about);
            }
            let lemmas = proof
                .lemmas()
                .iter()
                .filter(|lemma| seen_lemmas.insert(Arc::as_ptr(lemma)));
            pending.extend(lemmas.map(Arc::as_ref));
        }
    }
    let mut assembler = Assembler::new(&pass.labels, shared, 0);
    for id in claims.filter(|claim| is_needed[claim.index()]) {
        match &findings[id.index()] {
            Some(Finding::Proved(proof)) => {
                assembler.add_claim(program.claim(id), assumptions.get(&id).unwrap_or(proof))
            }
            Some(Finding::Projected(member)) => assembler.add_member(
                program.claim(id),
                program.claim(member.group).original,
                member.label,
            ),
            _ => {}
        }
    }
    subcert_kernel::check(&assembler.finish())?;
    for (finding, is_whole) in findings.iter_mut().zip(is_whole) {
        if let Some(Finding::Proved(proof)) = finding {
            proof.is_checked |= is_whole;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Control, Prover};

    #[test]
    fn a_new_proof_is_checked_against_the_types_of_old_ones() {
        let text = "val a : [A] = A\nval b : [B] = B\nval user : [A] = a";
        let program = subcert_syntax::Loader::new()
            .load_text("a.typ", text)
            .unwrap();
        let check = |order: [usize; 2]| {
            let mut prover = Prover::new();
            prover.prove(&program, &Control::default());
            let mut pass = Pass::new(&program, &mut prover.ledger, None);
            check_new(&mut pass, &[true, true, false]).unwrap();
            pass.ledger.findings.swap(order[0], order[1]);
            check_new(&mut pass, &[true; 3])
        };
        assert!(check([0, 0]).is_ok());
        assert!(check([0, 1]).is_err());
    }
}
