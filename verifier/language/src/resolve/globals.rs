//! Top-level values: the only way to look one up, to bind one, and to add a claim.

use super::modules::Export;
use super::{Global, Item, Resolved, Resolver, Use};
use crate::tree::{Name, RawTerm, RawTermId};
use crate::{Claim, ClaimId, Fault, Symbol};

impl Resolver<'_> {
    /// The `val` that a name refers to, if any.
    pub(super) fn global_value(&mut self, name: Name) -> Resolved<Option<ClaimId>> {
        match self.environment.values.get(name.name) {
            Some(Global::Defined(claim)) => {
                let original = self.program.claim(claim).original;
                self.uses.push(Use::Value(name.name, original));
                Ok(Some(claim))
            }
            Some(Global::Withheld) => Err(Fault::Withheld.at(name.span)),
            None => Ok(match self.imported(name)? {
                Some(Export::Value(claim)) => Some(claim),
                _ => None,
            }),
        }
    }

    /// What [`Self::push_claim`] will return. Only [`Self::original`] adds claims of its own accord.
    pub(super) fn next_claim(&self) -> ClaimId {
        match self.environment.modules.current() {
            None => ClaimId(self.program.claims.len() as u32),
            Some(_) => ClaimId(ClaimId::UNLINKED + self.program.unlinked.len() as u32),
        }
    }

    pub(super) fn push_claim(&mut self, claim: Claim) -> ClaimId {
        let id = self.next_claim();
        match self.environment.modules.current() {
            None => self.program.claims.push(claim),
            Some(module) => {
                self.environment.links.owners.push(module);
                self.environment.modules.items.push(Item::Claim(id));
                self.program.unlinked.push(claim);
            }
        }
        id
    }

    /// `record.name` as one name, if `record` is the bare name of a module in scope.
    pub(super) fn qualified(&mut self, record: RawTermId, name: Name) -> Resolved<Option<Name>> {
        let &(RawTerm::Construct(module, None), place) = self.tree.term(record) else {
            return Ok(None);
        };
        if place.start != name.span.start || !self.environment.modules.has_alias(module) {
            return Ok(None);
        }
        self.in_module(module, name).map(Some)
    }

    /// `module.name`, at the place of `name`.
    pub(super) fn in_module(
        &mut self,
        module: Symbol,
        Name { name, span }: Name,
    ) -> Resolved<Name> {
        let text = format!("{}.{}", self.program.text(module), self.program.text(name));
        let name = self.compound_name(&text)?;
        Ok(Name { name, span })
    }
}
