//! Evaluation by value, as `subcert run` does it, but on values that may hold variables.
//!
//! It is a CEK machine that pauses at each call and at each look into a variable. What happens then
//! is up to its driver: a [run](crate::run) watches for a call that repeats, and the
//! [clauses](crate::recurrence) follow every way on.

use rustc_hash::FxHashMap;
use subcert_language::{ClaimId, Program, Term, TermId};

use crate::budget::{Bounded, Fuel};
use crate::terms::{bare, lambda_body, subterms, term_of};
use crate::values::{Combinator, Head, Label, Parts, Value, Values};

/// Work whose result depends on nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Call {
    Apply(Value, Value),
    /// A fixpoint is unfolded when it is applied, matched or projected.
    Unfold(Value),
    Constant(ClaimId),
}

/// A use of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elimination {
    Apply(Value),
    Project(Label),
    /// `case t of _ → {}`
    Match,
    /// `case t of C x → x | _ → abort`
    Payload(Label),
}

/// Why a thread has paused.
pub enum Event {
    Finished(Value),
    /// Go on with [`Machine::enter`], or [resume](Thread::resume) with its result. The term is its place.
    Calls(Call, Option<TermId>),
    /// The call that was entered after the last [`Thread::watch`] has this result.
    Returns(Value),
    /// Resume with what this variable stands for.
    Inspects(Value),
    /// `abort` was evaluated. It is a value, so the thread can go on.
    Aborts,
    /// `abort` was needed, or a value has the wrong shape.
    Stops,
}

/// The variables in scope: those bound since the running closure was entered, then its parts.
#[derive(Clone, Copy, Default)]
struct Environment {
    closure: Option<Value>,
    innermost: Option<usize>,
}

#[derive(Clone, Copy)]
enum Control {
    Evaluate(TermId, Environment),
    Return(Value),
    Call(Call),
}

/// What waits for a value.
#[derive(Clone)]
enum Frame {
    /// The argument of this application. Its function comes after.
    Argument(TermId, Environment),
    /// The next field of this record.
    Field(TermId, Environment, Parts),
    Construct(Label),
    Case(TermId, Environment),
    Eliminate(Elimination, Option<TermId>),
    Watch,
}

/// A computation in progress.
#[derive(Clone)]
pub struct Thread {
    control: Control,
    stack: Vec<Frame>,
}

impl Thread {
    /// One that makes a call, and then uses its result in these ways, in order.
    pub fn new(call: Call, uses: &[Elimination]) -> Self {
        let frames = uses.iter().rev().map(|&it| Frame::Eliminate(it, None));
        Self {
            control: Control::Call(call),
            stack: frames.collect(),
        }
    }

    pub fn resume(&mut self, value: Value) {
        self.control = Control::Return(value);
    }

    /// Asks for [`Event::Returns`] at the end of the call that is about to be entered.
    pub fn watch(&mut self) {
        self.stack.push(Frame::Watch);
    }

    /// What a copy costs.
    pub fn height(&self) -> usize {
        self.stack.len()
    }
}

