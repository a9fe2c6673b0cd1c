//! What the sources of one run have in common, so that it is read, proved and checked once.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use subcert_prover::{Extent, Outcome, ProofCache};
use subcert_syntax::Headers;
use subcert_verifier::Start;

/// The nodes of all the prefixes that are kept: about 200 MB, with their steps.
const MOST_NODES: usize = 1 << 20;

#[derive(Default)]
pub struct Common {
    pub headers: Headers,
    pub proofs: ProofCache,
    prefixes: Mutex<Prefixes>,
}

/// Two prefixes of one extent are nearly always the same, and the kernel compares them in full.
#[derive(Default)]
struct Prefixes {
    /// None for one that has been met only once.
    by_extent: FxHashMap<Extent, Option<Arc<Start>>>,
    nodes: usize,
}

impl Common {
    /// What the kernel has accepted of a certificate's included part, if another had it too.
    pub fn start(&self, outcome: &Outcome) -> Option<Arc<Start>> {
        let (certificate, extent) = (outcome.certificate.as_ref()?, outcome.included);
        let lock = || self.prefixes.lock().unwrap_or_else(PoisonError::into_inner);
        {
            let Prefixes { by_extent, nodes } = &mut *lock();
            match by_extent.get(&extent) {
                Some(Some(known)) => return Some(Arc::clone(known)),
                Some(None) if *nodes <= MOST_NODES => *nodes += extent.nodes,
                _ => return by_extent.insert(extent, None).flatten(),
            }
        }
        // The lock is not held, since the kernel may wait for other threads.
        let start = Start::new(certificate.prefix(extent.nodes, extent.theorems)?)?;
        let start = Some(Arc::new(start));
        lock().by_extent.insert(extent, start.clone());
        start
    }
}
