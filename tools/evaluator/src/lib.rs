//! Evaluates SubML programs, call by value.
//!
//! ```
//! use subcert_evaluator::{Control, Evaluator};
//! use subcert_syntax::{ClaimId, Loader};
//!
//! let program = Loader::new().load_text("pair.typ", r#"eval print("hi"); (A, [B])"#)?;
//! let (mut evaluator, mut printed) = (Evaluator::new(), Vec::new());
//! let value = evaluator.run(&program, ClaimId(0), &mut printed, &Control::default())?;
//! assert_eq!(value.show(100), "(A, [B])");
//! assert_eq!(printed, b"hi");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Terms are compiled for a stack machine with its own stack and a collected heap, so neither
//! deep recursion nor a deep value uses the thread's stack. Types are not checked here: a term
//! that is ill typed may get [stuck](Stop::Stuck).
//!
//! A chain of `S` over `Z` is held as one number, and the arithmetic of `std/nat.typ` runs on such
//! numbers natively.

#![forbid(unsafe_code)]

mod code;
mod compile;
mod heap;
mod identity;
mod machine;
mod marks;
mod native;
mod stack;
#[cfg(test)]
mod tests;
mod value;

use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

use subcert_language::{ClaimId, ClaimKind, Program, Span, Term, TermId};

use code::{Address, Code};
use heap::{Heap, Kind, Pointer};
use identity::Identity;
use machine::Machine;
use native::{Answers, Operation};
pub use value::Value;

/// What may cut an evaluation short.
#[derive(Clone, Copy, Debug, Default)]
pub struct Control<'a> {
    /// The most calls and unfoldings of fixpoints that one claim may make. Arithmetic on large
    /// numbers counts in proportion to its work.
    pub steps: Option<u64>,
    /// Stops the evaluation soon after it is set.
    pub cancel: Option<&'a AtomicBool>,
}

/// Why an evaluation gave no value.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The `abort` at this place was applied, matched or projected.
    #[error("the program reached `abort`")]
    Aborted(Span),
    /// The term at this place cannot reduce, which never happens if it is well typed.
    #[error("the program is stuck on a value of the wrong shape")]
    Stuck(Span),
    /// The name at this place is that of a `val` that has not been run.
    #[error("a definition is used before it has a value")]
    Undefined(Span),
    #[error("the program used up its steps")]
    OutOfSteps,
    #[error("the program is out of memory: the limit is {} MiB each for values and for pending calls", heap::LIMIT >> 18)]
    OutOfMemory,
    #[error("the evaluation was interrupted")]
    Cancelled,
    #[error("cannot write the program's output: {0}")]
    Output(#[from] io::Error),
    #[error(
        "the functions of this claim capture too many variables: the limit is {}",
        compile::CAPTURE_LIMIT
    )]
    TooManyCaptures,
    #[error("a number is too large: the limit is {} bits", heap::NUMBER_BITS)]
    NumberTooLarge,
}

/// What is kept of a claim, at the position of its original.
#[derive(Clone, Copy, Debug, Default)]
struct Global {
    entry: Option<Address>,
    value: Option<Pointer>,
    /// Running it printed nothing and met no `abort`, so a repeat need not run.
    silent: bool,
    identity: Option<Identity>,
    /// What it defines, if that is native.
    operation: Option<Operation>,
}

/// The values of one program's definitions. The program may grow between calls.
#[derive(Debug, Default)]
pub struct Evaluator {
    code: Code,
    heap: Heap,
    globals: Vec<Global>,
    /// If the last run got stuck, the instruction and the value that it could not take apart.
    stuck: Option<(Address, Pointer)>,
}

impl Evaluator {
    /// An evaluator with no definition.
    pub fn new() -> Self {
        Self::default()
    }

    /// Evaluates a `val` or an `eval`, writing what it prints to `output`. A `check` gives `{}`.
    /// The `val`s that it mentions must have been run.
    pub fn run<'a>(
        &'a mut self,
        program: &'a subcert_syntax::Program,
        claim: ClaimId,
        output: &mut dyn Write,
        control: &Control,
    ) -> Result<Value<'a>, Stop> {
        self.run_draft(program, claim, output, control)
    }

    /// The same for a program that may be an editor's draft.
    #[doc(hidden)]
    pub fn run_draft<'a>(
        &'a mut self,
        program: &'a Program,
        claim: ClaimId,
        output: &mut dyn Write,
        control: &Control,
    ) -> Result<Value<'a>, Stop> {
        let claim = program.claim(claim);
        let (term, keep) = match claim.kind {
            ClaimKind::Val { term, .. } => (term, true),
            // Only an included `eval` is likely to be repeated.
            ClaimKind::Eval { term } => (term, claim.included),
            ClaimKind::Check { .. } => return Ok(Value::new(self, program, Heap::UNIT, None)),
        };
        let slot = claim.original.index();
        if self.globals.len() <= slot {
            self.globals.resize(slot + 1, Global::default());
        }
        let entry = match self.globals[slot] {
            Global {
                value: Some(value),
                silent: true,
                ..
            } => {
                return Ok(Value::new(self, program, value, None));
            }
            Global {
                entry: Some(entry), ..
            } => entry,
            _ => self.compile(program, slot, term)?,
        };
        self.globals[slot].entry = Some(entry);

        let mut machine = Machine::new(self, program, output, control);
        let result = machine.run(entry);
        let (printed, first_abort) = (machine.printed, machine.first_abort);
        self.stuck = machine.stuck;
        let value = result?;
        self.globals[slot].value = keep.then_some(value);
        self.globals[slot].silent = !printed && first_abort.is_none();
        Ok(Value::new(self, program, value, first_abort))
    }

    fn compile(&mut self, program: &Program, slot: usize, term: TermId) -> Result<Address, Stop> {
        let identity = Identity::of(program, term, |used| {
            self.globals.get(used.index())?.identity
        });
        let operation = identity.and_then(Operation::defined_by);
        if operation.is_some() {
            self.code.answers = Answers::of(program);
        }
        (self.globals[slot].identity, self.globals[slot].operation) = (identity, operation);
        compile::compile(&mut self.code, program, &self.globals, term, operation)
    }

    /// Right after a [`Stop::Stuck`], which value had the wrong shape, and for what.
    pub fn why_stuck(&self, program: &subcert_syntax::Program) -> Option<String> {
        const LONGEST_VALUE: usize = 80;
        let ((at, value), program): (_, &Program) = (self.stuck?, program);
        let shown = Value::new(self, program, value, None).show_with_numerals(LONGEST_VALUE);
        let is_variant = matches!(self.heap.header(value).0, Kind::Variant | Kind::Natural);
        Some(match *program.term(self.code.terms[at as usize]) {
            Term::Project(_, label) => format!("`{shown}` has no field `{}`", program.text(label)),
            Term::Case { .. } if is_variant => format!("no row matches `{shown}`"),
            Term::Case { .. } => format!("`{shown}` is matched, and has no constructor"),
            _ => format!("`{shown}` is applied, and is no function"),
        })
    }

    /// Forgets a claim and those after it, when the program is rolled back.
    pub fn forget_from(&mut self, claim: ClaimId) {
        self.globals.truncate(claim.index());
    }
}
