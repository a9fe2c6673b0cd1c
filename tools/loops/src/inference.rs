//! The type of a definition whose signature is missing, or has holes.
//!
//! It is inferred by unification, with recursive types and without subtyping. That merges more than
//! the prover does, which can only take inputs away: a variant keeps the constructors that all its
//! uses allow, and uses that disagree leave no input at all.

use std::collections::{BTreeMap, BTreeSet};

use subcert_language::{ClaimId, Fixpoint, Program, Sort, Term, TermId, Type as Written, TypeId};

use crate::budget::{Bounded, Fuel, Limit, with_stack};
use crate::terms::{declared_type, term_of};
use crate::types::{Provider, Shape, Type, Types};
use crate::values::{Label, MOST_DEPTH};

/// The type at which inputs are made for a `val` or an `eval`.
pub fn type_of(program: &Program, claim: ClaimId, types: &mut Types, fuel: &Fuel) -> Bounded<Type> {
    let mut inference = Inference {
        program,
        fuel,
        classes: Vec::new(),
        holes: 0,
        depth: 0,
    };
    if let Some(declared) = declared_type(program, claim)
        && inference.is_complete(declared)?
    {
        return types.instance(program, declared, Provider::Program, fuel);
    }
    let class = inference.definition(claim)?;
    // A conflict may have hidden what some use requires of an argument.
    match inference
        .classes
        .iter()
        .any(|entry| matches!(entry.form, Form::Conflict))
    {
        true => Ok(types.fresh_abstract()),
        false => inference.export(class, &mut Vec::new(), types),
    }
}

/// A set of types that have been unified.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Class(usize);

type Row = BTreeMap<Label, Class>;

#[derive(Clone)]
enum Form {
    Unknown,
    Merged(Class),
    Arrow(Class, Class),
    Record(Row),
    /// With the constructors that are allowed, unless all are.
    Variant(Row, Option<BTreeSet<Label>>),
    Conflict,
}

struct Entry {
    form: Form,
    /// What the declared types in the class are. A `μ` wins, as it has fewer values.
    fixpoint: Option<Fixpoint>,
}

struct Inference<'a> {
    program: &'a Program,
    fuel: &'a Fuel,
    classes: Vec<Entry>,
    /// How many holes have been read.
    holes: usize,
    depth: u32,
}

