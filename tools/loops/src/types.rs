//! The types that inputs are made for: one instance of a program's type, with no quantifier or size.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_language::{Fixpoint, OrdinalBase, Program, Sort, Symbol, Type as Written, TypeId};

use crate::budget::{Bounded, Fuel, Limit, with_stack};
use crate::values::{Label, MOST_DEPTH, Value, Values};

/// Equal types have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(u32);

/// Sorted by label.
pub type Row = Vec<(Label, Type)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Arrow(Type, Type),
    Record {
        fields: Row,
        extensible: bool,
    },
    Variant(Row),
    Recursive(Fixpoint, Type),
    /// A de Bruijn index, counting [`Shape::Recursive`].
    Bound(u32),
    /// Nothing is known of it: no value of it can be made, and none can be used.
    Abstract(u32),
    /// Inside the input `fix s → v`, the places where `s` stands.
    Only(Value),
}

/// Who provides the value that a type describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Provider {
    Program,
    Search,
}

impl Provider {
    pub fn other(self) -> Self {
        match self {
            Self::Program => Self::Search,
            Self::Search => Self::Program,
        }
    }
}

pub struct Types {
    shapes: IndexSet<Shape, FxBuildHasher>,
    unfoldings: FxHashMap<Type, Type>,
    /// The type of numerals, which stands for each type that the search may choose.
    pub nat: Type,
}

impl Types {
    pub fn new(values: &Values) -> Self {
        let mut types = Self {
            shapes: IndexSet::default(),
            unfoldings: FxHashMap::default(),
            nat: Type(0),
        };
        let unit = types.make(Shape::Record {
            fields: Row::new(),
            extensible: false,
        });
        let itself = types.make(Shape::Bound(0));
        let layer = vec![(values.zero, unit), (values.successor, itself)];
        let layer = types.make(Shape::Variant(layer));
        types.nat = types.make(Shape::Recursive(Fixpoint::Mu, layer));
        types
    }

    pub fn shape(&self, ty: Type) -> &Shape {
        &self.shapes[ty.0 as usize]
    }

    pub fn make(&mut self, mut shape: Shape) -> Type {
        if let Shape::Record { fields: row, .. } | Shape::Variant(row) = &mut shape {
            row.sort_unstable_by_key(|entry| entry.0);
        }
        Type(self.shapes.insert_full(shape).0 as u32)
    }

    pub fn fresh_abstract(&mut self) -> Type {
        self.make(Shape::Abstract(self.shapes.len() as u32))
    }

    /// An instance of a closed type. The search chooses numbers and `∞` wherever it has the choice.
    pub fn instance(
        &mut self,
        program: &Program,
        ty: TypeId,
        provider: Provider,
        fuel: &Fuel,
    ) -> Bounded<Type> {
        let mut reader = Reader {
            program,
            types: self,
            variables: Vec::new(),
            is_infinite: Vec::new(),
            fixpoints: 0,
            depth: 0,
        };
        reader.read(ty, provider, fuel)
    }

    /// The body of a recursive type, with the type itself for its variable.
    pub fn unfold(&mut self, ty: Type, fuel: &Fuel) -> Bounded<Type> {
        if let Some(&unfolded) = self.unfoldings.get(&ty) {
            return Ok(unfolded);
        }
        let Shape::Recursive(_, body) = *self.shape(ty) else {
            return Ok(ty);
        };
        let unfolded = self.substitute(body, 0, ty, fuel)?;
        self.unfoldings.insert(ty, unfolded);
        Ok(unfolded)
    }

    /// Puts a closed type for a variable.
    pub fn substitute(&mut self, ty: Type, index: u32, new: Type, fuel: &Fuel) -> Bounded<Type> {
        fuel.burn(4)?;
        let mut shape = self.shape(ty).clone();
        let mut visit = |part: &mut Type, index: u32| {
            *part = with_stack(|| self.substitute(*part, index, new, fuel))?;
            Ok(())
        };
        match &mut shape {
            Shape::Bound(bound) if *bound == index => return Ok(new),
            Shape::Bound(_) | Shape::Abstract(_) | Shape::Only(_) => return Ok(ty),
            Shape::Arrow(domain, codomain) => {
                visit(domain, index).and_then(|()| visit(codomain, index))?
            }
            Shape::Record { fields: row, .. } | Shape::Variant(row) => {
                (row.iter_mut()).try_for_each(|entry| visit(&mut entry.1, index))?
            }
            Shape::Recursive(_, body) => visit(body, index + 1)?,
        }
        Ok(self.make(shape))
    }
}

