//! Runs instructions.

use std::io::Write;
use std::sync::atomic::Ordering;

use num_bigint::BigUint;
use subcert_language::{Program, Span};

use crate::code::{Address, Code, Instruction, Place, RUNNING_FUNCTION};
use crate::heap::{Heap, Kind, Pointer, Roots};
use crate::native::{Operation, Outcome};
use crate::stack::{Caller, Stack};
use crate::{Control, Evaluator, Global, Stop};

/// Steps between two looks at the budget and the cancel flag.
const SLICE: u64 = 4096;

pub(crate) struct Machine<'a> {
    code: &'a Code,
    heap: &'a mut Heap,
    globals: &'a mut [Global],
    program: &'a Program,
    output: &'a mut dyn Write,
    control: Control<'a>,
    stack: Stack,
    /// Steps left in this slice.
    slice: u64,
    unflushed: bool,
    pub printed: bool,
    pub first_abort: Option<Span>,
    pub stuck: Option<(Address, Pointer)>,
}

impl<'a> Machine<'a> {
    pub fn new(
        evaluator: &'a mut Evaluator,
        program: &'a Program,
        output: &'a mut dyn Write,
        control: &Control<'a>,
    ) -> Self {
        Self {
            stack: Stack::new(evaluator.heap.limit),
            code: &evaluator.code,
            heap: &mut evaluator.heap,
            globals: &mut evaluator.globals,
            program,
            output,
            control: *control,
            slice: 0,
            unflushed: false,
            printed: false,
            first_abort: None,
            stuck: None,
        }
    }

    pub fn run(&mut self, entry: Address) -> Result<Pointer, Stop> {
        let (instructions, functions) = (&*self.code.instructions, &*self.code.functions);
        let (mut next, mut base, mut value) = (entry, 0, Heap::UNIT);
        loop {
            let at = next;
            next += 1;
            let instruction = instructions[at as usize];
            match instruction {
                Instruction::Local(slot) => value = self.read(Place::Local(slot), base),
                Instruction::Captured(position) => {
                    value = self.read(Place::Captured(position), base)
                }
                Instruction::Global(claim) => {
                    let global = self
                        .globals
                        .get(claim as usize)
                        .and_then(|global| global.value);
                    value = global.ok_or_else(|| Stop::Undefined(self.span(at)))?;
                }
                Instruction::Literal(literal) => value = literal,
                Instruction::Natural(index) => {
                    value = self.natural(&self.code.naturals[index as usize])?
                }
                Instruction::Push => self.stack.push(value)?,
                Instruction::PushLiteral(literal) => self.stack.push(literal)?,
                Instruction::PushLocal(slot) => {
                    self.stack.push(self.read(Place::Local(slot), base))?
                }
                Instruction::PushCaptured(position) => {
                    self.stack
                        .push(self.read(Place::Captured(position), base))?;
                }
                Instruction::Pop => _ = self.stack.pop(),
                Instruction::Closure(function) => {
                    (value, next) = self.close(Kind::Closure, function, base)?
                }
                Instruction::Fixpoint(function) => {
                    (value, next) = self.close(Kind::Fixpoint, function, base)?
                }
                Instruction::Record(shape) => value = self.record(shape)?,
                Instruction::Zero(_) if value == Heap::UNIT => value = Pointer::ZERO,
                Instruction::Construct(name) | Instruction::Zero(name) => {
                    value = self.construct(name, value)?
                }
                Instruction::Successor(name) => {
                    value = match value.as_small().and_then(|less| Pointer::small(less + 1)) {
                        Some(small) => small,
                        None => self.successor(name, value)?,
                    }
                }
                Instruction::Native(operation, end) => {
                    if let Some(result) = self.native(operation, value, self.stack.top())? {
                        self.stack.pop();
                        (value, next) = (result, end);
                    }
                }
                Instruction::Project(label) => match self.project(value, label) {
                    Some(field) => value = field,
                    None => {
                        (next, base) = match self.member(value, label) {
                            Some(entry) => (entry, self.enter(value, next, base)?),
                            None => self.unfold(value, at, base)?,
                        }
                    }
                },
                Instruction::Case(switch) => match self.select(value, switch)? {
                    Some((branch, argument)) => {
                        self.stack.push(argument)?;
                        next = branch;
                    }
                    None => (next, base) = self.unfold(value, at, base)?,
                },
                Instruction::Rebranch(branch) => {
                    self.stack.set_top(Heap::UNIT);
                    next = branch;
                }
                Instruction::Call | Instruction::TailCall => {
                    let Some(function) = self.heap.number_if(Kind::Closure, value) else {
                        (next, base) = self.unfold(value, at, base)?;
                        continue;
                    };
                    self.step()?;
                    let function = &functions[function as usize];
                    if let (Instruction::Call, Some(inner)) = (instruction, function.curried) {
                        value = self.apply_partially(value, inner)?;
                        continue;
                    }
                    let argument = self.stack.pop();
                    if let Instruction::Call = instruction {
                        base = self.stack.enter(value, argument, Caller { next, base })?;
                    } else {
                        self.stack.reenter(base, value, argument);
                    }
                    next = function.entry;
                }
                Instruction::Return => {
                    let Some(caller) = self.stack.leave(base) else {
                        return Ok(value);
                    };
                    (next, base) = (caller.next, caller.base);
                }
                Instruction::Jump(target) => next = target,
                Instruction::Print(text) => value = self.print(self.program.text(text))?,
                Instruction::Abort => {
                    self.first_abort = self.first_abort.or(Some(self.span(at)));
                    self.make_room(Heap::UNIT)?;
                    value = self.heap.start(Kind::Abort, at);
                }
            }
        }
    }

