//! Names in `latex` and `graphml`.

use super::types::Role;
use super::{Resolved, Resolver};
use crate::tree::{RawDirective, RawPiece};
use crate::{ClaimKind, Directive, DirectiveKind, TexPiece};

impl Resolver<'_> {
    pub(super) fn directive(&mut self, raw: &RawDirective) -> Resolved<()> {
        let mut kind = match raw {
            RawDirective::Latex(pieces) => {
                let pieces = pieces.iter().map(|piece| self.piece(piece));
                DirectiveKind::Latex(pieces.collect::<Resolved<_>>()?)
            }
            RawDirective::Graphml(name) => DirectiveKind::Graphml(self.constant(*name)?),
            RawDirective::Set(setting) => setting.clone(),
        };
        if self.environment.modules.current().is_some() {
            return Ok(());
        }
        if self.quoted_checks {
            self.link_directive(&mut kind)?;
        }
        self.program.directives.push(Directive {
            kind,
            span: self.site.span,
            claims_before: self.program.claims.len() as u32,
            abbreviations_before: self.program.abbreviations.len() as u32,
            included: self.site.included,
        });
        Ok(())
    }

    fn piece(&mut self, raw: &RawPiece) -> Resolved<TexPiece> {
        self.spend(2)?;
        Ok(match *raw {
            RawPiece::Text(span) => TexPiece::Text(span),
            RawPiece::Witnesses => TexPiece::Witnesses,
            RawPiece::Type(layout, ty) => {
                TexPiece::Type(layout, self.whole_type(ty, Role::Statement)?)
            }
            RawPiece::Term(layout, term) => TexPiece::Term(layout, self.term(term)?),
            RawPiece::TypeOf(layout, name) => TexPiece::TypeOf(layout, self.constant(name)?),
            RawPiece::Definition(layout, name) => {
                let index = self.definition(name, Role::Statement)?;
                TexPiece::Definition(layout, self.abbreviation(index)?)
            }
            RawPiece::Proof(name) => TexPiece::Proof(self.constant(name)?),
            RawPiece::CallGraph(name) => TexPiece::CallGraph(self.constant(name)?),
            RawPiece::Sequent(name, function, index, ordinal) => TexPiece::Sequent {
                claim: self.constant(name)?,
                function,
                index,
                ordinal,
            },
            RawPiece::Check(left, right, span) => {
                let left = self.whole_type(left, Role::Statement)?;
                let right = self.whole_type(right, Role::Statement)?;
                let (kind, mut claim) = (ClaimKind::Check { left, right }, None);
                if self.quoted_checks {
                    claim = Some(self.add_claim(kind, None, span, None)?);
                }
                TexPiece::Check { left, right, claim }
            }
        })
    }
}