#[derive(Clone, Copy)]
enum Variable {
    Quantified(Type),
    /// That of a fixpoint, which has so many others around it.
    Recursive(u32),
}

struct Reader<'a> {
    program: &'a Program,
    types: &'a mut Types,
    /// The type variables in scope, outermost first.
    variables: Vec<Variable>,
    /// The same for ordinals: whether each is the search's to choose.
    is_infinite: Vec<bool>,
    fixpoints: u32,
    depth: u32,
}

impl Reader<'_> {
    fn read(&mut self, ty: TypeId, provider: Provider, fuel: &Fuel) -> Bounded<Type> {
        fuel.burn(4)?;
        if self.depth > MOST_DEPTH / 4 {
            return Err(Limit::Size);
        }
        self.depth += 1;
        let ty = with_stack(|| self.read_shape(ty, provider, fuel));
        self.depth -= 1;
        ty
    }

    fn read_shape(&mut self, ty: TypeId, provider: Provider, fuel: &Fuel) -> Bounded<Type> {
        let shape = match *self.program.ty(ty) {
            Written::Var(index) => match self.variables.iter().nth_back(index as usize) {
                Some(&Variable::Quantified(ty)) => return Ok(ty),
                Some(&Variable::Recursive(level)) => Shape::Bound(self.fixpoints - 1 - level),
                None => return Ok(self.types.fresh_abstract()),
            },
            Written::Arrow(domain, codomain) => Shape::Arrow(
                self.read(domain, provider.other(), fuel)?,
                self.read(codomain, provider, fuel)?,
            ),
            Written::Product {
                ref fields,
                extensible,
            } => Shape::Record {
                fields: self.row(fields, provider, fuel)?,
                extensible,
            },
            Written::Sum(ref row) => Shape::Variant(self.row(row, provider, fuel)?),
            Written::Forall(sort, _, body) => {
                return self.quantified(sort, provider.other(), body, provider, fuel);
            }
            Written::Exists(sort, _, body) => {
                return self.quantified(sort, provider, body, provider, fuel);
            }
            Written::Recursive {
                fixpoint,
                size,
                body,
                ..
            } if self.is_infinite(size.base) => {
                self.variables.push(Variable::Recursive(self.fixpoints));
                self.fixpoints += 1;
                let body = self.read(body, provider, fuel)?;
                self.fixpoints -= 1;
                self.variables.pop();
                // `fix s → s` would pass for a value of `νX.X`, and loop by itself.
                if let Shape::Bound(_) = self.types.shape(body) {
                    return Ok(self.types.fresh_abstract());
                }
                Shape::Recursive(fixpoint, body)
            }
            _ => return Ok(self.types.fresh_abstract()),
        };
        Ok(self.types.make(shape))
    }

    fn is_infinite(&self, size: OrdinalBase) -> bool {
        match size {
            OrdinalBase::Infinity => true,
            OrdinalBase::Var(index) => {
                self.is_infinite.iter().nth_back(index as usize) == Some(&true)
            }
            OrdinalBase::Local(_) | OrdinalBase::Hole(_) => false,
        }
    }

    fn row(&mut self, row: &[(Symbol, TypeId)], provider: Provider, fuel: &Fuel) -> Bounded<Row> {
        let entry = |&(label, ty): &(Symbol, _)| Ok((label.into(), self.read(ty, provider, fuel)?));
        row.iter().map(entry).collect()
    }

    fn quantified(
        &mut self,
        sort: Sort,
        chooser: Provider,
        body: TypeId,
        provider: Provider,
        fuel: &Fuel,
    ) -> Bounded<Type> {
        let scope = (self.variables.len(), self.is_infinite.len());
        match (sort, chooser) {
            (Sort::Ordinal, _) => self.is_infinite.push(chooser == Provider::Search),
            (Sort::Type, Provider::Search) => {
                self.variables.push(Variable::Quantified(self.types.nat))
            }
            (Sort::Type, Provider::Program) => {
                (self.variables).push(Variable::Quantified(self.types.fresh_abstract()))
            }
        }
        let body = self.read(body, provider, fuel);
        self.variables.truncate(scope.0);
        self.is_infinite.truncate(scope.1);
        body
    }
}
