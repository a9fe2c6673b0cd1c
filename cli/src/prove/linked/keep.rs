//! Decides which linked certificates may stay as they are, as [`crate::keep`] does for the others.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rayon::prelude::*;
use subcert_certificate::Encoding;
use subcert_linker::Part;
use subcert_verifier::driver::archive::Format;
use subcert_verifier::driver::read_certificate;
use subcert_verifier::driver::reader::Loaded;

use super::{Job, encode, parts};

/// The outputs that verify as they are, and prove all that the `fresh` parts do. Each job comes with
/// the position of its member.
pub(super) fn unchanged<'j>(
    batch: &Loaded,
    fresh: &[Part],
    jobs: &[(usize, &'j Job)],
) -> BTreeSet<&'j Path> {
    let mut kept = BTreeSet::new();
    for format in Format::ALL {
        let compare = |&(at, job): &(usize, &'j Job)| {
            let (path, _) = job
                .outputs
                .iter()
                .find(|it| it.1 == format && it.0.is_file())?;
            let (old, new) = (read_certificate(path).ok()?, encode(&fresh[at], format));
            if old == new {
                return Some((at, (&**path, None)));
            }
            let part = Part::decode(&old).ok()?;
            let may_stay = Encoding::of(&old) == Encoding::of(&new) && part.covers(&fresh[at]);
            may_stay.then_some((at, (&**path, Some(part))))
        };
        let old = BTreeMap::from_par_iter(jobs.par_iter().filter_map(compare));
        let differing = old.iter().filter(|it| it.1.1.is_some()).map(|it| *it.0);
        let valid = accepted(&Vec::from_iter(differing), |chosen| {
            let own = |at| old.get(&at).filter(|_| chosen.contains(&at))?.1.as_ref();
            let parts = fresh
                .iter()
                .enumerate()
                .map(|(at, part)| own(at).unwrap_or(part));
            parts::check(batch, parts).is_ok()
        });
        let stays = old
            .iter()
            .filter(|(at, (_, part))| part.is_none() || valid.contains(at));
        kept.extend(stays.map(|(_, (path, _))| *path));
    }
    kept
}

/// Candidates that `are_valid` together. It tries them all at once, and then by halves.
fn accepted(candidates: &[usize], are_valid: impl Fn(&BTreeSet<usize>) -> bool) -> BTreeSet<usize> {
    let (mut accepted, mut pending) = (BTreeSet::new(), vec![candidates]);
    while let Some(some) = pending.pop().filter(|it| !it.is_empty()) {
        let together = BTreeSet::from_iter(accepted.iter().chain(some).copied());
        if are_valid(&together) {
            accepted = together;
        } else if some.len() > 1 {
            let (first, second) = some.split_at(some.len() / 2);
            pending.extend([second, first]);
        }
    }
    accepted
}
