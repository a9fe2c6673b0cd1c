//! What was found for the earlier versions of a program.

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic, Program};

use super::carry::{CarriedLemmas, Move, Places};
use super::digests::Table;
use super::pass::{Ledger, Pass};
use crate::fragment::Proof;
use crate::source::Finding;
use crate::support::Digest;

/// How many versions are kept beside the latest. Text that is broken or cut often comes back.
const SPARE_VERSIONS: usize = 8;

/// The findings of one version that no later one has taken.
pub struct Version {
    table: Table,
    pub ledger: Ledger,
    /// By content.
    proofs: FxHashMap<Digest, ClaimId>,
    /// By surroundings.
    failures: FxHashMap<Digest, Failure>,
    /// How many versions have come after it.
    age: usize,
}

/// A search that failed.
struct Failure {
    /// Its places count from the start of the claim.
    reason: Option<Diagnostic>,
    /// The source from there on, as far as the reason can depend on it.
    text: String,
}

impl Failure {
    /// None if the reason points outside the claim, where the source may change unseen.
    fn new(program: &Program, id: ClaimId, reason: Option<&Diagnostic>) -> Option<Self> {
        let claim = program.claim(id);
        let (mut reason, mut whole) = (reason.cloned(), claim.span);
        if let ClaimKind::Val { term, .. } = claim.kind {
            whole.end = whole.end.max(program.span(term).end);
        }
        for label in reason.iter_mut().flat_map(|reason| &mut reason.labels) {
            let span = &mut label.span;
            whole.end = whole.end.max(span.end);
            span.start = span
                .start
                .checked_sub(whole.start)
                .filter(|_| span.file == whole.file)?;
            span.end -= whole.start;
        }
        let text = reason
            .as_ref()
            .map_or("", |_| program.sources().snippet(whole))
            .to_owned();
        Some(Self { reason, text })
    }

    fn moved_to(mut self, program: &Program, id: ClaimId) -> Option<Finding> {
        let place = program.claim(id).span;
        for label in self.reason.iter_mut().flat_map(|reason| &mut reason.labels) {
            label.span.file = place.file;
            label.span.start += place.start;
            label.span.end += place.start;
        }
        let rest = &program.sources().file(place.file).text()[place.start as usize..];
        rest.starts_with(&self.text)
            .then_some(Finding::Unproved(self.reason))
    }
}

#[derive(Default)]
pub struct Memory {
    /// The latest is last.
    versions: Vec<Version>,
}

impl Memory {
    pub fn latest(&self) -> Option<&Version> {
        self.versions.last()
    }

    pub fn add(&mut self, program: &Program, table: Table, ledger: Ledger) {
        let (mut proofs, mut failures) = (FxHashMap::default(), FxHashMap::default());
        for (id, finding) in (0..).map(ClaimId).zip(&ledger.findings) {
            match finding {
                Some(Finding::Proved(_)) => proofs.extend([(table.contents[id.index()], id)]),
                Some(Finding::Unproved(reason)) if !program.is_stand_in(id) => {
                    let failure = Failure::new(program, id, reason.as_ref());
                    failures
                        .extend(failure.map(|failure| (table.surroundings[id.index()], failure)));
                }
                _ => {}
            }
        }
        let size = |version: &Version| version.proofs.len() + version.failures.len();
        self.versions.retain(|version| size(version) > 0);
        self.versions
            .iter_mut()
            .for_each(|version| version.age += 1);
        let worth = |at: &usize| (size(&self.versions[*at]) << 16) / self.versions[*at].age;
        if self.versions.len() > SPARE_VERSIONS
            && let Some(least) = (0..self.versions.len()).min_by_key(worth)
        {
            self.versions.remove(least);
        }
        self.versions.push(Version {
            table,
            ledger,
            proofs,
            failures,
            age: 0,
        });
    }
}

/// Takes findings out of a [`Memory`], for one new version.
pub struct Recall<'m> {
    versions: &'m mut [Version],
    places: Places,
    /// By version.
    carried: Vec<Carried>,
}

/// What has become of the lemmas and the shared types of an old version.
#[derive(Default)]
struct Carried {
    lemmas: CarriedLemmas,
    types: FxHashMap<NodeId, Option<NodeId>>,
}

impl<'m> Recall<'m> {
    pub fn new(memory: &'m mut Memory, table: &Table) -> Self {
        Self {
            carried: memory.versions.iter().map(|_| Carried::default()).collect(),
            versions: &mut memory.versions,
            places: Places::new(table),
        }
    }

    /// What was found for a claim like this one.
    pub fn take(&mut self, pass: &mut Pass, id: ClaimId, table: &Table) -> Option<Finding> {
        let (content, places) = (table.contents[id.index()], &self.places);
        let Ledger {
            shared, findings, ..
        } = pass.ledger;
        for (version, carried) in self.versions.iter_mut().zip(&mut self.carried).rev() {
            if let Some(failure) = version.failures.remove(&table.surroundings[id.index()]) {
                return failure.moved_to(pass.program, id);
            }
            let Some(slot) = version.proofs.get(&content) else {
                continue;
            };
            let (slot, old) = (&mut version.ledger.findings[slot.index()], &version.table);
            // A lemma is about the body of a definition, which must be as it was.
            let is_subject = |claim: ClaimId, lemma: &Proof| {
                places.claim(old, claim).is_some_and(|new| {
                    old.contents[claim.index()] == table.contents[new.index()]
                        && matches!(&findings[new.index()], Some(Finding::Proved(own)) if own.has_term_of(lemma))
                })
            };
            let mut way = Move {
                old,
                new: places,
                lemmas: &mut carried.lemmas,
                shared_type: &mut |ty| {
                    let symbol = |symbol| places.symbol(old, symbol);
                    shared.add_from(
                        &pass.labels,
                        (&version.ledger.shared, ty),
                        symbol,
                        &mut carried.types,
                    )
                },
                serves: &|user, lemma| user.constants().any(|claim| is_subject(claim, lemma)),
            };
            if let Some(Finding::Proved(proof)) = slot
                && let Some(proof) = way.carry(proof)
            {
                version.proofs.remove(&content);
                *slot = None;
                return Some(Finding::Proved(proof));
            }
        }
        None
    }
}
