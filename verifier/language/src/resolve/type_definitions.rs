//! Definitions of types.

use rustc_hash::FxHashSet;

use super::table::{Binders, map_children};
use super::types::Role;
use super::{Definition, Global, Item, Meaning, Resolved, Resolver};
use crate::tree::{TypeDefinition, TypeGroup};
use crate::{Abbreviation, Program, Sort, Symbol, Type, TypeId};

impl Resolver<'_> {
    pub(super) fn define_type(&mut self, group: &TypeGroup) -> Resolved<()> {
        let meaning = self.meaning(|this| this.new_definitions(group).map(Meaning::Type))?;
        let Meaning::Type(first) = meaning else {
            return Ok(());
        };
        for (index, member) in (first..).zip(&group.members) {
            match self.environment.modules.current() {
                None => self.list_abbreviation(index, member.name)?,
                Some(_) => self.environment.modules.items.push(Item::Type(index)),
            }
            let body = self.environment.definitions[index].abbreviation.body;
            let cases = constructors(self.program, body);
            for &(constructor, _) in cases {
                self.environment.constructors.push(Some(constructor), index);
            }
            self.spend(cases.len() / 16)?;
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
        self.link_types(first, &bodies)?;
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
                group: first..first + group.members.len(),
                module: self.environment.modules.current(),
            });
        }
        Ok(first)
    }

    /// The right side, in which the free variable `i` of each sort is parameter `i`.
    pub(super) fn definition_body(&mut self, raw: &TypeDefinition) -> Resolved<TypeId> {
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

    /// Adds a definition to the program under a name, unless only its uses complete it.
    pub(super) fn list_abbreviation(&mut self, index: usize, name: Symbol) -> Resolved<()> {
        let mut abbreviation = self.abbreviation(index)?;
        abbreviation.name = name;
        let facts = self.facts(abbreviation.body);
        if !facts.has_hole && !facts.has_open_witness {
            self.program.abbreviations.push(abbreviation);
            self.environment.links.listed.push(Some(name), index);
        }
        Ok(())
    }

    /// Whether two definitions differ at most in the names of their parameters and fixpoints.
    pub(super) fn same_definition(&mut self, left: usize, right: usize) -> Resolved<bool> {
        let [left, right] = [left, right].map(|index| {
            let it = &self.environment.definitions[index].abbreviation;
            let arity = (it.ordinals.len(), it.types.len());
            (arity, it.name, self.facts(it.body).canonical)
        });
        let (mut pending, mut seen) = (vec![(left.2, right.2)], FxHashSet::default());
        while let Some((one, other)) = pending.pop() {
            if one == other || !seen.insert((one, other)) {
                continue;
            }
            self.spend(1)?;
            let [(one, parts), (other, others)] = [one, other].map(|ty| {
                let (mut head, mut parts) = (self.program.ty(ty).clone(), Vec::new());
                if let Type::Recursive { name, .. } = &mut head {
                    *name = left.1;
                }
                let take = |part| {
                    parts.push(part);
                    Ok(left.2)
                };
                (map_children(head, take), parts)
            });
            if one? != other? {
                return Ok(false);
            }
            pending.extend(parts.into_iter().zip(others));
        }
        Ok(left.0 == right.0)
    }
}

/// Those of a variant, recursive or not.
fn constructors(program: &Program, mut ty: TypeId) -> &[(Symbol, TypeId)] {
    if let Type::Recursive { body, .. } = *program.ty(ty) {
        ty = body;
    }
    match program.ty(ty) {
        Type::Sum(cases) => cases,
        _ => &[],
    }
}
