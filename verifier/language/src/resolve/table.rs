//! Interning and substitution for types.

use rustc_hash::FxHashMap;

use super::{Resolved, Resolver};
use crate::{HoleId, Limit, Ordinal, OrdinalBase, Sort, Symbol, Type, TypeId, limits, with_stack};

/// A number of binders of each sort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Binders {
    pub types: u32,
    pub ordinals: u32,
}

impl Binders {
    pub fn of(self, sort: Sort) -> u32 {
        match sort {
            Sort::Type => self.types,
            Sort::Ordinal => self.ordinals,
        }
    }

    pub fn and_one(mut self, sort: Sort) -> Self {
        match sort {
            Sort::Type => self.types += 1,
            Sort::Ordinal => self.ordinals += 1,
        }
        self
    }

    /// These binders, and the one of `ty` if it has one.
    pub fn inside(self, ty: &Type) -> Self {
        match *ty {
            Type::Forall(sort, ..) | Type::Exists(sort, ..) => self.and_one(sort),
            Type::Recursive { .. } => self.and_one(Sort::Type),
            _ => self,
        }
    }
}

/// What is known of a type without walking it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facts {
    /// How many binders it takes to close it.
    free: Binders,
    size: u32,
    depth: u32,
    /// The greatest of its [`Type::Local`]s.
    pub last_local: Option<u32>,
    pub has_hole: bool,
    pub has_term: bool,
    /// It has an `ε` that mentions a variable bound outside that `ε`.
    pub has_open_witness: bool,
    /// The same type with each term replaced by the first that is equal to it.
    pub canonical: TypeId,
}

/// Replaces the first free variables of each sort, and renumbers the others.
#[derive(Default)]
pub(super) struct Substitution<'a> {
    pub types: &'a [TypeId],
    pub ordinals: &'a [Ordinal],
    /// Added to the variables that are not replaced.
    pub shift: Binders,
    /// Added to the number of every hole.
    pub hole_shift: u32,
}

pub(super) type Memo = FxHashMap<(TypeId, Binders), TypeId>;

pub(super) fn for_each_child(ty: &Type, mut visit: impl FnMut(TypeId)) {
    match *ty {
        Type::Arrow(domain, codomain) => [domain, codomain].into_iter().for_each(visit),
        Type::Product { ref fields, .. } | Type::Sum(ref fields) => {
            fields.iter().for_each(|&(_, field)| visit(field));
        }
        Type::Forall(.., body)
        | Type::Exists(.., body)
        | Type::Recursive { body, .. }
        | Type::Witness { of: body, .. } => visit(body),
        Type::Var(_) | Type::Projection { .. } | Type::Local(_) | Type::Hole(_) => {}
    }
}

pub(super) fn map_children(
    mut ty: Type,
    mut map: impl FnMut(TypeId) -> Resolved<TypeId>,
) -> Resolved<Type> {
    match &mut ty {
        Type::Arrow(domain, codomain) => (*domain, *codomain) = (map(*domain)?, map(*codomain)?),
        Type::Product { fields, .. } | Type::Sum(fields) => {
            for (_, field) in fields {
                *field = map(*field)?;
            }
        }
        Type::Forall(.., body)
        | Type::Exists(.., body)
        | Type::Recursive { body, .. }
        | Type::Witness { of: body, .. } => *body = map(*body)?,
        Type::Var(_) | Type::Projection { .. } | Type::Local(_) | Type::Hole(_) => {}
    }
    Ok(ty)
}