impl Inference<'_> {
    fn make(&mut self, form: Form) -> Class {
        let fixpoint = None;
        self.classes.push(Entry { form, fixpoint });
        Class(self.classes.len() - 1)
    }

    fn root(&self, mut class: Class) -> Class {
        while let Form::Merged(into) = self.classes[class.0].form {
            class = into;
        }
        class
    }

    fn deeper<T>(&mut self, level: impl FnOnce(&mut Self) -> Bounded<T>) -> Bounded<T> {
        self.fuel.burn(4)?;
        if self.depth > MOST_DEPTH / 2 {
            return Err(Limit::Size);
        }
        self.depth += 1;
        let result = with_stack(|| level(self));
        self.depth -= 1;
        result
    }

    fn unify(&mut self, left: Class, right: Class) -> Bounded<Class> {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.fuel.burn(4)?;
            let (left, right) = (self.root(left), self.root(right));
            let (kept, merged) = (left.min(right), left.max(right));
            if kept == merged {
                continue;
            }
            let other = std::mem::replace(&mut self.classes[merged.0].form, Form::Merged(kept));
            let fixpoint = self.classes[merged.0].fixpoint;
            let entry = &mut self.classes[kept.0];
            if entry.fixpoint != Some(Fixpoint::Mu) {
                entry.fixpoint = fixpoint.or(entry.fixpoint);
            }
            let own = std::mem::replace(&mut entry.form, Form::Unknown);
            entry.form = merge(own, other, &mut pending);
        }
        Ok(left)
    }

    fn is_complete(&mut self, declared: TypeId) -> Bounded<bool> {
        let before = self.holes;
        self.read(declared, Provider::Program, &mut Vec::new())?;
        Ok(self.holes == before)
    }

    /// A fresh instance of a definition's type.
    fn definition(&mut self, claim: ClaimId) -> Bounded<Class> {
        let before = self.holes;
        let declared = declared_type(self.program, claim);
        let declared = declared.map(|ty| self.annotation(ty)).transpose()?;
        match (declared, term_of(self.program, claim)) {
            (Some(declared), _) if self.holes == before => Ok(declared),
            (_, None) => Ok(self.make(Form::Conflict)),
            (_, Some(term)) => {
                let inferred = self.infer(term, &mut Vec::new())?;
                self.unify(inferred, declared.unwrap_or(inferred))
            }
        }
    }

    fn annotation(&mut self, ty: TypeId) -> Bounded<Class> {
        self.read(ty, Provider::Program, &mut Vec::new())
    }

    fn read(&mut self, ty: TypeId, provider: Provider, scope: &mut Vec<Class>) -> Bounded<Class> {
        self.deeper(|this| this.read_shape(ty, provider, scope))
    }

    fn read_shape(
        &mut self,
        ty: TypeId,
        provider: Provider,
        scope: &mut Vec<Class>,
    ) -> Bounded<Class> {
        let form = match *self.program.ty(ty) {
            Written::Var(index) => match scope.iter().nth_back(index as usize) {
                Some(&class) => return Ok(class),
                None => Form::Conflict,
            },
            Written::Arrow(domain, codomain) => Form::Arrow(
                self.read(domain, provider.other(), scope)?,
                self.read(codomain, provider, scope)?,
            ),
            Written::Product { ref fields, .. } | Written::Sum(ref fields) => {
                let mut row = Row::new();
                for &(label, part) in fields {
                    row.insert(label.into(), self.read(part, provider, scope)?);
                }
                let labels = row.keys().copied().collect();
                match self.program.ty(ty) {
                    Written::Sum(_) => Form::Variant(row, Some(labels)),
                    _ => Form::Record(row),
                }
            }
            Written::Forall(Sort::Ordinal, _, body) if provider == Provider::Program => {
                return self.read(body, provider, scope);
            }
            Written::Forall(Sort::Type, _, body) if provider == Provider::Program => {
                scope.push(self.make(Form::Unknown));
                let body = self.read(body, provider, scope);
                scope.pop();
                return body;
            }
            Written::Recursive { fixpoint, body, .. } => {
                let itself = self.make(Form::Unknown);
                self.classes[itself.0].fixpoint = Some(fixpoint);
                scope.push(itself);
                let body = self.read(body, provider, scope);
                scope.pop();
                return self.unify(itself, body?);
            }
            Written::Hole(_) | Written::Local(_) => {
                self.holes += 1;
                Form::Unknown
            }
            _ => Form::Conflict,
        };
        Ok(self.make(form))
    }

    fn infer(&mut self, term: TermId, scope: &mut Vec<Class>) -> Bounded<Class> {
        self.deeper(|this| this.infer_shape(term, scope))
    }

    fn infer_with(&mut self, bound: Class, body: TermId, scope: &mut Vec<Class>) -> Bounded<Class> {
        scope.push(bound);
        let body = self.infer(body, scope);
        scope.pop();
        body
    }

    fn require(&mut self, term: TermId, form: Form, scope: &mut Vec<Class>) -> Bounded<Class> {
        let (found, wanted) = (self.infer(term, scope)?, self.make(form));
        self.unify(found, wanted)
    }

    fn infer_shape(&mut self, term: TermId, scope: &mut Vec<Class>) -> Bounded<Class> {
        let unknown = self.make(Form::Unknown);
        let form = match *self.program.term(term) {
            Term::Var(index) => return Ok(scope[scope.len() - 1 - index as usize]),
            Term::Constant(claim) => return self.definition(claim),
            Term::SuchThat(ref such_that) => return self.infer(such_that.body, scope),
            Term::Ascribe(inner, ty) => {
                let (found, stated) = (self.infer(inner, scope)?, self.annotation(ty)?);
                return self.unify(found, stated);
            }
            Term::Fix { body, .. } => {
                let body = self.infer_with(unknown, body, scope)?;
                return self.unify(unknown, body);
            }
            Term::Lambda {
                annotation, body, ..
            } => {
                let domain = annotation.map(|ty| self.read(ty, Provider::Search, &mut Vec::new()));
                let domain = domain.transpose()?.unwrap_or(unknown);
                Form::Arrow(domain, self.infer_with(domain, body, scope)?)
            }
            Term::Apply(function, argument) => {
                let argument = self.infer(argument, scope)?;
                self.require(function, Form::Arrow(argument, unknown), scope)?;
                return Ok(unknown);
            }
            Term::Project(record, label) => {
                let row = Row::from([(label.into(), unknown)]);
                self.require(record, Form::Record(row), scope)?;
                return Ok(unknown);
            }
            Term::Record(ref fields) => {
                let field = |&(label, term)| Ok((Label::from(label), self.infer(term, scope)?));
                Form::Record(fields.iter().map(field).collect::<Bounded<_>>()?)
            }
            Term::Construct(label, payload) => Form::Variant(
                Row::from([(label.into(), self.infer(payload, scope)?)]),
                None,
            ),
            Term::Numeral(ref numeral) => {
                let unit = self.make(Form::Record(Row::new()));
                let row = [
                    (numeral.zero.into(), unit),
                    (numeral.successor.into(), unknown),
                ];
                self.classes[unknown.0].form = Form::Variant(Row::from(row), None);
                return Ok(unknown);
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let mut row = Row::new();
                for &(label, branch) in branches {
                    let payload = self.make(Form::Unknown);
                    self.require(branch, Form::Arrow(payload, unknown), scope)?;
                    row.insert(label.into(), payload);
                }
                let allowed = default.is_none().then(|| row.keys().copied().collect());
                let whole = self.require(scrutinee, Form::Variant(row, allowed), scope)?;
                if let Some(default) = default {
                    self.require(default, Form::Arrow(whole, unknown), scope)?;
                }
                return Ok(unknown);
            }
            Term::Print(_) => Form::Record(Row::new()),
            Term::Abort => Form::Unknown,
        };
        Ok(self.make(form))
    }

    /// The classes that a class holds, however deep, but not by way of those that are `open`.
    fn inside(&self, class: Class, open: &[Class]) -> Bounded<BTreeSet<Class>> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![class]);
        while let Some(class) = pending.pop() {
            self.fuel.burn(4)?;
            let parts = match &self.classes[class.0].form {
                &Form::Arrow(domain, codomain) => vec![domain, codomain],
                Form::Record(row) | Form::Variant(row, _) => row.values().copied().collect(),
                _ => Vec::new(),
            };
            let parts = parts.into_iter().map(|part| self.root(part));
            pending.extend(parts.filter(|part| !open.contains(part) && found.insert(*part)));
        }
        Ok(found)
    }

    /// A cycle is coinductive only if that is declared, and no part of it is declared inductive.
    fn fixpoint_of(&self, class: Class, inside: &BTreeSet<Class>) -> Bounded<Fixpoint> {
        for &part in inside {
            if self.classes[part.0].fixpoint == Some(Fixpoint::Mu)
                && self.inside(part, &[])?.contains(&class)
            {
                return Ok(Fixpoint::Mu);
            }
        }
        Ok(self.classes[class.0].fixpoint.unwrap_or(Fixpoint::Mu))
    }

    /// A class as a type. `open` has the recursive ones around it.
    fn export(&mut self, class: Class, open: &mut Vec<Class>, types: &mut Types) -> Bounded<Type> {
        let class = self.root(class);
        if let Some(index) = open.iter().rev().position(|&outer| outer == class) {
            return Ok(types.make(Shape::Bound(index as u32)));
        }
        let inside = self.inside(class, open)?;
        if !inside.contains(&class) {
            return self.deeper(|this| this.export_form(class, open, types));
        }
        open.push(class);
        let body = self.deeper(|this| this.export_form(class, open, types))?;
        open.pop();
        Ok(types.make(Shape::Recursive(self.fixpoint_of(class, &inside)?, body)))
    }

    fn export_form(
        &mut self,
        class: Class,
        open: &mut Vec<Class>,
        types: &mut Types,
    ) -> Bounded<Type> {
        let form = self.classes[class.0].form.clone();
        let mut entry = |(label, part)| Ok((label, self.export(part, open, types)?));
        let shape = match form {
            Form::Unknown => return Ok(types.nat),
            Form::Conflict | Form::Merged(_) => return Ok(types.fresh_abstract()),
            Form::Record(row) => Shape::Record {
                fields: row.into_iter().map(&mut entry).collect::<Bounded<_>>()?,
                extensible: false,
            },
            Form::Variant(mut row, allowed) => {
                row.retain(|label, _| allowed.as_ref().is_none_or(|it| it.contains(label)));
                Shape::Variant(row.into_iter().map(&mut entry).collect::<Bounded<_>>()?)
            }
            Form::Arrow(domain, codomain) => Shape::Arrow(
                self.export(domain, open, types)?,
                self.export(codomain, open, types)?,
            ),
        };
        Ok(types.make(shape))
    }
}

/// The form of two classes together. Their parts that must be unified go to `pending`.
fn merge(left: Form, right: Form, pending: &mut Vec<(Class, Class)>) -> Form {
    let mut join = |mut left: Row, right: Row| {
        for (label, part) in right {
            pending.push((*left.entry(label).or_insert(part), part));
        }
        left
    };
    match (left, right) {
        (Form::Unknown, form) | (form, Form::Unknown) => form,
        (Form::Record(left), Form::Record(right)) => Form::Record(join(left, right)),
        (Form::Variant(left, allowed), Form::Variant(right, also_allowed)) => {
            let allowed = match (allowed, also_allowed) {
                (Some(left), Some(right)) => Some(&left & &right),
                (left, right) => left.or(right),
            };
            Form::Variant(join(left, right), allowed)
        }
        (Form::Arrow(domain, codomain), Form::Arrow(other_domain, other_codomain)) => {
            pending.extend([(domain, other_domain), (codomain, other_codomain)]);
            Form::Arrow(domain, codomain)
        }
        _ => Form::Conflict,
    }
}
