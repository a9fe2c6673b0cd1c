//! Terms to instructions. A `let` or a branch only takes a slot of the current frame, and a
//! function copies the variables that it uses, so that every variable is read in one step.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use subcert_language::{Numeral, Program, Symbol, Term, TermId};

use crate::code::{
    ARGUMENT, Address, Code, FRAME_HEADER, Function, Instruction, LabelMap, Place,
    RUNNING_FUNCTION, Shape, Switch,
};
use crate::heap::{Heap, Pointer};
use crate::identity::{Identity, bare};
use crate::native::{Answers, Operation};
use crate::{Global, Stop};

/// Functions nested n deep can capture n² variables between them.
pub(crate) const CAPTURE_LIMIT: usize = 20_000_000;

/// Compiles a closed term, to be run in a frame of its own. `operation` is what it defines, if that
/// is native.
pub(crate) fn compile(
    code: &mut Code,
    program: &Program,
    globals: &[Global],
    term: TermId,
    operation: Option<Operation>,
) -> Result<Address, Stop> {
    let entry = code.instructions.len() as Address;
    let mut compiler = Compiler {
        code,
        program,
        globals,
        shortcut: operation,
        variables: Vec::new(),
        enclosing: vec![Captures::default()],
        captured: 0,
        exits: Vec::new(),
    };
    compiler.term(term, FRAME_HEADER, Position::Tail)?;
    Ok(entry)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// The value is that of the whole function.
    Tail,
    Inner,
}

#[derive(Clone, Copy)]
struct Variable {
    /// The position among [`Compiler::enclosing`] of the function whose frame holds it.
    owner: usize,
    slot: u32,
}

#[derive(Default)]
struct Captures {
    places: Vec<Place>,
    /// From positions among [`Compiler::variables`] to positions among `places`.
    by_variable: FxHashMap<u32, u32>,
}

struct Compiler<'a> {
    code: &'a mut Code,
    program: &'a Program,
    globals: &'a [Global],
    /// The operation being defined, until its last parameter is in scope.
    shortcut: Option<Operation>,
    /// The variables in scope, outermost first.
    variables: Vec<Variable>,
    /// The functions being compiled, outermost first.
    enclosing: Vec<Captures>,
    captured: usize,
    /// The jumps out of the branches of the last `case`.
    exits: Vec<Address>,
}

impl<'a> Compiler<'a> {
    fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    fn emit(&mut self, instruction: Instruction, term: TermId) {
        self.code.instructions.push(instruction);
        self.code.terms.push(term);
    }

    fn without_annotations(&self, term: TermId) -> (TermId, &'a Term) {
        let term = bare(self.program, term);
        (term, self.program.term(term))
    }

    fn lambda_body(&self, term: TermId) -> Option<TermId> {
        match *self.without_annotations(term).1 {
            Term::Lambda { body, .. } => Some(body),
            _ => None,
        }
    }

    fn declare(&mut self, slot: u32) {
        let owner = self.enclosing.len() - 1;
        self.variables.push(Variable { owner, slot });
    }

    /// Finds a variable, and has every function between its binder and here capture it.
    fn place(&mut self, index: u32) -> Result<Place, Stop> {
        let variable = self.variables.len() - 1 - index as usize;
        let Variable { owner, slot } = self.variables[variable];
        let (holder, mut place) = (owner + 1..self.enclosing.len())
            .rev()
            .find_map(|function| {
                let position = self.enclosing[function]
                    .by_variable
                    .get(&(variable as u32))?;
                Some((function, Place::Captured(*position)))
            })
            .unwrap_or((owner, Place::Local(slot)));
        for function in &mut self.enclosing[holder + 1..] {
            let position = function.places.len() as u32;
            function.places.push(place);
            function.by_variable.insert(variable as u32, position);
            place = Place::Captured(position);
            self.captured += 1;
        }
        if self.captured > CAPTURE_LIMIT {
            return Err(Stop::TooManyCaptures);
        }
        Ok(place)
    }

    /// Leaves the value of a term in the accumulator, where the frame has `height` slots.
    fn term(&mut self, term: TermId, height: u32, position: Position) -> Result<(), Stop> {
        stacker::maybe_grow(64 << 10, 2 << 20, || self.shape(term, height, position))
    }

