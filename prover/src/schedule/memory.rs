//! What was found for the earlier versions of a program.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use subcert_certificate::TextId;
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic, Program};

use super::digests::{Digest, Table};
use crate::fragment::{Proof, Relocation};
use crate::source::Finding;
use crate::support::deeper;

/// How many versions are kept beside the latest. Text that is broken or cut often comes back.
const SPARE_VERSIONS: usize = 8;

/// The findings of one version that no later one has taken.
pub struct Version {
    table: Table,
    pub findings: Vec<Option<Finding>>,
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

    pub fn add(&mut self, program: &Program, table: Table, findings: Vec<Option<Finding>>) {
        let (mut proofs, mut failures) = (FxHashMap::default(), FxHashMap::default());
        for (id, finding) in (0..).map(ClaimId).zip(&findings) {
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
            findings,
            proofs,
            failures,
            age: 0,
        });
    }
}

/// Takes findings out of a [`Memory`], for one new version.
pub struct Recall<'m> {
    program: &'m Program,
    versions: &'m mut [Version],
    symbols: FxHashMap<Digest, TextId>,
    claims: FxHashMap<Digest, ClaimId>,
    /// By version, once a proof is asked of it.
    moves: Vec<Option<Move>>,
}

/// From one old version to the new one.
struct Move {
    relocation: Relocation,
    /// By address: each old lemma, which keeps the address its own, and what became of it.
    lemmas: FxHashMap<*const Proof, (Arc<Proof>, Option<Arc<Proof>>)>,
}

/// What tells whether a definition has kept its body.
struct Bodies<'b> {
    old: &'b Table,
    new: &'b Table,
    findings: &'b [Option<Finding>],
}

impl<'m> Recall<'m> {
    pub fn new(memory: &'m mut Memory, program: &'m Program, table: &Table) -> Self {
        Self {
            program,
            moves: memory.versions.iter().map(|_| None).collect(),
            versions: &mut memory.versions,
            symbols: table
                .symbols
                .iter()
                .copied()
                .zip((0..).map(TextId))
                .collect(),
            claims: table
                .identities
                .iter()
                .copied()
                .zip((0..).map(ClaimId))
                .collect(),
        }
    }

    /// What was found for a claim like this one. `findings` are those of the new version so far.
    pub fn take(
        &mut self,
        id: ClaimId,
        table: &Table,
        findings: &[Option<Finding>],
    ) -> Option<Finding> {
        let content = table.contents[id.index()];
        for (version, way) in self.versions.iter_mut().zip(&mut self.moves).rev() {
            if let Some(failure) = version.failures.remove(&table.surroundings[id.index()]) {
                return failure.moved_to(self.program, id);
            }
            let Some(slot) = version
                .proofs
                .get(&content)
                .map(|old| &mut version.findings[old.index()])
            else {
                continue;
            };
            let old = &version.table;
            let way = way.get_or_insert_with(|| Move {
                relocation: Relocation {
                    symbols: old
                        .symbols
                        .iter()
                        .map(|it| self.symbols.get(it).copied())
                        .collect(),
                    claims: old
                        .identities
                        .iter()
                        .map(|it| self.claims.get(it).copied())
                        .collect(),
                },
                lemmas: FxHashMap::default(),
            });
            let bodies = Bodies {
                old,
                new: table,
                findings,
            };
            if let Some(Finding::Proved(proof)) = slot
                && way.carry(proof, &bodies)
            {
                version.proofs.remove(&content);
                return slot.take();
            }
        }
        None
    }
}

impl Move {
    /// Relocates a proof, unless a definition that one of its lemmas is about has changed.
    fn carry(&mut self, proof: &mut Proof, bodies: &Bodies) -> bool {
        let lemmas = proof
            .lemmas()
            .iter()
            .map(|lemma| self.lemma(lemma, proof, bodies));
        let lemmas = lemmas.collect::<Option<_>>();
        lemmas.is_some_and(|lemmas| proof.relocate(&self.relocation, lemmas))
    }

    fn lemma(&mut self, lemma: &Arc<Proof>, user: &Proof, bodies: &Bodies) -> Option<Arc<Proof>> {
        if let Some((_, known)) = self.lemmas.get(&Arc::as_ptr(lemma)) {
            return known.clone();
        }
        let mut copy = Proof::clone(lemma);
        let is_carried = deeper(|| self.carry(&mut copy, bodies));
        let is_unchanged_subject = |old: ClaimId| {
            self.relocation.claims[old.index()].is_some_and(|new| {
                bodies.old.contents[old.index()] == bodies.new.contents[new.index()]
                    && matches!(&bodies.findings[new.index()], Some(Finding::Proved(own)) if own.has_term_of(&copy))
            })
        };
        let holds = is_carried && user.constants().any(is_unchanged_subject);
        let moved = holds.then(|| Arc::new(copy));
        self.lemmas
            .insert(Arc::as_ptr(lemma), (Arc::clone(lemma), moved.clone()));
        moved
    }
}