pub struct Machine<'p> {
    pub program: &'p Program,
    pub values: Values<'p>,
    /// The local variables of all environments, each with the one before it.
    locals: Vec<(Value, Option<usize>)>,
    /// For each λ and `fix`, its free indices in order.
    free: FxHashMap<TermId, Vec<u32>>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            values: Values::new(program),
            locals: Vec::new(),
            free: FxHashMap::default(),
        }
    }

    /// Frees what the threads so far have used. None of them may go on.
    pub fn drop_threads(&mut self) {
        self.locals.clear();
    }

    /// The λ that a call enters, if that is a recursive function with all its arguments.
    pub fn recursive_function(&self, call: Call) -> Option<TermId> {
        let Call::Apply(function, _) = call else {
            return None;
        };
        let Head::Closure(lambda) = self.values.head(function) else {
            return None;
        };
        let is_fixpoint = |&part: &Value| matches!(self.values.head(part), Head::Fixpoint(_));
        let is_last = lambda_body(self.program, lambda_body(self.program, lambda)?).is_none();
        (is_last && self.values.parts(function).iter().any(is_fixpoint)).then_some(lambda)
    }

    /// Takes steps until the next event.
    pub fn run(&mut self, thread: &mut Thread, fuel: &Fuel) -> Bounded<Event> {
        loop {
            fuel.burn(1)?;
            let event = match thread.control {
                Control::Evaluate(term, scope) => self.evaluate(thread, term, scope, fuel)?,
                Control::Return(value) => self.give(thread, value),
                Control::Call(call) => Some(Event::Calls(call, None)),
            };
            if let Some(event) = event {
                return Ok(event);
            }
        }
    }

    /// Starts the call that a thread has paused at.
    pub fn enter(&mut self, thread: &mut Thread, call: Call, fuel: &Fuel) -> Bounded<()> {
        let (code, bound) = match call {
            Call::Apply(function, argument) => (function, argument),
            Call::Unfold(fixpoint) => (fixpoint, fixpoint),
            Call::Constant(claim) => {
                let term = term_of(self.program, claim).expect("a `check` is never run");
                thread.control = Control::Evaluate(term, Environment::default());
                return Ok(());
            }
        };
        let result = match self.values.head(code) {
            Head::Closure(term) | Head::Fixpoint(term) => {
                let (Term::Lambda { body, .. } | Term::Fix { body, .. }) = *self.program.term(term)
                else {
                    unreachable!("only binders are closed");
                };
                let outer = Environment {
                    closure: Some(code),
                    innermost: None,
                };
                thread.control = Control::Evaluate(body, self.bind(outer, bound));
                return Ok(());
            }
            Head::Function(Combinator::Always) => self.values.parts(code)[0],
            Head::Function(Combinator::Identity) => bound,
            Head::Function(Combinator::First) => {
                (self.values).make(Head::Function(Combinator::Always), &[bound])
            }
            Head::Function(Combinator::Construct(label)) => self.values.variant(label, bound),
            Head::Cycle => {
                let parts = self.values.parts(code);
                self.values.replace(parts[1], (parts[0], code), fuel)?
            }
            _ => unreachable!("only code is called"),
        };
        thread.resume(result);
        Ok(())
    }

    fn bind(&mut self, scope: Environment, value: Value) -> Environment {
        self.locals.push((value, scope.innermost));
        Environment {
            innermost: Some(self.locals.len() - 1),
            ..scope
        }
    }

    fn look_up(&self, scope: Environment, mut index: u32, fuel: &Fuel) -> Bounded<Value> {
        fuel.burn(index as usize / 16)?;
        let mut local = scope.innermost;
        while let Some((value, before)) = local.map(|at| self.locals[at]) {
            if index == 0 {
                return Ok(value);
            }
            (local, index) = (before, index - 1);
        }
        let closure = scope.closure.expect("a claim's term is closed");
        let (Head::Closure(term) | Head::Fixpoint(term)) = self.values.head(closure) else {
            unreachable!("only the program's code has an environment");
        };
        let position = self.free[&term].partition_point(|&free| free < index);
        Ok(self.values.parts(closure)[position])
    }

    /// The values of a binder's free variables. Leaving the others out makes more closures equal.
    fn capture(&mut self, binder: TermId, scope: Environment, fuel: &Fuel) -> Bounded<Parts> {
        if !self.free.contains_key(&binder) {
            let mut free = Vec::new();
            for (term, depth) in subterms(self.program, binder) {
                fuel.burn(1)?;
                if let Term::Var(index) = *self.program.term(term) {
                    free.extend(index.checked_sub(depth));
                }
            }
            free.sort_unstable();
            free.dedup();
            self.free.insert(binder, free);
        }
        let free = &self.free[&binder];
        fuel.burn(free.len())?;
        (free.iter().map(|&index| self.look_up(scope, index, fuel))).collect()
    }

    fn evaluate(
        &mut self,
        thread: &mut Thread,
        term: TermId,
        scope: Environment,
        fuel: &Fuel,
    ) -> Bounded<Option<Event>> {
        let term = bare(self.program, term);
        let mut start_with = |first: TermId, frame: Frame| {
            thread.stack.push(frame);
            Control::Evaluate(first, scope)
        };
        thread.control = match *self.program.term(term) {
            Term::Var(index) => Control::Return(self.look_up(scope, index, fuel)?),
            Term::Lambda { .. } => {
                let parts = self.capture(term, scope, fuel)?;
                Control::Return(self.values.make(Head::Closure(term), &parts))
            }
            Term::Fix { .. } => {
                let parts = self.capture(term, scope, fuel)?;
                Control::Return(self.values.make(Head::Fixpoint(term), &parts))
            }
            Term::Apply(_, argument) => start_with(argument, Frame::Argument(term, scope)),
            Term::Record(ref fields) => match fields.first() {
                Some(&(_, first)) => start_with(first, Frame::Field(term, scope, Parts::new())),
                None => Control::Return(self.values.unit()),
            },
            Term::Project(record, label) => {
                let projection = Elimination::Project(label.into());
                start_with(record, Frame::Eliminate(projection, Some(term)))
            }
            Term::Construct(label, payload) => start_with(payload, Frame::Construct(label.into())),
            Term::Numeral(ref numeral) => {
                Control::Return(self.values.of_digits(&numeral.digits, fuel)?)
            }
            Term::Case { scrutinee, .. } => start_with(scrutinee, Frame::Case(term, scope)),
            Term::Print(_) => Control::Return(self.values.unit()),
            Term::Constant(claim) => {
                let call = Call::Constant(self.program.claim(claim).original);
                return Ok(Some(Event::Calls(call, Some(term))));
            }
            Term::Abort => {
                thread.resume(self.values.make(Head::Abort, &[]));
                return Ok(Some(Event::Aborts));
            }
            Term::Ascribe(..) | Term::SuchThat(_) => unreachable!("annotations were skipped"),
        };
        Ok(None)
    }

    /// Gives a value to the innermost frame.
    fn give(&mut self, thread: &mut Thread, value: Value) -> Option<Event> {
        let place = match thread.stack.last() {
            Some(&Frame::Case(place, _)) => Some(Some(place)),
            Some(&Frame::Eliminate(_, place)) => Some(place),
            _ => None,
        };
        // The frame stays, to get what the fixpoint or the variable stands for.
        match (place, self.values.head(value)) {
            (Some(place), Head::Fixpoint(_) | Head::Cycle) => {
                return Some(Event::Calls(Call::Unfold(value), place));
            }
            (Some(_), Head::Variable(_)) => return Some(Event::Inspects(value)),
            _ => {}
        }
        let next = match thread.stack.pop() {
            None => return Some(Event::Finished(value)),
            Some(Frame::Watch) => return Some(Event::Returns(value)),
            Some(Frame::Argument(term, scope)) => Some(self.apply(thread, term, scope, value)),
            Some(Frame::Field(term, scope, mut done)) => {
                done.push(value);
                Some(self.next_field(thread, term, scope, done))
            }
            Some(Frame::Construct(label)) => {
                Some(Control::Return(self.values.variant(label, value)))
            }
            Some(Frame::Case(term, scope)) => self.select(term, scope, value),
            Some(Frame::Eliminate(elimination, place)) => {
                match (elimination, self.values.head(value)) {
                    (Elimination::Apply(argument), Head::Closure(_) | Head::Function(_)) => {
                        return Some(Event::Calls(Call::Apply(value, argument), place));
                    }
                    (Elimination::Project(label), _) => self.values.field(value, label),
                    (Elimination::Match, Head::Variant(_)) => Some(self.values.unit()),
                    (Elimination::Payload(wanted), Head::Variant(label)) if label == wanted => {
                        Some(self.values.parts(value)[0])
                    }
                    _ => None,
                }
                .map(Control::Return)
            }
        };
        match next {
            Some(control) => thread.control = control,
            None => return Some(Event::Stops),
        }
        None
    }

    fn apply(
        &mut self,
        thread: &mut Thread,
        application: TermId,
        scope: Environment,
        argument: Value,
    ) -> Control {
        let Term::Apply(function, _) = *self.program.term(application) else {
            unreachable!("an argument belongs to an application");
        };
        if let Some(body) = lambda_body(self.program, function) {
            return Control::Evaluate(body, self.bind(scope, argument));
        }
        let call = Frame::Eliminate(Elimination::Apply(argument), Some(application));
        thread.stack.push(call);
        Control::Evaluate(function, scope)
    }

    fn next_field(
        &mut self,
        thread: &mut Thread,
        record: TermId,
        scope: Environment,
        done: Parts,
    ) -> Control {
        let Term::Record(fields) = self.program.term(record) else {
            unreachable!("a field belongs to a record");
        };
        if let Some(&(_, next)) = fields.get(done.len()) {
            thread.stack.push(Frame::Field(record, scope, done));
            return Control::Evaluate(next, scope);
        }
        let labels = fields.iter().map(|field| Label::from(field.0));
        Control::Return(self.values.record(labels.zip(done)))
    }

    /// The branch that a value takes. A default gets the whole value.
    fn select(&mut self, case: TermId, scope: Environment, value: Value) -> Option<Control> {
        let (
            Term::Case {
                branches, default, ..
            },
            Head::Variant(label),
        ) = (self.program.term(case), self.values.head(value))
        else {
            return None;
        };
        let (branch, bound) = match branches.iter().find(|it| Label::from(it.0) == label) {
            Some(&(_, branch)) => (branch, self.values.parts(value)[0]),
            None => ((*default)?, value),
        };
        let body = lambda_body(self.program, branch)?;
        Some(Control::Evaluate(body, self.bind(scope, bound)))
    }
}
