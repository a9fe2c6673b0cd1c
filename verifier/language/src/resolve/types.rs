//! Names in types: variables, abbreviations, `with`, `x.X` and `ε`.

use super::modules::Export;
use super::table::{Binders, Substitution};
use super::{Global, Resolved, Resolver, Use};
use crate::error::Unsizable;
use crate::tree::{
    Name, Namespace, Quantifier, RawBase, RawOrdinal, RawTermId, RawType, RawTypeId,
};
use crate::{
    ClaimKind, Fault, HoleId, LocalId, Ordinal, OrdinalBase, Sort, Symbol, Term, Type, TypeId,
};

/// What a type or ordinal variable stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Variable {
    /// Bound after this many binders of its sort.
    Bound(u32),
    Local(LocalId),
    /// A member of the `type rec` being defined, with how many parameters it has.
    Member(LocalId, Binders),
}

/// Where a type is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It says what is claimed, so it must not depend on the prover.
    Statement,
    /// It only guides the prover.
    Annotation,
}

impl Resolver<'_> {
    /// A type that is not part of another.
    pub(super) fn whole_type(&mut self, raw: RawTypeId, role: Role) -> Resolved<TypeId> {
        let ty = self.ty(raw, role)?;
        if self.facts(ty).has_open_witness {
            return Err(Fault::OpenWitness.at(self.tree.ty(raw).1));
        }
        Ok(ty)
    }

    pub(super) fn bind(&mut self, sort: Sort, name: Symbol) {
        let level = Variable::Bound(self.binders.of(sort));
        self.environment.type_variables.push(Some(name), level);
        self.binders = self.binders.and_one(sort);
    }

    fn under(&mut self, sort: Sort, name: Symbol, body: RawTypeId, role: Role) -> Resolved<TypeId> {
        let outside = self.binders;
        self.bind(sort, name);
        let body = self.ty(body, role)?;
        self.environment.type_variables.pop();
        self.binders = outside;
        Ok(body)
    }

    pub(super) fn ty(&mut self, raw: RawTypeId, role: Role) -> Resolved<TypeId> {
        self.descend(self.tree.ty(raw).1, |this| this.type_shape(raw, role))
    }

    fn type_shape(&mut self, raw: RawTypeId, role: Role) -> Resolved<TypeId> {
        let shape = match self.tree.ty(raw).0 {
            RawType::Named(name, ref ordinals, ref types) => {
                return self.named_type(name, ordinals, types, role);
            }
            RawType::Sized(name, size, ty) => self.sized(name, size, ty, role)?,
            RawType::Arrow(domain, codomain) => {
                Type::Arrow(self.ty(domain, role)?, self.ty(codomain, role)?)
            }
            RawType::Product(ref fields, extensible) => Type::Product {
                fields: self.labelled(fields, |this, field| this.ty(field, role))?,
                extensible,
            },
            RawType::Sum(ref cases) => {
                Type::Sum(self.labelled(cases, |this, payload| this.ty(payload, role))?)
            }
            RawType::Quantified(quantifier, sort, name, body) => {
                quantify(quantifier, sort, name, self.under(sort, name, body, role)?)
            }
            RawType::Recursive(fixpoint, size, name, body) => Type::Recursive {
                fixpoint,
                size: self.ordinal(size)?,
                name,
                body: self.under(Sort::Type, name, body, role)?,
            },
            RawType::With(ty, name, value) => {
                let (ty, value) = (self.ty(ty, role)?, self.ty(value, role)?);
                return self.with_clause(ty, name, value);
            }
            RawType::Dot(subject, name) => return self.dot(subject, name, role),
            RawType::Epsilon(subject, of) => self.epsilon(subject, of, role)?,
            RawType::Hole => Type::Hole(HoleId(self.fresh_holes(1)?)),
        };
        self.intern(shape)
    }

    /// The first of `count` new holes.
    fn fresh_holes(&mut self, count: u32) -> Resolved<u32> {
        self.spend(count as usize)?;
        self.holes += count;
        Ok(self.holes - count)
    }

    /// The de Bruijn index of a bound variable.
    fn index(&self, sort: Sort, level: u32, name: Name) -> Resolved<u32> {
        if matches!(self.out_of_reach, Some(around) if level < around.of(sort)) {
            return Err(Fault::BoundAroundWitness(name.name).at(name.span));
        }
        Ok(self.binders.of(sort) - 1 - level)
    }

    fn ordinal(&mut self, raw: RawOrdinal) -> Resolved<Ordinal> {
        let base = match raw.base {
            RawBase::Infinity => OrdinalBase::Infinity,
            RawBase::Hole => OrdinalBase::Hole(HoleId(self.fresh_holes(1)?)),
            RawBase::Named(name) => match self.environment.type_variables.get(name.name) {
                Some(Variable::Bound(level)) => {
                    OrdinalBase::Var(self.index(Sort::Ordinal, level, name)?)
                }
                Some(Variable::Local(local)) => OrdinalBase::Local(local),
                Some(Variable::Member(..)) | None => {
                    return Err(Fault::UnknownOrdinal(name.name).at(name.span));
                }
            },
        };
        let offset = raw.offset;
        Ok(Ordinal { base, offset })
    }

    fn named_type(
        &mut self,
        name: Name,
        ordinals: &[RawOrdinal],
        types: &[RawTypeId],
        role: Role,
    ) -> Resolved<TypeId> {
        let name = self.in_opened(name, Namespace::Type)?;
        let given = (ordinals.len(), types.len());
        if let Some(variable) = self.environment.type_variables.get(name.name) {
            let ty = match variable {
                Variable::Bound(level) => Type::Var(self.index(Sort::Type, level, name)?),
                Variable::Local(local) => Type::Local(local),
                Variable::Member(member, arity) => {
                    self.check_recursive_use(name, arity, ordinals, types)?;
                    return self.intern(Type::Local(member));
                }
            };
            self.check_arity(name, (0, 0), given)?;
            return self.intern(ty);
        }
        let index = self.definition(name, role)?;
        let definition = &self.environment.definitions[index];
        let (abbreviation, holes) = (&definition.abbreviation, definition.holes);
        let body = abbreviation.body;
        let wanted = (abbreviation.ordinals.len(), abbreviation.types.len());
        self.check_arity(name, wanted, given)?;
        if given == (0, 0) && holes == 0 {
            return Ok(body);
        }

        let ordinals = ordinals.iter().map(|&ordinal| self.ordinal(ordinal));
        let ordinals = ordinals.collect::<Resolved<Vec<_>>>()?;
        let types = types.iter().map(|&ty| self.ty(ty, role));
        let types = types.collect::<Resolved<Vec<_>>>()?;
        let hole_shift = if holes > 0 { self.holes } else { 0 };
        self.fresh_holes(holes)?;
        let key = (body, ordinals, types, hole_shift);
        if let Some(&instance) = self.environment.instances.get(&key) {
            return Ok(instance);
        }
        let with = Substitution {
            ordinals: &key.1,
            types: &key.2,
            shift: Binders::default(),
            hole_shift,
        };
        let instance = self.substitute(body, &with)?;
        self.environment.instances.insert(key, instance);
        Ok(instance)
    }

    /// `name[size](…)`, where `ty` is `name(…)`.
    fn sized(&mut self, name: Name, size: RawOrdinal, ty: RawTypeId, role: Role) -> Resolved<Type> {
        let (size, ty) = (self.ordinal(size)?, self.ty(ty, role)?);
        let mut shape = self.program.ty(ty).clone();
        let reason = match (&mut shape, self.environment.type_variables.get(name.name)) {
            (_, Some(Variable::Member(..))) => Unsizable::RecursiveUse,
            (Type::Recursive { size: old, .. }, _) if *old == Ordinal::INFINITY => {
                *old = size;
                return Ok(shape);
            }
            (Type::Recursive { .. }, _) => Unsizable::Sized,
            _ => Unsizable::NoFixpoint,
        };
        Err(Fault::Unsizable(name.name, reason).at(self.place))
    }

    /// The position among the environment's definitions of the one that a name refers to.
    pub(super) fn definition(&mut self, name: Name, role: Role) -> Resolved<usize> {
        let index = match self.environment.types.get(name.name) {
            Some(Global::Defined(index)) => {
                self.uses.push(Use::Type(name.name, index));
                index
            }
            Some(Global::Withheld) => return Err(Fault::Withheld.at(name.span)),
            None => match self.imported(name)? {
                Some(Export::Type(index)) => index,
                _ => return Err(Fault::UnknownType(name.name, role).at(name.span)),
            },
        };
        self.named_types.push(index);
        self.environment.type_uses.push(name.span);
        Ok(index)
    }

    pub(super) fn check_arity(
        &self,
        name: Name,
        wanted: (usize, usize),
        given: (usize, usize),
    ) -> Resolved<()> {
        if wanted == given {
            return Ok(());
        }
        Err(Fault::Arity(name.name, wanted, given).at(self.place))
    }

    /// `ty with name = value` instantiates the leading quantifier on `name`, keeping those before
    /// it and unfolding the fixpoints on the way.
    fn with_clause(&mut self, mut ty: TypeId, name: Name, value: TypeId) -> Resolved<TypeId> {
        let leading = self.leading_variables(ty)?;
        let mut kept = Vec::new();
        let mut passed = Binders::default();
        let body = loop {
            let (quantifier, sort, bound, body) = match *self.program.ty(ty) {
                _ if kept.is_empty() && !leading.contains(&name.name) => {
                    return Err(Fault::NoSuchVariable(None, name.name, leading).at(name.span));
                }
                Type::Forall(sort, bound, body) => (Quantifier::Forall, sort, bound, body),
                Type::Exists(sort, bound, body) => (Quantifier::Exists, sort, bound, body),
                Type::Recursive { body, .. } => {
                    self.spend(leading.len())?;
                    ty = self.instantiate(body, ty)?;
                    continue;
                }
                _ => return Err(Fault::NoSuchVariable(None, name.name, leading).at(name.span)),
            };
            if bound == name.name {
                break body;
            }
            kept.push((quantifier, sort, bound));
            passed = passed.and_one(sort);
            ty = body;
        };
        let value = self.shift(value, passed)?;
        let inner = self.instantiate(body, value)?;
        let keep =
            |body, (quantifier, sort, name)| self.intern(quantify(quantifier, sort, name, body));
        kept.into_iter().try_rfold(inner, keep)
    }

    /// `subject.name` is the witness of an existential quantifier that leads the subject's type.
    fn dot(&mut self, subject: Name, name: Name, role: Role) -> Resolved<TypeId> {
        let term = self.variable(subject)?;
        let declared = match term {
            Term::Constant(claim) => match self.program.claim(claim).kind {
                ClaimKind::Val { ty, .. } => ty.filter(|&ty| !self.facts(ty).has_hole),
                _ => None,
            },
            _ => None,
        };
        let term = self.add_term(term, subject.span);
        let Some(mut ty) = declared else {
            if role == Role::Annotation {
                let (subject, name) = (term, name.name);
                return self.intern(Type::Projection { subject, name });
            }
            return Err(Fault::Undeclared(subject.name).at(self.place));
        };
        let (term, mut passed) = (self.first_equal_term(term)?, Vec::new());
        while let Type::Exists(Sort::Type, bound, body) = *self.program.ty(ty) {
            let (subject, of) = (term, ty);
            let witness = self.intern(Type::Witness { subject, of })?;
            if bound == name.name {
                return Ok(witness);
            }
            passed.push(bound);
            ty = self.instantiate(body, witness)?;
        }
        Err(Fault::NoSuchVariable(Some(subject.name), name.name, passed).at(name.span))
    }

    fn epsilon(&mut self, subject: RawTermId, of: RawTypeId, role: Role) -> Resolved<Type> {
        // Substitution does not enter terms, so their annotations must be closed.
        let reach = self.out_of_reach.replace(self.binders);
        let subject = self.term(subject)?;
        self.out_of_reach = reach;
        let of = self.ty(of, role)?;
        Ok(Type::Witness { subject, of })
    }
}

fn quantify(quantifier: Quantifier, sort: Sort, name: Symbol, body: TypeId) -> Type {
    match quantifier {
        Quantifier::Forall => Type::Forall(sort, name, body),
        Quantifier::Exists => Type::Exists(sort, name, body),
    }
}
