//! The instructions of the machine.
//!
//! The machine has an accumulator and a stack. A call's frame starts with the function that is
//! running, its argument and where to return. Then come its local variables and intermediate values.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use subcert_language::{Symbol, TermId};

use crate::heap::Pointer;
use crate::native::{Answers, Operation};

/// A position among [`Code::instructions`].
pub(crate) type Address = u32;

/// The slots that start every frame.
pub(crate) const RUNNING_FUNCTION: u32 = 0;
pub(crate) const ARGUMENT: u32 = 1;
/// The slots before the first local variable.
pub(crate) const FRAME_HEADER: u32 = 4;

/// Where the value of a variable is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    /// In the current frame.
    Local(u32),
    /// In the function that is running.
    Captured(u32),
}

impl Place {
    pub fn load(self) -> Instruction {
        match self {
            Self::Local(slot) => Instruction::Local(slot),
            Self::Captured(position) => Instruction::Captured(position),
        }
    }
}

/// Unless it says otherwise, an instruction reads and sets the accumulator.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Local(u32),
    Captured(u32),
    /// The value of the claim at this position.
    Global(u32),
    /// A value that is never collected.
    Literal(Pointer),
    /// One of [`Code::naturals`].
    Natural(u32),
    Push,
    /// Pushes a literal or a variable, and leaves the accumulator alone.
    PushLiteral(Pointer),
    PushLocal(u32),
    PushCaptured(u32),
    /// Drops the top of the stack.
    Pop,
    /// Closes one of [`Code::functions`], and skips its body, which follows.
    Closure(u32),
    /// Likewise, for a fixpoint whose body is not a function.
    Fixpoint(u32),
    /// Pops the fields of one of [`Code::shapes`].
    Record(u32),
    /// With the index of the label's symbol, as are the next three.
    Project(u32),
    Construct(u32),
    /// The constructors `Z` and `S`, which make a number where they can.
    Zero(u32),
    Successor(u32),
    /// If the accumulator and the top of the stack are numbers, pops the second, computes, and
    /// jumps. Otherwise it does nothing, and the code that follows runs the definition.
    Native(Operation, Address),
    /// Pushes the payload, or for the default the whole value, and jumps by one of
    /// [`Code::switches`].
    Case(u32),
    /// Leaves a branch whose value is a constructor with no payload, for the branch that the next
    /// `Case` would take: puts `{}` in place of the top of the stack, and jumps.
    Rebranch(Address),
    /// Applies the accumulator to the top of the stack.
    Call,
    /// Likewise, in place of the current frame.
    TailCall,
    Return,
    Jump(Address),
    Print(Symbol),
    Abort,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub entry: Address,
    pub end: Address,
    /// Where its free variables are when it is closed.
    pub captures: Box<[Place]>,
    /// The function that its body closes, if it does nothing else. A call then needs no frame.
    pub curried: Option<u32>,
    /// For the fixpoint of an `and` group, the code that closes each member alone.
    pub members: LabelMap,
}

/// Numbers by the index of a label's symbol.
#[derive(Debug, Default)]
pub(crate) struct LabelMap(Box<[(u32, u32)]>);

impl LabelMap {
    pub fn new(entries: impl Iterator<Item = (Symbol, u32)>) -> Self {
        let mut entries: Box<[_]> = entries
            .map(|(label, n)| (label.index() as u32, n))
            .collect();
        entries.sort_unstable();
        Self(entries)
    }

    #[inline]
    pub fn get(&self, label: u32) -> Option<u32> {
        let position = match self.0.len() {
            0..=8 => self.0.iter().position(|&(key, _)| key == label),
            _ => self.0.binary_search_by_key(&label, |&(key, _)| key).ok(),
        };
        position.map(|position| self.0[position].1)
    }
}

/// The labels of a record, in the order in which they were written.
#[derive(Debug)]
pub(crate) struct Shape {
    pub labels: Box<[Symbol]>,
    pub positions: LabelMap,
}

#[derive(Debug, Default)]
pub(crate) struct Switch {
    pub branches: LabelMap,
    /// The branches for `Z` and `S`, again.
    pub zero: Option<Address>,
    pub successor: Option<Address>,
    pub default: Option<Address>,
}

#[derive(Debug, Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    /// The term that each instruction comes from.
    pub terms: Vec<TermId>,
    pub functions: Vec<Function>,
    pub shapes: Vec<Shape>,
    pub shape_by_labels: FxHashMap<Box<[Symbol]>, u32>,
    pub switches: Vec<Switch>,
    /// The numerals that are too large for a [`Instruction::Literal`].
    pub naturals: Vec<BigUint>,
    pub answers: Answers,
    pub has_abort: bool,
}
