//! Which claims a page lists first, and which one it opens on. It hides none.

use rustc_hash::FxHashSet;
use subcert_certificate::ClaimKind;

use crate::Audit;
use crate::subjects::Subject;

/// What is known of where the claims of a certificate come from.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Origins {
    /// The positions of the claims that come from other files.
    pub included: Vec<usize>,
    /// Whether these are all, as only the source can tell.
    pub is_complete: bool,
}

/// Subjects are given by their numbers.
pub(crate) struct Focus {
    pub(super) own: FxHashSet<usize>,
    pub(super) start: Option<usize>,
}

impl Focus {
    /// On the file's own claims. An `include` usually comes first, so in doubt the last `val` is
    /// the likeliest to be one.
    pub(crate) fn on_file(audit: &Audit) -> Self {
        let included: FxHashSet<_> = audit.origins.included.iter().copied().collect();
        let mut own: Vec<usize> = audit.certified.listed().collect();
        if !own.iter().all(|position| included.contains(position)) {
            own.retain(|position| !included.contains(position));
        }
        let claims = &audit.certificate.claims;
        let is_val = |&&position: &&usize| matches!(claims[position].kind, ClaimKind::Val(_));
        let start = if audit.origins.is_complete {
            own.first()
        } else {
            own.iter().rfind(is_val).or(own.last())
        };
        Self {
            start: start.copied(),
            own: own.into_iter().collect(),
        }
    }

    /// On those of `subjects` that were asked for.
    pub(crate) fn on_asked(audit: &Audit, subjects: &[Subject]) -> Self {
        let asked = subjects.iter().filter(|subject| !subject.is_support);
        let mut numbers = asked.map(|&subject| audit.catalogue.number(subject));
        Self {
            own: numbers.clone().collect(),
            start: numbers.next(),
        }
    }
}
