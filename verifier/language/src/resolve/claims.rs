//! `val`, `check` and `eval`.

use super::types::Role;
use super::{Global, Meaning, Resolved, Resolver};
use crate::tree::{RawClaim, RawTypeId};
use crate::{Claim, ClaimId, ClaimKind, Expectation, Span, Symbol, TypeId};

impl Resolver<'_> {
    pub(super) fn claim(&mut self, raw: RawClaim) -> Resolved<()> {
        let (span, tex_name) = match raw {
            RawClaim::Group(tex_name, ty, record) => {
                return self.group_claims(tex_name, ty, record);
            }
            RawClaim::Val(name, tex_name, ..) => (name.span, tex_name),
            RawClaim::Check(..) | RawClaim::Eval(_) => (self.site.span, None),
        };
        let meaning = self.meaning(|this| {
            let kind = this.claim_kind(raw)?;
            Ok(Meaning::Claim(kind, this.original(kind)?))
        })?;
        if let Meaning::Claim(kind, original) = meaning {
            self.add_claim(kind, Some(original), span, tex_name)?;
        }
        Ok(())
    }

    pub(super) fn signature(&mut self, ty: Option<RawTypeId>) -> Resolved<Option<TypeId>> {
        let ty = ty.map(|ty| self.whole_type(ty, Role::Statement));
        ty.transpose()
    }

    fn claim_kind(&mut self, raw: RawClaim) -> Resolved<ClaimKind> {
        Ok(match raw {
            RawClaim::Val(name, _, ty, term) => {
                let (name, ty, term) = (name.name, self.signature(ty)?, self.term(term)?);
                ClaimKind::Val { name, ty, term }
            }
            RawClaim::Group(..) => unreachable!("a group makes several claims"),
            RawClaim::Check(left, right) => ClaimKind::Check {
                left: self.whole_type(left, Role::Statement)?,
                right: self.whole_type(right, Role::Statement)?,
            },
            RawClaim::Eval(term) => ClaimKind::Eval {
                term: self.term(term)?,
            },
        })
    }

    /// Adds a claim with the command's flag, and binds its name. Its original may be known.
    pub(super) fn add_claim(
        &mut self,
        kind: ClaimKind,
        original: Option<ClaimId>,
        span: Span,
        tex_name: Option<Symbol>,
    ) -> Resolved<ClaimId> {
        let original = original.map_or_else(|| self.original(kind), Ok)?;
        if let (ClaimKind::Val { name, .. }, Expectation::Holds) = (kind, self.flag) {
            let meaning = Global::Defined(self.next_claim());
            self.environment.values.push(Some(name), meaning);
        }
        Ok(self.push_claim(Claim {
            kind,
            expectation: self.flag,
            span,
            original,
            tex_name,
            included: self.site.included,
        }))
    }
}