    fn shape(&mut self, term: TermId, height: u32, position: Position) -> Result<(), Stop> {
        let (term, shape) = self.without_annotations(term);
        if let Some(literal) = self.literal(shape) {
            self.emit(Instruction::Literal(literal), term);
            return self.finish(term, position);
        }
        let last = match *shape {
            Term::Var(index) => self.place(index)?.load(),
            Term::Constant(claim) => Instruction::Global(self.program.claim(claim).original.0),
            Term::Apply(function, argument) => {
                self.push(argument, height)?;
                if self.native_call(term, function, height + 1)? {
                    return self.finish(term, position);
                }
                if let Some(body) = self.lambda_body(function) {
                    return self.with_top_bound(body, height, position);
                }
                self.term(function, height + 1, Position::Inner)?;
                let call = match position {
                    Position::Tail => Instruction::TailCall,
                    Position::Inner => Instruction::Call,
                };
                self.emit(call, term);
                return Ok(());
            }
            Term::Lambda { body, .. } => {
                self.function(term, Instruction::Closure, &[ARGUMENT], body)?;
                return self.finish(term, position);
            }
            Term::Fix { body, .. } if self.program.members(term).is_some() => {
                self.group(term, body)?;
                return self.finish(term, position);
            }
            Term::Fix { body, .. } => {
                // A pattern such as `'€'` holds a copy of `equal`.
                let identity = Identity::of(self.program, term, |_| None);
                if let Some(operation) = identity.and_then(Operation::defined_by) {
                    self.code.answers = Answers::of(self.program);
                    self.shortcut = Some(operation);
                }
                match self.lambda_body(body) {
                    // Unfolding this does nothing but give a function that knows itself.
                    Some(body) => self.function(
                        term,
                        Instruction::Closure,
                        &[RUNNING_FUNCTION, ARGUMENT],
                        body,
                    ),
                    None => self.function(term, Instruction::Fixpoint, &[RUNNING_FUNCTION], body),
                }?;
                return self.finish(term, position);
            }
            Term::Record(ref fields) => {
                for (height, &(_, field)) in (height..).zip(fields) {
                    self.push(field, height)?;
                }
                Instruction::Record(self.shape_of(fields))
            }
            Term::Project(record, label) => {
                self.term(record, height, Position::Inner)?;
                Instruction::Project(label.index() as u32)
            }
            Term::Construct(name, payload) => {
                self.term(payload, height, Position::Inner)?;
                match self.program.text(name) {
                    "Z" => Instruction::Zero(name.index() as u32),
                    "S" => Instruction::Successor(name.index() as u32),
                    _ => Instruction::Construct(name.index() as u32),
                }
            }
            Term::Numeral(ref numeral) => {
                self.code
                    .naturals
                    .push(BigUint::from_slice(&numeral.digits));
                Instruction::Natural(self.code.naturals.len() as u32 - 1)
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                self.term(scrutinee, height, Position::Inner)?;
                return self.case(term, branches, default, height, position);
            }
            Term::Print(text) => Instruction::Print(text),
            Term::Abort => {
                self.code.has_abort = true;
                Instruction::Abort
            }
            Term::Ascribe(..) | Term::SuchThat(_) => unreachable!("annotations were skipped"),
        };
        self.emit(last, term);
        self.finish(term, position)
    }

    /// The value of a term, if it needs no object.
    fn literal(&self, mut shape: &'a Term) -> Option<Pointer> {
        let is_unit = |shape: &Term| matches!(shape, Term::Record(fields) if fields.is_empty());
        // Each link of a chain that is no literal is asked in turn, so the walk must be short.
        for successors in 0..=u64::from(Numeral::LONGEST_CHAIN) {
            let (name, payload) = match *shape {
                Term::Construct(name, payload) => (name, self.without_annotations(payload).1),
                Term::Numeral(Numeral { ref digits, .. }) if digits.len() == 1 => {
                    return Pointer::small(successors + u64::from(digits[0]));
                }
                _ => return (successors == 0 && is_unit(shape)).then_some(Heap::UNIT),
            };
            match (self.program.text(name), is_unit(payload)) {
                ("Z", true) => return Pointer::small(successors),
                ("S", false) => shape = payload,
                (_, true) if successors == 0 => return Some(Pointer::bare(name.index() as u32)),
                _ => break,
            }
        }
        None
    }

