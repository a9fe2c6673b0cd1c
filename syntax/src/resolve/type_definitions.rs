//! Definitions of types.

use super::table::Binders;
use super::types::Role;
use super::{Definition, Global, Meaning, Resolved, Resolver};
use crate::tree::{TypeDefinition, TypeGroup};
use crate::{Abbreviation, Sort, TypeId};

impl Resolver<'_> {
    pub(super) fn define_type(&mut self, group: &TypeGroup) -> Resolved<()> {
        let meaning = self.meaning(|this| this.new_definitions(group).map(Meaning::Type))?;
        let Meaning::Type(first) = meaning else {
            return Ok(());
        };
        for (index, member) in (first..).zip(&group.members) {
            let abbreviation = self.abbreviation(index)?;
            let facts = self.facts(abbreviation.body);
            if !facts.has_hole && !facts.has_open_witness {
                self.program.abbreviations.push(abbreviation);
            }
            self.environment
                .types
                .push(Some(member.name), Global::Defined(index));
        }
        Ok(())
    }

    /// Returns the position of the first.
    fn new_definitions(&mut self, group: &TypeGroup) -> Resolved<usize> {
        let bodies = match group.fixpoint {
            Some(fixpoint) => self.recursive_types(fixpoint, &group.members)?,
            None => vec![self.definition_body(&group.members[0])?],
        };
        let first = self.environment.definitions.len();
        for (member, body) in group.members.iter().zip(bodies) {
            let abbreviation = Abbreviation {
                name: member.name,
                ordinals: member.parameters.ordinals.clone(),
                types: member.parameters.types.clone(),
                body,
                claims_before: 0,
                tex_name: member.tex_name,
            };
            self.environment.definitions.push(Definition {
                abbreviation,
                holes: self.holes,
            });
        }
        Ok(first)
    }

    /// The right side, in which the free variable `i` of each sort is parameter `i`.
    pub(super) fn definition_body(&mut self, raw: &TypeDefinition) -> Resolved<TypeId> {
        self.defining = Some(raw.name);
        let outside = self.environment.type_variables.len();
        for &name in raw.parameters.ordinals.iter().rev() {
            self.bind(Sort::Ordinal, name);
        }
        for &name in raw.parameters.types.iter().rev() {
            self.bind(Sort::Type, name);
        }
        self.parameters = self.binders;
        let body = self.ty(raw.body, Role::Statement)?;
        self.environment.type_variables.truncate(outside);
        self.binders = Binders::default();
        Ok(body)
    }

    /// A definition, as made at this point of the program.
    pub(super) fn abbreviation(&mut self, index: usize) -> Resolved<Abbreviation> {
        let mut abbreviation = self.environment.definitions[index].abbreviation.clone();
        self.spend(abbreviation.ordinals.len() + abbreviation.types.len())?;
        abbreviation.claims_before = self.program.claims.len() as u32;
        Ok(abbreviation)
    }

    /// Keeps the uses of a faulty definition from being reported too.
    pub(super) fn abandon_type(&mut self, group: &TypeGroup) {
        for member in &group.members {
            self.environment
                .types
                .push(Some(member.name), Global::Broken);
        }
    }
}
