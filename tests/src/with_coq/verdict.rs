//! What the two checkers must agree on.

use std::collections::HashMap;

use rayon::prelude::*;
use subcert_certificate::current::decode;
use subcert_kernel::current::check;
use subcert_kernel::{Place, Reason, Refusal};

use super::recheck;
use crate::support::Sandbox;

/// How many files one process is given.
const BATCH: usize = 500;

/// The place matters: a forgery often rests on an ill-founded call, for which a checker that
/// overlooked the forged step would refuse it too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// With the number of claims that use `abort`.
    Accepted(usize),
    Damaged,
    /// A text, node, statement, claim or hint is at fault.
    IllFormed,
    /// At this block or step.
    WrongProof(String),
    /// In this theorem.
    IllFounded(String),
}

impl Verdict {
    /// None if the kernel stops at a limit on work, which the other checker does not have.
    fn of_kernel(bytes: &[u8]) -> Option<Self> {
        let Ok(certificate) = decode(bytes) else {
            return Some(Self::Damaged);
        };
        let Refusal { place, reason, .. } = match check(&certificate) {
            Ok(checked) => {
                let claims = certificate.claims.iter();
                let aborting = claims.filter(|claim| checked.uses_abort(claim.theorem));
                return Some(Self::Accepted(aborting.count()));
            }
            Err(refusal) => refusal,
        };
        Some(match (reason, place) {
            (Reason::WorkLimit | Reason::ClosureLimit, _) => return None,
            (Reason::NotWellFounded(..), Place::Block(theorem, _)) => {
                Self::IllFounded(format!("theorem {}", theorem.0))
            }
            (_, Place::Block(theorem, block)) => {
                Self::WrongProof(format!("theorem {}, block {}", theorem.0, block.0))
            }
            (_, Place::Step(theorem, block, step, _)) => Self::WrongProof(format!(
                "theorem {}, block {}, step {}",
                theorem.0, block.0, step.0
            )),
            _ => Self::IllFormed,
        })
    }

    /// Reads a line that `subcert-recheck` writes, and gives the file that it is about.
    fn of_line(line: &str) -> (&str, Self) {
        if let Some((file, claims)) = line
            .strip_prefix("rechecked ")
            .and_then(|rest| rest.split_once(": "))
        {
            let aborting = claims.strip_suffix(" may abort");
            let count = aborting.map_or("0", |text| text.rsplit(' ').next().unwrap());
            return (file, Self::Accepted(count.parse().unwrap()));
        }
        match Vec::from_iter(line.split(": "))[..] {
            ["error", file, "damaged", ..] => (file, Self::Damaged),
            ["error", file, "refused", place, cause] if cause.contains("cycle of calls") => {
                (file, Self::IllFounded(place.into()))
            }
            ["error", file, "refused", place, _] if place.contains("block") => {
                (file, Self::WrongProof(place.into()))
            }
            ["error", file, "refused", ..] => (file, Self::IllFormed),
            _ => panic!("not a verdict: {line}"),
        }
    }
}

fn compare_batch(files: &[Vec<u8>]) -> Vec<Verdict> {
    let (sandbox, mut expected) = (Sandbox::with(&[]), Vec::new());
    for (position, bytes) in files.iter().enumerate() {
        if let Some(verdict) = Verdict::of_kernel(bytes) {
            let name = format!("{position}.subcert");
            sandbox.write(&name, bytes);
            expected.push((name, verdict));
        }
    }
    let run = recheck(&sandbox, [".", "--allow", "abort"]);
    let transcript = run.transcript();
    let found: HashMap<_, _> = transcript.lines().map(Verdict::of_line).collect();
    for (name, verdict) in &expected {
        let theirs = found.get(&*format!("./{name}"));
        if theirs != Some(verdict) {
            let kept = format!("{}/disagreement.subcert", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&kept, sandbox.read(name)).unwrap();
            panic!("of {kept}, the kernel says {verdict:?} and subcert-recheck {theirs:?}");
        }
    }
    let verdicts = Vec::from_iter(expected.into_iter().map(|(_, verdict)| verdict));
    run.exits(i32::from(Tally::of(&verdicts).accepted < verdicts.len()));
    verdicts
}

/// How many files got each verdict.
#[derive(Debug, Default)]
pub struct Tally {
    pub accepted: usize,
    pub damaged: usize,
    pub ill_formed: usize,
    pub wrong_proofs: usize,
    pub ill_founded: usize,
}

impl Tally {
    fn of(verdicts: &[Verdict]) -> Self {
        let mut tally = Self::default();
        for verdict in verdicts {
            *match verdict {
                Verdict::Accepted(_) => &mut tally.accepted,
                Verdict::Damaged => &mut tally.damaged,
                Verdict::IllFormed => &mut tally.ill_formed,
                Verdict::WrongProof(_) => &mut tally.wrong_proofs,
                Verdict::IllFounded(_) => &mut tally.ill_founded,
            } += 1;
        }
        tally
    }
}

/// Gives each file to both checkers, and fails if they disagree.
pub fn assert_agreement(files: &[Vec<u8>]) -> Tally {
    let verdicts: Vec<_> = files.par_chunks(BATCH).flat_map(compare_batch).collect();
    let tally = Tally::of(&verdicts);
    println!("{} files: {tally:?}", files.len());
    tally
}
