//! Claims all the commands of imported files, so that one program holds a whole linked archive.

use std::{mem, path::PathBuf};

use rustc_hash::FxHashMap;

use super::{Resolved, Resolver, Site};
use crate::{Claim, ClaimId, ClaimKind, FileId, Member, Span};
use crate::{loader::Builder, tree::Tree};

/// What a command of an imported file has made.
#[derive(Clone, Copy, Debug)]
pub(super) enum Item {
    Claim(ClaimId),
    /// With the position of the definition.
    Type(usize),
}

impl Builder {
    /// Claims the files that have `paths`, each after those that it imports.
    pub(crate) fn claim_members(&mut self, mut paths: FxHashMap<FileId, PathBuf>) -> Resolved<()> {
        for index in 0..self.environment.modules.loaded.len() {
            let module = &mut self.environment.modules.loaded[index];
            let (file, items) = (module.identity, mem::take(&mut module.items));
            let site = Site {
                span: Span::start_of(file),
                included: false,
            };
            if let Some(path) = paths.remove(&file) {
                Resolver::new(self, &Tree::default(), site).claim_member(file, path, items)?;
            }
        }
        Ok(())
    }
}

impl Resolver<'_> {
    fn claim_member(&mut self, file: FileId, path: PathBuf, items: Vec<Item>) -> Resolved<()> {
        let (claims, types) = (self.program.claims.len(), self.program.abbreviations.len());
        self.environment.links.start_member();
        for item in items {
            match item {
                Item::Claim(id) => self.claim_again(id, claims)?,
                Item::Type(index) => self.list_own_definition(index)?,
            }
        }
        self.program.members.push(Member {
            file,
            path,
            claims: claims..self.program.claims.len(),
            abbreviations: types..self.program.abbreviations.len(),
        });
        Ok(())
    }

    /// Copies an unlinked claim as it stands. `first` is where the claims of its file start.
    fn claim_again(&mut self, id: ClaimId, first: usize) -> Resolved<()> {
        let claim = self.program.claim(id).clone();
        self.link_needs(claim.kind, claim.expectation)?;
        let mut original = self.first_equal_claim(claim.kind)?;
        // What is inferred depends on the types in scope, which are those of one file.
        if original.index() < first && matches!(claim.kind, ClaimKind::Val { ty: None, .. }) {
            original = self.next_claim();
        }
        let copy = self.push_claim(Claim { original, ..claim });
        self.environment.links.claimed.insert(id, copy);
        Ok(())
    }
}