    /// Completes the application of `function` to the top of the stack, if that gives a native
    /// operation its last operand.
    fn native_call(&mut self, term: TermId, function: TermId, height: u32) -> Result<bool, Stop> {
        let (head, first) = match *self.without_annotations(function).1 {
            Term::Apply(head, first) => (head, first),
            _ => return Ok(false),
        };
        let Term::Constant(claim) = *self.without_annotations(head).1 else {
            return Ok(false);
        };
        let original = self.program.claim(claim).original;
        let operation = self
            .globals
            .get(original.index())
            .and_then(|it| it.operation);
        let Some(operation) = operation.filter(|operation| operation.arity() == 2) else {
            return Ok(false);
        };
        self.term(first, height, Position::Inner)?;
        let plainly = [
            (Instruction::Push, first),
            (Instruction::Global(original.0), head),
            (Instruction::Call, function),
            (Instruction::Call, term),
        ];
        let end = self.here() + 1 + plainly.len() as Address;
        self.emit(Instruction::Native(operation, end), term);
        for (instruction, term) in plainly {
            self.emit(instruction, term);
        }
        Ok(true)
    }

    /// The body of a function. That of a native operation runs only if some operand is no number.
    fn body(&mut self, body: TermId) -> Result<(), Stop> {
        let is_innermost = self.lambda_body(body).is_none();
        let Some(operation) = self.shortcut.take_if(|_| is_innermost) else {
            return self.term(body, FRAME_HEADER, Position::Tail);
        };
        self.emit(Instruction::PushLocal(ARGUMENT), body);
        let first = self.place(operation.arity() - 1)?;
        self.emit(first.load(), body);
        let test = self.here();
        self.emit(Instruction::Native(operation, 0), body);
        self.term(body, FRAME_HEADER + 1, Position::Tail)?;
        self.code.instructions[test as usize] = Instruction::Native(operation, self.here());
        self.finish(body, Position::Tail)
    }

    fn finish(&mut self, term: TermId, position: Position) -> Result<(), Stop> {
        if position == Position::Tail {
            self.emit(Instruction::Return, term);
        }
        Ok(())
    }

    fn push(&mut self, term: TermId, height: u32) -> Result<(), Stop> {
        let shape = self.without_annotations(term).1;
        let push = match (shape, self.literal(shape)) {
            (_, Some(literal)) => Instruction::PushLiteral(literal),
            (&Term::Var(index), _) => match self.place(index)? {
                Place::Local(slot) => Instruction::PushLocal(slot),
                Place::Captured(position) => Instruction::PushCaptured(position),
            },
            _ => {
                self.term(term, height, Position::Inner)?;
                Instruction::Push
            }
        };
        self.emit(push, term);
        Ok(())
    }

    /// The body of a λ whose argument has just been pushed, at `slot`.
    fn with_top_bound(&mut self, body: TermId, slot: u32, position: Position) -> Result<(), Stop> {
        self.declare(slot);
        self.term(body, slot + 1, position)?;
        self.variables.pop();
        if position == Position::Inner {
            self.emit(Instruction::Pop, body);
        }
        Ok(())
    }

    fn function(
        &mut self,
        term: TermId,
        close: fn(u32) -> Instruction,
        bound: &[u32],
        body: TermId,
    ) -> Result<(), Stop> {
        self.closed(term, close, bound, |this| {
            this.body(body)?;
            Ok(LabelMap::default())
        })
    }

    /// The record of a group is only ever projected, and its fields are λs. So it is never built,
    /// and a call costs the same however many members there are.
    fn group(&mut self, term: TermId, record: TermId) -> Result<(), Stop> {
        let Term::Record(fields) = self.program.term(record) else {
            unreachable!("a group is the fixpoint of a record");
        };
        self.closed(term, Instruction::Fixpoint, &[RUNNING_FUNCTION], |this| {
            let mut entries = Vec::new();
            for &(label, field) in fields {
                entries.push((label, this.here()));
                this.term(field, FRAME_HEADER, Position::Tail)?;
            }
            Ok(LabelMap::new(entries.into_iter()))
        })
    }