    fn span(&self, at: Address) -> Span {
        self.program.span(self.code.terms[at as usize])
    }

    #[inline]
    fn read(&self, place: Place, base: usize) -> Pointer {
        match place {
            Place::Local(slot) => self.stack.get(base, slot),
            Place::Captured(position) => self
                .heap
                .field(self.stack.get(base, RUNNING_FUNCTION), position),
        }
    }

    /// A function or a fixpoint, and the address after its body.
    #[inline(always)]
    fn close(
        &mut self,
        kind: Kind,
        function: u32,
        base: usize,
    ) -> Result<(Pointer, Address), Stop> {
        self.make_room(Heap::UNIT)?;
        let closure = self.heap.start(kind, function);
        let function = &self.code.functions[function as usize];
        for &place in &function.captures {
            self.heap.add_field(self.read(place, base));
        }
        Ok((closure, function.end))
    }

    /// Applies a function whose body closes `inner` to the top of the stack.
    #[inline(always)]
    fn apply_partially(&mut self, outer: Pointer, inner: u32) -> Result<Pointer, Stop> {
        let outer = self.make_room(outer)?;
        let (argument, closure) = (self.stack.pop(), self.heap.start(Kind::Closure, inner));
        for &place in &self.code.functions[inner as usize].captures {
            self.heap.add_field(match place {
                Place::Local(RUNNING_FUNCTION) => outer,
                Place::Local(_) => argument,
                Place::Captured(position) => self.heap.field(outer, position),
            });
        }
        Ok(closure)
    }

    #[inline]
    fn record(&mut self, shape: u32) -> Result<Pointer, Stop> {
        self.make_room(Heap::UNIT)?;
        let record = self.heap.start(Kind::Record, shape);
        let count = self.code.shapes[shape as usize].labels.len();
        self.stack
            .pop_many(count, |fields| self.heap.add_fields(fields));
        Ok(record)
    }

    #[inline]
    fn project(&self, record: Pointer, label: u32) -> Option<Pointer> {
        let shape = self.heap.number_if(Kind::Record, record)?;
        let position = self.code.shapes[shape as usize].positions.get(label)?;
        Some(self.heap.field(record, position))
    }

    /// The code that gives a member, if the value is the fixpoint of a group.
    fn member(&self, group: Pointer, label: u32) -> Option<Address> {
        let function = self.heap.number_if(Kind::Fixpoint, group)?;
        self.code.functions[function as usize].members.get(label)
    }

    /// Starts a frame for the code of a fixpoint, which returns to `next`. Gives the new base.
    fn enter(&mut self, fixpoint: Pointer, next: Address, base: usize) -> Result<usize, Stop> {
        self.step()?;
        self.stack
            .enter(fixpoint, Heap::UNIT, Caller { next, base })
    }

    /// The address of the branch that a value takes, and its argument.
    #[inline(always)]
    fn select(
        &mut self,
        scrutinee: Pointer,
        switch: u32,
    ) -> Result<Option<(Address, Pointer)>, Stop> {
        let switch = &self.code.switches[switch as usize];
        let taken = if let Some((name, payload)) = self.heap.variant(scrutinee) {
            switch.branches.get(name).zip(Some(payload))
        } else if scrutinee == Pointer::ZERO {
            switch.zero.zip(Some(Heap::UNIT))
        } else if let Some(small) = scrutinee.as_small() {
            switch.successor.zip(Pointer::small(small - 1))
        } else if !self.heap.is_natural(scrutinee) {
            return Ok(None);
        } else if let Some(branch) = switch.successor {
            let less = self.native(Operation::Sub, scrutinee, Pointer::ONE)?;
            return Ok(Some(branch).zip(less));
        } else {
            None
        };
        Ok(taken.or(switch.default.zip(Some(scrutinee))))
    }

