//! Hash-consed values: two of them are equal exactly when their numbers are.

use indexmap::{IndexMap, IndexSet};
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use subcert_language::{Program, Symbol, TermId};

use crate::budget::{Bounded, Fuel, Limit, with_stack};

/// The deepest value that is taken apart by recursion. A browser's stack holds that many calls.
pub const MOST_DEPTH: u32 = 2_000;

/// The largest numeral that is built in full.
const LONGEST_CHAIN: u32 = 10_000;

/// Of a larger one, so many `S` are built. A variable stands for the rest.
const LEADING_SUCCESSORS: u32 = 64;

/// A value's parts have lower numbers than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u32);

/// A constructor or the name of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(u32);

impl From<Symbol> for Label {
    fn from(symbol: Symbol) -> Self {
        Self(symbol.index() as u32)
    }
}

/// The sorted labels of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout(u32);

/// What a value is, apart from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// Its part is its payload.
    Variant(Label),
    Record(Layout),
    /// A λ of the program. Its parts are the values of its free variables.
    Closure(TermId),
    /// A `fix` of the program, with parts as for a closure.
    Fixpoint(TermId),
    Abort,
    /// It stands for a value that nothing has looked into.
    Variable(u32),
    /// A function that is made up as an input.
    Function(Combinator),
    /// An input `fix s → v`. Its parts are the variable `s`, and `v`.
    Cycle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combinator {
    /// `fun _ → v`, where `v` is its part.
    Always,
    /// `fun x → x`
    Identity,
    /// `fun x _ → x`
    First,
    /// `fun x → C x`
    Construct(Label),
}

pub type Parts = SmallVec<[Value; 4]>;

/// What is known of a value without a walk.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// Its nodes, as a tree.
    pub size: u32,
    pub depth: u32,
    pub has_variables: bool,
    /// Whether it holds a function or a fixpoint, so that using it may run something.
    pub has_code: bool,
}

pub struct Values<'p> {
    nodes: IndexMap<(Head, Parts), Traits, FxBuildHasher>,
    layouts: IndexSet<Box<[Label]>, FxBuildHasher>,
    /// The program's symbols, then those of numerals if it lacks them.
    texts: Vec<&'p str>,
    /// Each variable that is the rest of a large numeral, by the number that it stands for.
    remainders: IndexMap<BigUint, Value, FxBuildHasher>,
    pub zero: Label,
    pub successor: Label,
}

