//! Terms to instructions. A `let` or a branch only takes a slot of the current frame, and a
//! function copies the variables that it uses, so that every variable is read in one step.

use rustc_hash::FxHashMap;
use subcert_language::{Program, Symbol, Term, TermId};

use crate::Stop;
use crate::code::{
    ARGUMENT, Address, Code, FRAME_HEADER, Function, Instruction, LabelMap, Place,
    RUNNING_FUNCTION, Shape, Switch,
};

/// Functions nested n deep can capture n² variables between them.
pub(crate) const CAPTURE_LIMIT: usize = 20_000_000;

/// Compiles a closed term, to be run in a frame of its own.
pub(crate) fn compile(code: &mut Code, program: &Program, term: TermId) -> Result<Address, Stop> {
    let entry = code.instructions.len() as Address;
    let mut compiler = Compiler {
        code,
        program,
        variables: Vec::new(),
        enclosing: vec![Captures::default()],
        captured: 0,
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
    /// The variables in scope, outermost first.
    variables: Vec<Variable>,
    /// The functions being compiled, outermost first.
    enclosing: Vec<Captures>,
    captured: usize,
}

impl<'a> Compiler<'a> {
    fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    fn emit(&mut self, instruction: Instruction, term: TermId) {
        self.code.instructions.push(instruction);
        self.code.terms.push(term);
    }

    fn without_annotations(&self, mut term: TermId) -> (TermId, &'a Term) {
        loop {
            match self.program.term(term) {
                Term::Ascribe(inner, _) => term = *inner,
                Term::SuchThat(such_that) => term = such_that.body,
                shape => return (term, shape),
            }
        }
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
        let last = match *shape {
            Term::Var(index) => match self.place(index)? {
                Place::Local(slot) => Instruction::Local(slot),
                Place::Captured(position) => Instruction::Captured(position),
            },
            Term::Constant(claim) => Instruction::Global(self.program.claim(claim).original.0),
            Term::Apply(function, argument) => {
                self.push(argument, height)?;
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
            Term::Record(ref fields) if fields.is_empty() => Instruction::Unit,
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
                self.code.constructors.insert(name.index() as u32, name);
                Instruction::Construct(name.index() as u32)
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

    fn finish(&mut self, term: TermId, position: Position) -> Result<(), Stop> {
        if position == Position::Tail {
            self.emit(Instruction::Return, term);
        }
        Ok(())
    }

    fn push(&mut self, term: TermId, height: u32) -> Result<(), Stop> {
        let push = match *self.without_annotations(term).1 {
            Term::Var(index) => match self.place(index)? {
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
            this.term(body, FRAME_HEADER, Position::Tail)?;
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
        let function = Function {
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
        for exit in exits {
            self.code.instructions[exit as usize] = Instruction::Jump(self.here());
        }
        self.code.switches[switch] = Switch {
            default: entries.get(branches.len()).copied(),
            branches: LabelMap::new(branches.iter().map(|&(label, _)| label).zip(entries)),
        };
        Ok(())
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