    /// Closes the code that `compile` emits. That gives [`Function::members`].
    fn closed(
        &mut self,
        term: TermId,
        close: fn(u32) -> Instruction,
        bound: &[u32],
        compile: impl FnOnce(&mut Self) -> Result<LabelMap, Stop>,
    ) -> Result<(), Stop> {
        let at = self.here();
        self.emit(close(0), term);
        self.enclosing.push(Captures::default());
        bound.iter().for_each(|&slot| self.declare(slot));
        let members = compile(self)?;
        self.variables.truncate(self.variables.len() - bound.len());
        let is_last = |inner: u32| {
            let end = self.code.functions[inner as usize].end as usize;
            matches!(self.code.instructions[end..], [Instruction::Return])
        };
        let curried = match self.code.instructions[at as usize + 1] {
            Instruction::Closure(inner) if is_last(inner) => Some(inner),
            _ => None,
        };
        let function = Function {
            curried,
            entry: at + 1,
            end: self.here(),
            captures: self.enclosing.pop().unwrap_or_default().places.into(),
            members,
        };
        self.code.instructions[at as usize] = close(self.code.functions.len() as u32);
        self.code.functions.push(function);
        Ok(())
    }

    fn case(
        &mut self,
        term: TermId,
        branches: &[(Symbol, TermId)],
        default: Option<TermId>,
        height: u32,
        position: Position,
    ) -> Result<(), Stop> {
        let switch = self.code.switches.len();
        self.code.switches.push(Switch::default());
        let (start, inner_exits) = (self.here(), std::mem::take(&mut self.exits));
        self.emit(Instruction::Case(switch as u32), term);

        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        for branch in branches.iter().map(|&(_, branch)| branch).chain(default) {
            entries.push(self.here());
            let body = self.lambda_body(branch).expect("every branch is a λ");
            self.with_top_bound(body, height, position)?;
            if position == Position::Inner {
                exits.push(self.here());
                self.emit(Instruction::Jump(0), term);
            }
        }
        for &exit in &exits {
            self.code.instructions[exit as usize] = Instruction::Jump(self.here());
        }
        self.exits = exits;
        let branch_for = |name| {
            let is_it = |&(label, _): &(Symbol, TermId)| self.program.text(label) == name;
            branches.iter().position(is_it).map(|at| entries[at])
        };
        self.code.switches[switch] = Switch {
            zero: branch_for("Z"),
            successor: branch_for("S"),
            default: entries.get(branches.len()).copied(),
            branches: LabelMap::new(branches.iter().map(|&(label, _)| label).zip(entries)),
        };
        (inner_exits.into_iter()).for_each(|exit| self.thread_jump(exit, start, switch));
        Ok(())
    }

    /// Skips the `Case` at `case` on a way into it whose constructor is known, as after `!=`.
    fn thread_jump(&mut self, exit: Address, case: Address, switch: usize) {
        use Instruction::{Jump, Literal, Pop, Rebranch};
        let last = exit as usize - 2;
        if let [Literal(value), Pop, Jump(target), ..] = self.code.instructions[last..]
            && target == case
            && let Some(constructor) = value.as_bare()
            && let Some(branch) = self.code.switches[switch].branches.get(constructor)
        {
            self.code.instructions[last] = Rebranch(branch);
        }
    }

    fn shape_of(&mut self, fields: &[(Symbol, TermId)]) -> u32 {
        let labels = fields.iter().map(|&(label, _)| label).collect();
        let Code {
            shapes,
            shape_by_labels,
            ..
        } = self.code;
        *shape_by_labels.entry(labels).or_insert_with_key(|labels| {
            shapes.push(Shape {
                labels: labels.clone(),
                positions: LabelMap::new(labels.iter().copied().zip(0..)),
            });
            shapes.len() as u32 - 1
        })
    }
}
