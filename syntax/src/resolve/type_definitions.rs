//! Definitions of types.

use super::types::Role;
use super::{Definition, Global, Meaning, Resolved, Resolver};
use crate::tree::TypeDefinition;
use crate::{Abbreviation, Sort};

impl Resolver<'_> {
    pub(super) fn define_type(&mut self, raw: &TypeDefinition) -> Resolved<()> {
        self.defining = Some(raw.name);
        let meaning = self.meaning(|this| this.new_definition(raw).map(Meaning::Type))?;
        if let Meaning::Type(index) = meaning {
            let abbreviation = self.abbreviation(index)?;
            let facts = self.facts(abbreviation.body);
            if !facts.has_hole && !facts.has_open_witness {
                self.program.abbreviations.push(abbreviation);
            }
            self.environment
                .types
                .push(Some(raw.name), Global::Defined(index));
        }
        Ok(())
    }

    fn new_definition(&mut self, raw: &TypeDefinition) -> Resolved<usize> {
        let (ordinals, types) = (&raw.parameters.ordinals, &raw.parameters.types);
        // The first parameter is variable 0, so it is the innermost.
        ordinals
            .iter()
            .rev()
            .for_each(|&name| self.bind(Sort::Ordinal, name));
        types
            .iter()
            .rev()
            .for_each(|&name| self.bind(Sort::Type, name));
        let abbreviation = Abbreviation {
            name: raw.name,
            ordinals: ordinals.clone(),
            types: types.clone(),
            body: self.ty(raw.body, Role::Statement)?,
            claims_before: 0,
            tex_name: raw.tex_name,
        };
        let holes = self.holes;
        self.environment.definitions.push(Definition {
            abbreviation,
            holes,
        });
        Ok(self.environment.definitions.len() - 1)
    }

    /// A definition, as made at this point of the program.
    pub(super) fn abbreviation(&mut self, index: usize) -> Resolved<Abbreviation> {
        let mut abbreviation = self.environment.definitions[index].abbreviation.clone();
        self.spend(abbreviation.ordinals.len() + abbreviation.types.len())?;
        abbreviation.claims_before = self.program.claims.len() as u32;
        Ok(abbreviation)
    }

    /// Keeps the uses of a faulty definition from being reported too.
    pub(super) fn abandon_type(&mut self, raw: &TypeDefinition) {
        self.environment.types.push(Some(raw.name), Global::Broken);
    }
}
