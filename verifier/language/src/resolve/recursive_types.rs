//! `type rec` and `type corec`, solved by elimination in order.
//!
//! ```text
//! type rec T = F(T, U) and U = G(T, U)
//!
//! T = μT.F(T, μU.G(T, U))        the last member is eliminated first
//! U = μU.G(T, U)                 with the finished T inside
//! ```
//!
//! Unfolding any member thus gives components that are again exactly the members. Until it is
//! replaced, member `i` is the [`Type::Local`] `i`. The members share their parameters by position.

use rustc_hash::FxHashMap;

use super::table::{Binders, Memo, map_children};
use super::types::Variable;
use super::{Resolved, Resolver};
use crate::tree::{Name, RawBase, RawOrdinal, RawType, RawTypeId, TypeDefinition};
use crate::{Fault, Fixpoint, Limit, LocalId, Ordinal, Sort, Type, TypeId, limits, with_stack};

/// The binder of the member being eliminated.
const OWN_BINDER: Binders = Binders {
    types: 1,
    ordinals: 0,
};

/// A group being solved.
struct Equations {
    /// By member: its right side, then its fixpoint in terms of earlier members, then its solution.
    types: Vec<TypeId>,
    has_parameters: bool,
    /// The work done on the whole source at which to give up.
    ceiling: usize,
    memo: Memo,
    /// By the number of binders crossed.
    shifts: FxHashMap<Binders, Memo>,
}

/// What becomes of the members that a type mentions.
#[derive(Clone, Copy)]
enum Pass {
    /// This one becomes a bound variable, later ones are written out, and earlier ones stay.
    Eliminate(u32),
    /// All are solved, and are written out.
    SubstituteBack,
}

impl Resolver<'_> {
    /// The type of each member.
    pub(super) fn recursive_types(
        &mut self,
        fixpoint: Fixpoint,
        members: &[TypeDefinition],
    ) -> Resolved<Vec<TypeId>> {
        for member in members {
            let variable = Variable::Member(LocalId(self.locals), arity(member));
            self.environment
                .type_variables
                .push(Some(member.name), variable);
            self.locals += 1;
        }
        let sides = members.iter().map(|member| self.definition_body(member));
        let mut group = Equations {
            types: sides.collect::<Resolved<_>>()?,
            has_parameters: members.iter().any(|it| arity(it) != Binders::default()),
            ceiling: self.environment.work + limits::TYPE_GROUP_WORK,
            memo: Memo::default(),
            shifts: FxHashMap::default(),
        };
        for (index, member) in members.iter().enumerate().rev() {
            let side = self.shift(group.types[index], OWN_BINDER)?;
            let pass = Pass::Eliminate(index as u32);
            let body = self.replace(side, OWN_BINDER, pass, &mut group)?;
            group.types[index] = self.intern(Type::Recursive {
                fixpoint,
                size: Ordinal::INFINITY,
                name: member.name,
                body,
            })?;
            group.memo = Memo::default();
        }
        for index in 0..members.len() {
            let (ty, pass) = (group.types[index], Pass::SubstituteBack);
            group.types[index] = self.replace(ty, Binders::default(), pass, &mut group)?;
        }
        Ok(group.types)
    }

    /// Carries out a pass on a type that lies `under` binders.
    fn replace(
        &mut self,
        ty: TypeId,
        mut under: Binders,
        pass: Pass,
        group: &mut Equations,
    ) -> Resolved<TypeId> {
        self.spend(1)?;
        let first = match pass {
            Pass::Eliminate(member) => member,
            Pass::SubstituteBack => {
                // A closed solution is the same at every depth, which keeps a ring linear.
                if !group.has_parameters {
                    under = Binders::default();
                }
                0
            }
        };
        if self.facts(ty).last_local < Some(first) {
            return Ok(ty);
        }
        if let Some(&done) = group.memo.get(&(ty, under)) {
            return Ok(done);
        }
        if self.environment.work > group.ceiling {
            return Err(Limit::TypeGroupWork.at(self.site.span));
        }
        let result = with_stack(|| match (self.program.ty(ty).clone(), pass) {
            (Type::Local(member), Pass::Eliminate(own)) if member.0 == own => {
                self.intern(Type::Var(under.types - 1))
            }
            (Type::Local(member), _) => {
                let memo = group.shifts.entry(under).or_default();
                let value = self.shift_with(group.types[member.0 as usize], under, memo)?;
                self.replace(value, under, pass, group)
            }
            (shape, _) => {
                let inside = under.inside(&shape);
                let shape = map_children(shape, |child| self.replace(child, inside, pass, group))?;
                self.intern(shape)
            }
        })?;
        group.memo.insert((ty, under), result);
        Ok(result)
    }

    /// Requires that a member is given the first parameters of the type being defined, in order.
    pub(super) fn check_recursive_use(
        &self,
        name: Name,
        wanted: Binders,
        ordinals: &[RawOrdinal],
        types: &[RawTypeId],
    ) -> Resolved<()> {
        if self.out_of_reach.is_some() {
            return Err(Fault::DefinedAroundWitness(name.name).at(name.span));
        }
        let is_parameter = |sort: Sort, position: u32, name: Name| {
            let variable = self.environment.type_variables.get(name.name);
            matches!(variable, Some(Variable::Bound(level)) if level + position + 1 == self.parameters.of(sort))
        };
        let same_ordinals = (0..).zip(ordinals).all(|(position, ordinal)| {
            matches!(ordinal.base, RawBase::Named(name) if is_parameter(Sort::Ordinal, position, name))
                && ordinal.offset == 0
        });
        let is_bare_parameter = |(position, &ty)| match &self.tree.ty(ty).0 {
            RawType::Named(name, ordinals, types) if ordinals.is_empty() && types.is_empty() => {
                is_parameter(Sort::Type, position, *name)
            }
            _ => false,
        };
        let same_types = (0..).zip(types).all(is_bare_parameter);
        let wanted = (wanted.ordinals as usize, wanted.types as usize);
        self.check_arity(name, wanted, (ordinals.len(), types.len()))?;
        if same_ordinals && same_types {
            return Ok(());
        }
        Err(Fault::Irregular(name.name).at(self.place))
    }
}

fn arity(member: &TypeDefinition) -> Binders {
    Binders {
        types: member.parameters.types.len() as u32,
        ordinals: member.parameters.ordinals.len() as u32,
    }
}