impl Resolver<'_> {
    pub(super) fn facts(&self, ty: TypeId) -> Facts {
        self.environment.facts[ty.0 as usize]
    }

    pub(super) fn intern(&mut self, ty: Type) -> Resolved<TypeId> {
        if let Some(known) = self.program.types.get_index_of(&ty) {
            return Ok(TypeId(known as u32));
        }
        let id = TypeId(self.program.types.len() as u32);
        let mut facts = self.facts_of(&ty, id);
        if facts.size > limits::TYPE_SIZE {
            return Err(Limit::TypeSize.at(self.place));
        }
        if facts.depth > limits::NESTING {
            return Err(Limit::TypeNesting.at(self.place));
        }
        if let Type::Recursive { .. } = ty {
            // Mutually recursive types repeat each other, and every pass keeps them shared.
            facts.size = 1;
        }
        let with_terms = facts.has_term.then(|| ty.clone());
        self.program.types.insert(ty);
        self.environment.facts.push(facts);
        if let Some(ty) = with_terms {
            let mut ty = map_children(ty, |child| Ok(self.facts(child).canonical))?;
            if let Type::Witness { subject, .. } | Type::Projection { subject, .. } = &mut ty {
                *subject = self.first_equal_term(*subject)?;
            }
            self.environment.facts[id.0 as usize].canonical = self.intern(ty)?;
        }
        Ok(id)
    }

    fn facts_of(&self, ty: &Type, id: TypeId) -> Facts {
        let mut facts = Facts {
            free: Binders::default(),
            size: 1,
            depth: 1,
            last_local: None,
            has_hole: matches!(ty, Type::Hole(_)),
            has_term: matches!(ty, Type::Witness { .. } | Type::Projection { .. }),
            has_open_witness: false,
            canonical: id,
        };
        let bound = Binders::default().inside(ty);
        for_each_child(ty, |child| {
            let child = self.facts(child);
            let free = &mut facts.free;
            free.types = free.types.max(child.free.types.saturating_sub(bound.types));
            let outer_ordinals = child.free.ordinals.saturating_sub(bound.ordinals);
            free.ordinals = free.ordinals.max(outer_ordinals);
            facts.size = facts.size.saturating_add(child.size);
            facts.depth = facts.depth.max(child.depth + 1);
            facts.last_local = facts.last_local.max(child.last_local);
            facts.has_hole |= child.has_hole;
            facts.has_term |= child.has_term;
            facts.has_open_witness |= child.has_open_witness;
        });
        match *ty {
            Type::Var(index) => facts.free.types = index + 1,
            Type::Local(local) => facts.last_local = Some(local.0),
            Type::Witness { .. } => facts.has_open_witness |= facts.free != Binders::default(),
            Type::Recursive { size, .. } => match size.base {
                OrdinalBase::Var(index) => facts.free.ordinals = facts.free.ordinals.max(index + 1),
                OrdinalBase::Hole(_) => facts.has_hole = true,
                OrdinalBase::Infinity | OrdinalBase::Local(_) => {}
            },
            _ => {}
        }
        facts
    }

    pub(super) fn substitute(&mut self, ty: TypeId, with: &Substitution) -> Resolved<TypeId> {
        self.substitute_under(ty, Binders::default(), with, &mut Memo::default())
    }

    /// `body[X := value]`, where `X` is the type variable 0.
    pub(super) fn instantiate(&mut self, body: TypeId, value: TypeId) -> Resolved<TypeId> {
        let with = Substitution {
            types: &[value],
            ..Substitution::default()
        };
        self.substitute(body, &with)
    }

    /// The same type, under more binders.
    pub(super) fn shift(&mut self, ty: TypeId, shift: Binders) -> Resolved<TypeId> {
        self.shift_with(ty, shift, &mut Memo::default())
    }

    /// Likewise, with what earlier shifts by as many binders have found.
    pub(super) fn shift_with(
        &mut self,
        ty: TypeId,
        shift: Binders,
        memo: &mut Memo,
    ) -> Resolved<TypeId> {
        if shift == Binders::default() {
            return Ok(ty);
        }
        let with = Substitution {
            shift,
            ..Substitution::default()
        };
        self.substitute_under(ty, Binders::default(), &with, memo)
    }

    fn substitute_under(
        &mut self,
        ty: TypeId,
        under: Binders,
        with: &Substitution,
        memo: &mut Memo,
    ) -> Resolved<TypeId> {
        self.spend(1)?;
        let Facts { free, has_hole, .. } = self.facts(ty);
        let renumbers_holes = has_hole && with.hole_shift > 0;
        if free.types <= under.types && free.ordinals <= under.ordinals && !renumbers_holes {
            return Ok(ty);
        }
        if let Some(&done) = memo.get(&(ty, under)) {
            return Ok(done);
        }
        let result = match self.program.ty(ty).clone() {
            Type::Var(index) => match with.types.get((index - under.types) as usize) {
                Some(&value) => self.shift(value, under)?,
                None => self.intern(Type::Var(
                    index - with.types.len() as u32 + with.shift.types,
                ))?,
            },
            Type::Hole(hole) => self.intern(Type::Hole(HoleId(hole.0 + with.hole_shift)))?,
            mut shape => {
                if let Type::Recursive { size, .. } = &mut shape {
                    *size = self.substitute_ordinal(*size, under.ordinals, with)?;
                }
                let inside = under.inside(&shape);
                let part = |child| self.substitute_under(child, inside, with, memo);
                let shape = with_stack(|| map_children(shape, part))?;
                self.intern(shape)?
            }
        };
        memo.insert((ty, under), result);
        Ok(result)
    }

    fn substitute_ordinal(
        &self,
        ordinal: Ordinal,
        under: u32,
        with: &Substitution,
    ) -> Resolved<Ordinal> {
        let Ordinal { base, mut offset } = ordinal;
        let base = match base {
            OrdinalBase::Var(index) if index >= under => {
                match with.ordinals.get((index - under) as usize) {
                    Some(value) => {
                        offset += value.offset;
                        match value.base {
                            OrdinalBase::Var(index) => OrdinalBase::Var(index + under),
                            closed => closed,
                        }
                    }
                    None => {
                        OrdinalBase::Var(index - with.ordinals.len() as u32 + with.shift.ordinals)
                    }
                }
            }
            OrdinalBase::Hole(hole) => OrdinalBase::Hole(HoleId(hole.0 + with.hole_shift)),
            other => other,
        };
        if offset > limits::ORDINAL_OFFSET {
            return Err(Limit::ExpandedOffset.at(self.place));
        }
        Ok(Ordinal { base, offset })
    }

    /// The variables that lead a type: those of its quantifiers, through unsized fixpoints.
    pub(super) fn leading_variables(&mut self, mut ty: TypeId) -> Resolved<Vec<Symbol>> {
        let mut names = Vec::new();
        loop {
            self.spend(1)?;
            ty = match *self.program.ty(ty) {
                Type::Forall(sort, name, body) | Type::Exists(sort, name, body) => {
                    names.extend((sort == Sort::Type).then_some(name));
                    body
                }
                Type::Recursive { size, body, .. } if size == Ordinal::INFINITY => body,
                _ => return Ok(names),
            };
        }
    }
}
