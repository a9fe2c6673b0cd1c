//! Well-typed inputs with holes. A hole is filled one layer at a time, when a run looks into it.

use rustc_hash::FxHashMap;
use subcert_language::Fixpoint;

use crate::budget::{Bounded, Fuel};
use crate::types::{Shape, Type, Types};
use crate::values::{Combinator, Head, Label, Value, Values};

/// A type whose least value is deeper than this is taken to have none.
const DEEPEST_LEAST: u32 = 40;

/// A large number of the program is tried about when counting gets this far.
const SURCHARGE_OF_LANDMARK: u32 = 5;

/// One way to fill a hole.
pub struct Filling {
    pub value: Value,
    /// How much less likely it is than the other ways.
    pub surcharge: u32,
}

pub struct Inputs {
    pub types: Types,
    holes: FxHashMap<Value, Hole>,
    least: FxHashMap<(Type, u32), Option<Value>>,
    /// Total definitions that may be passed by name, by their types, the likeliest first.
    pub named: FxHashMap<Type, Vec<Value>>,
    /// Large numbers that the program mentions. It would take long to count up to them.
    pub landmarks: Vec<Value>,
}

#[derive(Clone, Copy)]
struct Hole {
    ty: Type,
    /// What fills it if nothing looks into it.
    least: Value,
    /// Whether it is the rest of a number.
    is_predecessor: bool,
}

impl Inputs {
    pub fn new(values: &Values) -> Self {
        Self {
            types: Types::new(values),
            holes: FxHashMap::default(),
            least: FxHashMap::default(),
            named: FxHashMap::default(),
            landmarks: Vec::new(),
        }
    }

    /// The smallest value that can fill a hole.
    pub fn default_of(&self, hole: Value) -> Option<Value> {
        self.holes.get(&hole).map(|hole| hole.least)
    }

    /// Any value of a type, as a hole or a record of them, unless no value of it can be made.
    pub fn any(&mut self, ty: Type, values: &mut Values, fuel: &Fuel) -> Bounded<Option<Value>> {
        let mut least = None;
        for depth in (1..)
            .map(|step| 4 * step)
            .take_while(|&it| it <= DEEPEST_LEAST)
        {
            if least.is_none() {
                least = self.least(ty, depth, values, fuel)?;
            }
        }
        let Some(least) = least else {
            return Ok(None);
        };
        Ok(match self.types.shape(ty).clone() {
            Shape::Only(value) => Some(value),
            Shape::Record { fields, .. } => {
                let parts = (fields.iter().map(|field| self.any(field.1, values, fuel)))
                    .collect::<Bounded<Option<Vec<Value>>>>()?;
                parts.map(|parts| values.record(fields.iter().map(|field| field.0).zip(parts)))
            }
            _ => {
                let variable = values.fresh_variable();
                let hole = Hole {
                    ty,
                    least,
                    is_predecessor: false,
                };
                self.holes.insert(variable, hole);
                Some(variable)
            }
        })
    }

    /// The ways to fill the outermost layer of a hole, the smallest first.
    pub fn fillings(
        &mut self,
        variable: Value,
        values: &mut Values,
        fuel: &Fuel,
    ) -> Bounded<Vec<Filling>> {
        let Some(&hole) = self.holes.get(&variable) else {
            return Ok(Vec::new());
        };
        let named = self.named.get(&hole.ty).cloned().unwrap_or_default();
        let made = self.layers(hole.ty, values, fuel)?;
        let is_code = matches!(self.types.shape(hole.ty), Shape::Arrow(..));
        let filling = |(position, value): (u32, Value)| Filling {
            value,
            surcharge: if is_code { position.min(3) } else { 0 },
        };
        let mut fillings: Vec<Filling> = ((0..).zip(named.into_iter().chain(made)))
            .map(filling)
            .collect();
        if hole.ty == self.types.nat {
            for filling in &fillings {
                let payload = values.parts(filling.value)[0];
                (self.holes.entry(payload)).and_modify(|rest| rest.is_predecessor = true);
            }
            let landmarks = self.landmarks.iter().filter(|_| !hole.is_predecessor);
            fillings.extend(landmarks.map(|&value| Filling {
                value,
                surcharge: SURCHARGE_OF_LANDMARK,
            }));
        }
        Ok(fillings)
    }

