//! What became of each claim.

use serde::Serialize;
use subcert_language::{ClaimId, ClaimKind};
use subcert_prover as prover;
use subcert_syntax::Queries;
use subcert_verifier::current::Certified;

use crate::{Analysis, Range};

/// What became of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// The kernel has checked its proof, and those of the definitions that it uses.
    Proved,
    /// It is marked `!`, and stayed unproved.
    Refused,
    /// It is marked `?`, and no proof was found.
    Open,
    /// It is not as its flag says, or it cannot be read.
    Failed,
    /// No fault of its own was found, but it rests on something that has one.
    Waiting,
}

/// A `val`, `check` or `eval` of the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// That of a `val`, or else `check` or `eval`.
    pub name: String,
    /// The name of a `val`, or else the whole command.
    pub range: Range,
    /// What became of it.
    pub verdict: Verdict,
    /// Whether it is proved only by assuming `abort`, in its own term or in one that it uses.
    #[serde(rename = "assumesAbort")]
    pub assumes_abort: bool,
}

impl Analysis {
    /// In order, without those that cannot be read and define no name.
    pub fn claims(&self) -> Vec<Claim> {
        let claim = |id| Claim {
            name: self.name_of(id).to_owned(),
            range: self.range(self.program.claim(id).span),
            verdict: self.verdict(id),
            assumes_abort: (self.proof_of(id))
                .is_some_and(|(certified, position)| !certified.assumptions(position).is_empty()),
        };
        let written = |&id: &ClaimId| self.program.auxiliary(self.program.claim(id)).is_none();
        self.own_claims().filter(written).map(claim).collect()
    }

    /// The names of the claims for which no earlier proof or failure would do.
    pub fn searched(&self) -> Vec<&str> {
        self.searched
            .iter()
            .map(|&claim| self.name_of(claim))
            .collect()
    }

    pub(crate) fn name_of(&self, claim: ClaimId) -> &str {
        match self.program.claim(claim).kind {
            ClaimKind::Val { name, .. } => self.program.text(name),
            ClaimKind::Check { .. } => "check",
            ClaimKind::Eval { .. } => "eval",
        }
    }

    pub(crate) fn verdict(&self, claim: ClaimId) -> Verdict {
        let group = self.program.membership(claim).map(|member| member.group);
        match self.verdicts[claim.index()] {
            Some(prover::Verdict::Proved { .. }) if self.certified().is_ok() => Verdict::Proved,
            Some(prover::Verdict::Proved { .. }) => Verdict::Failed,
            Some(prover::Verdict::Refused) => Verdict::Refused,
            Some(prover::Verdict::Open) => Verdict::Open,
            Some(prover::Verdict::Failed(_)) => Verdict::Failed,
            None if self.program.is_stand_in(claim) => Verdict::Failed,
            None if group.is_some_and(|group| self.verdict(group) == Verdict::Failed) => {
                Verdict::Failed
            }
            None => Verdict::Waiting,
        }
    }

    /// The certificate, and the position of a proved claim in it.
    pub(crate) fn proof_of(&self, claim: ClaimId) -> Option<(&Certified, usize)> {
        match self.verdicts[claim.index()] {
            Some(prover::Verdict::Proved { position }) => {
                Some((self.certified().as_ref().ok()?, position))
            }
            _ => None,
        }
    }
}
