//! `val`, `check` and `eval`.

use super::types::Role;
use super::{Global, Meaning, Resolved, Resolver};
use crate::tree::RawClaim;
use crate::{Claim, ClaimId, ClaimKind, Expectation, Span};

impl Resolver<'_> {
    pub(super) fn claim(&mut self, expectation: Expectation, raw: &RawClaim) -> Resolved<()> {
        if let RawClaim::Group {
            tex_name,
            ty,
            record,
        } = *raw
        {
            return self.group_claims(expectation, tex_name, ty, record);
        }
        let meaning = self.meaning(|this| {
            let kind = this.claim_kind(raw)?;
            let original = this.original(kind)?;
            Ok(Meaning::Claim { kind, original })
        })?;
        if let Meaning::Claim { kind, original } = meaning {
            self.add_claim(raw, expectation, kind, original, self.site.span);
        }
        Ok(())
    }

    fn claim_kind(&mut self, raw: &RawClaim) -> Resolved<ClaimKind> {
        Ok(match *raw {
            RawClaim::Val { name, ty, term, .. } => ClaimKind::Val {
                name: name.name,
                ty: ty
                    .map(|ty| self.whole_type(ty, Role::Statement))
                    .transpose()?,
                term: self.term(term)?,
            },
            RawClaim::Group { .. } => unreachable!("a group makes several claims"),
            RawClaim::Check(left, right) => ClaimKind::Check {
                left: self.whole_type(left, Role::Statement)?,
                right: self.whole_type(right, Role::Statement)?,
            },
            RawClaim::Eval(term) => ClaimKind::Eval {
                term: self.term(term)?,
            },
        })
    }

    pub(super) fn add_claim(
        &mut self,
        raw: &RawClaim,
        expectation: Expectation,
        kind: ClaimKind,
        original: ClaimId,
        span: Span,
    ) -> ClaimId {
        let mut claim = Claim {
            kind,
            expectation,
            span,
            original,
            tex_name: None,
            included: self.site.included,
        };
        if let RawClaim::Val { name, tex_name, .. } = *raw {
            (claim.span, claim.tex_name) = (name.span, tex_name);
            if expectation == Expectation::Holds {
                self.bind_value(name, Global::Defined(self.next_claim()));
            }
        }
        self.push_claim(claim)
    }
}