    #[inline]
    fn construct(&mut self, name: u32, payload: Pointer) -> Result<Pointer, Stop> {
        let payload = self.make_room(payload)?;
        let variant = self.heap.start(Kind::Variant, name);
        self.heap.add_field(payload);
        Ok(variant)
    }

    /// `S less`, where that is no small number.
    #[cold]
    fn successor(&mut self, name: u32, less: Pointer) -> Result<Pointer, Stop> {
        let number = self.native(Operation::Add, less, Pointer::ONE)?;
        number.map_or_else(|| self.construct(name, less), Ok)
    }

    /// The result of an operation, if both operands are numbers. Only then may objects move.
    #[inline(always)]
    fn native(
        &mut self,
        operation: Operation,
        m: Pointer,
        n: Pointer,
    ) -> Result<Option<Pointer>, Stop> {
        let small = m.as_small().zip(n.as_small());
        match small.and_then(|(m, n)| operation.on_small(m, n, &self.code.answers)) {
            None => self.native_on_large(operation, m, n),
            result => Ok(result),
        }
    }

    #[inline(never)]
    fn native_on_large(
        &mut self,
        operation: Operation,
        m: Pointer,
        n: Pointer,
    ) -> Result<Option<Pointer>, Stop> {
        let Some((m, n)) = self.heap.natural(m).zip(self.heap.natural(n)) else {
            return Ok(None);
        };
        self.steps(operation.cost(&m, &n)?)?;
        Ok(Some(match operation.on_large(m, n, &self.code.answers) {
            Outcome::Answer(answer) => answer,
            Outcome::Natural(number) => self.natural(&number)?,
            Outcome::Prints(text) => self.print(&text)?,
        }))
    }

    fn natural(&mut self, number: &BigUint) -> Result<Pointer, Stop> {
        self.make_room(Heap::UNIT)?;
        self.heap.add_natural(number)
    }

    fn print(&mut self, text: &str) -> Result<Pointer, Stop> {
        self.output.write_all(text.as_bytes())?;
        (self.printed, self.unflushed) = (true, true);
        Ok(Heap::UNIT)
    }

    /// Deals with a value that the instruction `at` cannot take apart. A fixpoint's body is
    /// called, and returns to that same instruction. Gives the new address and base.
    fn unfold(
        &mut self,
        value: Pointer,
        at: Address,
        base: usize,
    ) -> Result<(Address, usize), Stop> {
        match self.heap.header(value) {
            (Kind::Fixpoint, function) => {
                let base = self.enter(value, at, base)?;
                Ok((self.code.functions[function as usize].entry, base))
            }
            (Kind::Abort, origin) => Err(Stop::Aborted(self.span(origin))),
            _ => {
                self.stuck = Some((at, value));
                Err(Stop::Stuck(self.span(at)))
            }
        }
    }

    /// Collects if it is time to, and gives the new position of `kept`.
    #[inline]
    fn make_room(&mut self, kept: Pointer) -> Result<Pointer, Stop> {
        if self.heap.is_full() {
            self.collect(kept)
        } else {
            Ok(kept)
        }
    }

    #[cold]
    fn collect(&mut self, kept: Pointer) -> Result<Pointer, Stop> {
        let mut held = Held {
            stack: &mut self.stack,
            globals: self.globals,
            kept,
        };
        self.heap.collect(self.code, &mut held)?;
        Ok(held.kept)
    }

    #[inline]
    fn step(&mut self) -> Result<(), Stop> {
        if self.slice == 0 {
            self.start_slice()?;
        }
        self.slice -= 1;
        Ok(())
    }

    fn steps(&mut self, mut count: u64) -> Result<(), Stop> {
        while count > self.slice {
            count -= self.slice;
            self.start_slice()?;
        }
        self.slice -= count;
        Ok(())
    }

    #[cold]
    fn start_slice(&mut self) -> Result<(), Stop> {
        if self
            .control
            .cancel
            .is_some_and(|cancel| cancel.load(Ordering::Relaxed))
        {
            return Err(Stop::Cancelled);
        }

        // A long computation should not sit on what it has printed.
        if std::mem::take(&mut self.unflushed) {
            self.output.flush()?;
        }
        self.slice = self.control.steps.map_or(SLICE, |steps| steps.min(SLICE));
        if let Some(steps) = &mut self.control.steps {
            *steps -= self.slice;
        }
        if self.slice == 0 {
            Err(Stop::OutOfSteps)
        } else {
            Ok(())
        }
    }
}

/// All the values that the machine holds during a collection.
struct Held<'a> {
    stack: &'a mut Stack,
    globals: &'a mut [Global],
    kept: Pointer,
}

impl Roots for Held<'_> {
    fn each(&mut self) -> impl Iterator<Item = &mut Pointer> {
        let globals = self
            .globals
            .iter_mut()
            .filter_map(|global| global.value.as_mut());
        self.stack.values().chain(globals).chain([&mut self.kept])
    }
}