impl<'p> Values<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut texts: Vec<&str> = program.symbols().collect();
        let [zero, successor] = ["Z", "S"].map(|name| {
            let position = texts.iter().position(|&text| text == name);
            Label(position.unwrap_or_else(|| {
                texts.push(name);
                texts.len() - 1
            }) as u32)
        });
        Self {
            nodes: IndexMap::default(),
            layouts: IndexSet::default(),
            texts,
            remainders: IndexMap::default(),
            zero,
            successor,
        }
    }

    pub fn text(&self, label: Label) -> &'p str {
        self.texts[label.0 as usize]
    }

    fn node(&self, value: Value) -> &(Head, Parts) {
        (self.nodes.get_index(value.0 as usize).map(|entry| entry.0)).expect("values are kept")
    }

    pub fn head(&self, value: Value) -> Head {
        self.node(value).0
    }

    pub fn parts(&self, value: Value) -> &[Value] {
        &self.node(value).1
    }

    pub fn traits(&self, value: Value) -> Traits {
        self.nodes[value.0 as usize]
    }

    pub fn labels(&self, layout: Layout) -> &[Label] {
        &self.layouts[layout.0 as usize]
    }

    pub fn field(&self, record: Value, label: Label) -> Option<Value> {
        let Head::Record(layout) = self.head(record) else {
            return None;
        };
        Some(self.parts(record)[self.labels(layout).binary_search(&label).ok()?])
    }

    pub fn make(&mut self, head: Head, parts: &[Value]) -> Value {
        let mut traits = Traits {
            size: 1,
            depth: 1,
            has_variables: matches!(head, Head::Variable(_)),
            has_code: matches!(
                head,
                Head::Closure(_) | Head::Fixpoint(_) | Head::Function(_) | Head::Cycle
            ),
        };
        for part in parts.iter().map(|&part| self.traits(part)) {
            traits.size = traits.size.saturating_add(part.size);
            traits.depth = traits.depth.max(part.depth + 1);
            traits.has_variables |= part.has_variables;
            traits.has_code |= part.has_code;
        }
        let key = (head, Parts::from_slice(parts));
        Value(self.nodes.insert_full(key, traits).0 as u32)
    }

    pub fn fresh_variable(&mut self) -> Value {
        self.make(Head::Variable(self.nodes.len() as u32), &[])
    }

    pub fn variant(&mut self, label: Label, payload: Value) -> Value {
        self.make(Head::Variant(label), &[payload])
    }

    pub fn record(&mut self, fields: impl IntoIterator<Item = (Label, Value)>) -> Value {
        let mut fields: SmallVec<[_; 4]> = fields.into_iter().collect();
        fields.sort_unstable();
        let (labels, parts): (SmallVec<[Label; 4]>, Parts) = fields.into_iter().unzip();
        let layout = (self.layouts.get_index_of(&labels[..]))
            .unwrap_or_else(|| self.layouts.insert_full(labels[..].into()).0);
        self.make(Head::Record(Layout(layout as u32)), &parts)
    }

    pub fn unit(&mut self) -> Value {
        self.record([])
    }

    pub fn numeral(&mut self, number: u32) -> Value {
        let unit = self.unit();
        let zero = self.variant(self.zero, unit);
        self.successors(zero, number)
    }

    fn successors(&mut self, base: Value, count: u32) -> Value {
        (0..count).fold(base, |below, _| self.variant(self.successor, below))
    }

    /// The value of a numeral of any size. A bound that is only compared with small numbers need
    /// not be known in full.
    pub fn of_digits(&mut self, digits: &[u32], fuel: &Fuel) -> Bounded<Value> {
        if let [number @ ..=LONGEST_CHAIN] = *digits {
            fuel.burn(number as usize)?;
            return Ok(self.numeral(number));
        }
        fuel.burn(digits.len() + LEADING_SUCCESSORS as usize)?;
        let rest = BigUint::from_slice(digits) - LEADING_SUCCESSORS;
        let known = self.remainders.get(&rest).copied();
        let variable = known.unwrap_or_else(|| self.fresh_variable());
        self.remainders.insert(rest, variable);
        Ok(self.successors(variable, LEADING_SUCCESSORS))
    }

    /// The number that a variable stands for, if it is the rest of a large numeral.
    pub fn remainder(&self, variable: Value) -> Option<&BigUint> {
        // Later variables have higher numbers.
        let position = (self.remainders).binary_search_by(|_, it| it.cmp(&variable));
        Some(self.remainders.get_index(position.ok()?)?.0)
    }

    /// Replaces each variable that `bound` gives a value, in those values too.
    pub fn substitute(
        &mut self,
        value: Value,
        bound: &dyn Fn(Value) -> Option<Value>,
        fuel: &Fuel,
    ) -> Bounded<Value> {
        let replace = &mut |values: &mut Self, variable| match bound(variable) {
            Some(value) => values.substitute(value, bound, fuel),
            None => Ok(variable),
        };
        self.map_variables(value, replace, &mut FxHashMap::default(), fuel)
    }

    /// Puts `new` for one variable, which may occur in `new`.
    pub fn replace(
        &mut self,
        value: Value,
        (old, new): (Value, Value),
        fuel: &Fuel,
    ) -> Bounded<Value> {
        let keep = &mut |_: &mut Self, variable| Ok(variable);
        self.map_variables(value, keep, &mut FxHashMap::from_iter([(old, new)]), fuel)
    }

    fn map_variables(
        &mut self,
        value: Value,
        image: &mut impl FnMut(&mut Self, Value) -> Bounded<Value>,
        done: &mut FxHashMap<Value, Value>,
        fuel: &Fuel,
    ) -> Bounded<Value> {
        let traits = self.traits(value);
        if !traits.has_variables {
            return Ok(value);
        } else if let Some(&result) = done.get(&value) {
            return Ok(result);
        } else if traits.depth > MOST_DEPTH {
            return Err(Limit::Size);
        }
        fuel.burn(3)?;
        let (head, mut parts) = self.node(value).clone();
        let result = match head {
            Head::Variable(_) => image(self, value)?,
            // A cycle binds its variable, so that is not replaced below it.
            Head::Cycle if done.get(&parts[0]).is_some_and(|&new| new != parts[0]) => value,
            _ => {
                for part in &mut parts {
                    *part = with_stack(|| self.map_variables(*part, image, done, fuel))?;
                }
                self.make(head, &parts)
            }
        };
        done.insert(value, result);
        Ok(result)
    }
}