    fn layers(&mut self, ty: Type, values: &mut Values, fuel: &Fuel) -> Bounded<Vec<Value>> {
        Ok(match self.types.shape(ty).clone() {
            Shape::Variant(row) => {
                let mut layers = Vec::new();
                for (label, payload) in row {
                    let payload = self.any(payload, values, fuel)?;
                    layers.extend(payload.map(|payload| values.variant(label, payload)));
                }
                layers.sort_by_key(|&layer| {
                    let traits = values.traits(layer);
                    (traits.has_variables, traits.size)
                });
                layers
            }
            Shape::Arrow(domain, codomain) => {
                let result = self.any(codomain, values, fuel)?;
                let mut layers = Vec::from_iter(result.map(|result| always(result, values)));
                for combinator in self.combinators(domain, codomain, fuel)? {
                    layers.push(values.make(Head::Function(combinator), &[]));
                }
                layers
            }
            Shape::Recursive(fixpoint, body) => {
                let mut layers = Vec::new();
                if fixpoint == Fixpoint::Nu {
                    let (itself, body) = self.open_cycle(body, values, fuel)?;
                    let body = self.any(body, values, fuel)?;
                    layers.extend(body.map(|body| values.make(Head::Cycle, &[itself, body])));
                }
                let unfolded = self.types.unfold(ty, fuel)?;
                match self.types.shape(unfolded) {
                    Shape::Variant(_) => layers.extend(self.layers(unfolded, values, fuel)?),
                    _ => layers.extend(self.any(unfolded, values, fuel)?),
                }
                layers
            }
            _ => Vec::new(),
        })
    }

    /// The functions of this type that use their argument.
    fn combinators(
        &mut self,
        domain: Type,
        codomain: Type,
        fuel: &Fuel,
    ) -> Bounded<Vec<Combinator>> {
        let mut found = Vec::from_iter((domain == codomain).then_some(Combinator::Identity));
        let unfolded = self.types.unfold(codomain, fuel)?;
        match self.types.shape(unfolded) {
            &Shape::Arrow(_, result) if result == domain => found.push(Combinator::First),
            Shape::Variant(row) => {
                let fitting = row.iter().filter(|entry| entry.1 == domain);
                found.extend(fitting.map(|entry| Combinator::Construct(entry.0)));
            }
            _ => {}
        }
        Ok(found)
    }

    /// The variable `s` of a new `fix s → v`, and the type of `v`, for a `ν` with this body.
    fn open_cycle(
        &mut self,
        body: Type,
        values: &mut Values,
        fuel: &Fuel,
    ) -> Bounded<(Value, Type)> {
        let itself = values.fresh_variable();
        let only = self.types.make(Shape::Only(itself));
        Ok((itself, self.types.substitute(body, 0, only, fuel)?))
    }

    /// The smallest value of a type among those that are no deeper than this.
    fn least(
        &mut self,
        ty: Type,
        depth: u32,
        values: &mut Values,
        fuel: &Fuel,
    ) -> Bounded<Option<Value>> {
        fuel.burn(2)?;
        let Some(below) = depth.checked_sub(1) else {
            return Ok(None);
        };
        if let Some(&named) = self.named.get(&ty).and_then(|named| named.first()) {
            return Ok(Some(named));
        } else if let Some(&known) = self.least.get(&(ty, depth)) {
            return Ok(known);
        }
        let shape = self.types.shape(ty).clone();
        let mut each = |row: Vec<(Label, Type)>| -> Bounded<Vec<Option<(Label, Value)>>> {
            let least = |(label, ty)| Ok(Some(label).zip(self.least(ty, below, values, fuel)?));
            row.into_iter().map(least).collect()
        };
        let least = match shape {
            Shape::Only(value) => Some(value),
            Shape::Bound(_) | Shape::Abstract(_) => None,
            Shape::Record { fields, .. } => {
                let fields: Option<Vec<_>> = each(fields)?.into_iter().collect();
                fields.map(|fields| values.record(fields))
            }
            Shape::Variant(row) => (each(row)?.into_iter().flatten())
                .min_by_key(|&(_, payload)| values.traits(payload).size)
                .map(|(label, payload)| values.variant(label, payload)),
            Shape::Arrow(domain, codomain) => match self.least(codomain, below, values, fuel)? {
                Some(result) => Some(always(result, values)),
                None => (self.combinators(domain, codomain, fuel)?.first())
                    .map(|&combinator| values.make(Head::Function(combinator), &[])),
            },
            Shape::Recursive(Fixpoint::Mu, _) => {
                let unfolded = self.types.unfold(ty, fuel)?;
                self.least(unfolded, below, values, fuel)?
            }
            Shape::Recursive(Fixpoint::Nu, body) => {
                let (itself, body) = self.open_cycle(body, values, fuel)?;
                let body = self.least(body, below, values, fuel)?;
                body.map(|body| match values.traits(body).has_variables {
                    true => values.make(Head::Cycle, &[itself, body]),
                    false => body,
                })
            }
        };
        self.least.insert((ty, depth), least);
        Ok(least)
    }
}

fn always(result: Value, values: &mut Values) -> Value {
    values.make(Head::Function(Combinator::Always), &[result])
}
