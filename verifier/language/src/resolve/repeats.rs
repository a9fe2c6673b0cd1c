//! Commands that an `include` brings in again.

use std::sync::Arc;

use super::{Global, Resolved, Resolver};
use crate::{ClaimId, ClaimKind, Symbol};

/// A top-level name that a command mentions, and what it stood for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Use {
    /// With the original of the `val`.
    Value(Symbol, ClaimId),
    /// With the position of the definition.
    Type(Symbol, usize),
    /// The file itself did not define it. An `import` drops every meaning, so that is enough.
    Foreign(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    /// With its original.
    Claim(ClaimKind, ClaimId),
    /// With the position of its first definition.
    Type(usize),
}

impl Resolver<'_> {
    /// What this command means: as last time if that still holds, or else as `resolve` says.
    pub(super) fn meaning(
        &mut self,
        resolve: impl FnOnce(&mut Self) -> Resolved<Meaning>,
    ) -> Resolved<Meaning> {
        if let Some((uses, meaning)) = self.environment.meanings.get(&self.site.span) {
            let (count, meaning) = (uses.len(), *meaning);
            let unchanged = uses.iter().all(|&used| self.still_holds(used));
            self.spend(count)?;
            if unchanged {
                return Ok(meaning);
            }
        }
        let meaning = resolve(self)?;
        if self.site.included {
            let uses = std::mem::take(&mut self.uses);
            Arc::make_mut(&mut self.environment.meanings).insert(self.site.span, (uses, meaning));
        }
        Ok(meaning)
    }

    fn still_holds(&self, used: Use) -> bool {
        match used {
            Use::Foreign(name) => {
                self.environment.values.get(name).is_none()
                    && self.environment.types.get(name).is_none()
            }
            Use::Type(name, index) => {
                self.environment.types.get(name) == Some(Global::Defined(index))
            }
            Use::Value(name, original) => matches!(
                self.environment.values.get(name),
                Some(Global::Defined(claim)) if self.program.claim(claim).original == original
            ),
        }
    }
}
