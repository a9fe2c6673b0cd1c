//! Values, calls and probes as source text.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_language::{ClaimId, ClaimKind, Term};

use crate::budget::with_stack;
use crate::machine::{Call, Elimination, Machine};
use crate::offers;
use crate::run::Runner;
use crate::values::{Combinator, Head, Label, Value, Values};

/// How a function or a fixpoint can be written.
#[derive(Clone, Copy)]
enum Name<'a> {
    Word(&'a str),
    /// As the result of this call, whose function has a name.
    ResultOf(Call),
}

/// Where a term stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// Between delimiters.
    Free,
    Argument,
}

pub struct Printer<'a> {
    machine: &'a Machine<'a>,
    values: &'a Values<'a>,
    names: FxHashMap<Value, Name<'a>>,
    /// What the source calls the imported definitions that are tried.
    pub imported_names: FxHashMap<ClaimId, String>,
    /// The names of the program's values, which may hide numerals.
    defined: FxHashSet<&'a str>,
    /// The variables of the cycles around the value that is being written.
    cycles: Vec<Value>,
    text: String,
    /// Nothing more is started once the text is this long.
    room: usize,
}

impl<'a> Printer<'a> {
    /// Code is named by what `offered` calls it, or else by the first call that gave it.
    pub fn new(machine: &'a Machine<'a>, runner: &Runner, offered: &[(Value, &'a str)]) -> Self {
        let offered = offered.iter().rev();
        let mut printer = Self {
            machine,
            values: &machine.values,
            names: offered.map(|&(it, name)| (it, Name::Word(name))).collect(),
            imported_names: FxHashMap::default(),
            defined: offers::names(machine.program).collect(),
            cycles: Vec::new(),
            text: String::new(),
            room: 0,
        };
        (runner.results()).for_each(|(call, result)| printer.learn(call, result));
        printer
    }

    fn learn(&mut self, call: Call, result: Value) {
        let (program, values) = (self.machine.program, self.values);
        let name = match (call, values.head(result)) {
            // The members of a group, or the methods of a recursive record.
            (Call::Unfold(_), Head::Record(layout)) => {
                for (&label, &member) in values.labels(layout).iter().zip(values.parts(result)) {
                    if let Head::Closure(_) = values.head(member) {
                        (self.names.entry(member)).or_insert(Name::Word(values.text(label)));
                    }
                }
                return;
            }
            (Call::Constant(claim), Head::Closure(_) | Head::Fixpoint(_)) => {
                Name::Word(program.sources().snippet(program.claim(claim).span))
            }
            // A name mentions only older values, so writing it ends.
            (Call::Unfold(function), Head::Closure(_)) if function < result => Name::ResultOf(call),
            (Call::Apply(function, argument), Head::Closure(_))
                if function.max(argument) < result && self.names.contains_key(&function) =>
            {
                Name::ResultOf(call)
            }
            _ => return,
        };
        self.names.entry(result).or_insert(name);
    }

    fn is_group(&self, value: Value) -> bool {
        matches!(self.values.head(value), Head::Fixpoint(term) if self.machine.program.members(term).is_some())
    }

    /// The text that `write` gives, unless it is longer than `room`: then as much as fits.
    fn bounded(&mut self, room: usize, write: impl FnOnce(&mut Self)) -> Result<String, String> {
        self.room = room;
        write(self);
        let mut text = std::mem::take(&mut self.text);
        match text.char_indices().find(|&(at, _)| at >= room) {
            None => Ok(text),
            Some((end, _)) => {
                text.truncate(end);
                Err(text + "…")
            }
        }
    }

    /// Whether a call can be written with the name of what it runs.
    pub fn is_named(&self, call: Call) -> bool {
        match call {
            Call::Apply(function, _) => self.names.contains_key(&function),
            Call::Unfold(fixpoint) => !self.is_group(fixpoint),
            Call::Constant(_) => true,
        }
    }

    /// A call, cut if it is longer than `room`.
    pub fn call(&mut self, call: Call, room: usize) -> String {
        let text = self.bounded(room, |this| this.write_call(call, Position::Free));
        text.unwrap_or_else(|cut| cut)
    }

    /// A definition with its uses. It is an error, and cut, if it is longer than `room`.
    pub fn probe(
        &mut self,
        claim: ClaimId,
        uses: &[Elimination],
        room: usize,
    ) -> Result<String, String> {
        self.bounded(room, |this| this.write_uses(claim, uses, Position::Free))
    }

    fn put(&mut self, text: &str) {
        self.text += text;
    }

    fn parenthesised(&mut self, position: Position, write: impl FnOnce(&mut Self)) {
        let is_needed = position == Position::Argument;
        self.put(if is_needed { "(" } else { "" });
        write(self);
        self.put(if is_needed { ")" } else { "" });
    }

    fn write_claim(&mut self, claim: ClaimId, position: Position) {
        if let Some(name) = self.imported_names.get(&claim) {
            return self.text.push_str(name);
        }
        let program = self.machine.program;
        let (claim, sources) = (program.claim(claim), program.sources());
        match claim.kind {
            ClaimKind::Eval { .. } => self.parenthesised(position, |this| {
                let command = sources.snippet(claim.span);
                this.put(command.strip_prefix("eval").unwrap_or(command).trim_start())
            }),
            _ => self.put(sources.snippet(claim.span)),
        }
    }

    fn write_uses(&mut self, claim: ClaimId, uses: &[Elimination], position: Position) {
        let Some((&last, before)) = uses.split_last() else {
            return self.write_claim(claim, position);
        };
        let subject = |this: &mut Self, at| with_stack(|| this.write_uses(claim, before, at));
        let as_head = match before.last() {
            Some(Elimination::Apply(_)) => Position::Free,
            _ => Position::Argument,
        };
        match last {
            Elimination::Project(label) => {
                subject(self, Position::Argument);
                self.put(&format!(".{}", self.values.text(label)));
            }
            Elimination::Apply(argument) => self.parenthesised(position, |this| {
                subject(this, as_head);
                this.put(" ");
                this.write(argument, Position::Argument);
            }),
            Elimination::Match | Elimination::Payload(_) => self.parenthesised(position, |this| {
                this.put("case ");
                subject(this, as_head);
                this.put(&match last {
                    Elimination::Payload(label) => {
                        format!(" of {} x → x | _ → abort", this.values.text(label))
                    }
                    _ => " of _ → {}".to_owned(),
                });
            }),
        }
    }

    fn write_call(&mut self, call: Call, position: Position) {
        match call {
            Call::Constant(claim) => self.write_claim(claim, position),
            Call::Unfold(fixpoint) => self.write(fixpoint, position),
            Call::Apply(function, argument) => self.parenthesised(position, |this| {
                let is_made_up = matches!(this.values.head(function), Head::Function(_));
                this.write(
                    function,
                    if is_made_up {
                        Position::Argument
                    } else {
                        Position::Free
                    },
                );
                this.put(" ");
                this.write(argument, Position::Argument);
            }),
        }
    }

    fn write(&mut self, value: Value, position: Position) {
        if self.text.len() <= self.room {
            with_stack(|| self.write_value(value, position));
        }
    }

    fn write_value(&mut self, value: Value, position: Position) {
        let (values, program) = (self.values, self.machine.program);
        match self.names.get(&value) {
            Some(&Name::Word(word)) => return self.put(word),
            Some(&Name::ResultOf(call)) => return self.write_call(call, position),
            None => {}
        }
        let parts = values.parts(value);
        match values.head(value) {
            Head::Variant(label) => self.write_variant(value, label, position),
            Head::Record(_) => self.write_record(value),
            Head::Abort => self.put("abort"),
            Head::Closure(_) => self.put("<fun>"),
            Head::Fixpoint(term) => match program.term(term) {
                Term::Fix { binding, .. } => self.put(program.text(binding.name)),
                _ => unreachable!("a fixpoint is made of a `fix`"),
            },
            Head::Variable(_) => {
                let level = self.cycles.iter().rposition(|&bound| bound == value);
                self.put(&cycle_name(level.unwrap_or_default()));
            }
            Head::Function(combinator) => self.parenthesised(position, |this| match combinator {
                Combinator::Always => this.write_constant_function(value),
                Combinator::Identity => this.put("fun x → x"),
                Combinator::First => this.put("fun x _ → x"),
                Combinator::Construct(label) => {
                    this.put(&format!("fun x → {} x", values.text(label)))
                }
            }),
            Head::Cycle => self.parenthesised(position, |this| {
                this.put(&format!("fix {} → ", cycle_name(this.cycles.len())));
                this.cycles.push(parts[0]);
                this.write(parts[1], Position::Free);
                this.cycles.pop();
            }),
        }
    }

    fn write_constant_function(&mut self, mut value: Value) {
        self.put("fun");
        while self.values.head(value) == Head::Function(Combinator::Always) {
            self.put(" _");
            value = self.values.parts(value)[0];
        }
        self.put(" → ");
        self.write(value, Position::Free);
    }

    fn is_unit(&self, value: Value) -> bool {
        matches!(self.values.head(value), Head::Record(_)) && self.values.parts(value).is_empty()
    }

    /// The constructor's name and the payload of a variant.
    fn opened(&self, value: Value) -> Option<(&'a str, Value)> {
        match self.values.head(value) {
            Head::Variant(label) => Some((self.values.text(label), self.values.parts(value)[0])),
            _ => None,
        }
    }

    /// The numeral of a value, unless the program gives that name a meaning.
    fn numeral(&self, mut value: Value) -> Option<String> {
        let mut number = 0_u32;
        while let Some(("S", below)) = self.opened(value) {
            (number, value) = (number + 1, below);
        }
        if let Some(rest) = self.values.remainder(value) {
            return Some((rest + number).to_string());
        }
        let (name, payload) = self.opened(value)?;
        let digits = number.to_string();
        (name == "Z" && self.is_unit(payload) && !self.defined.contains(&*digits)).then_some(digits)
    }

    fn elements(&self, mut value: Value) -> Option<Vec<Value>> {
        let mut elements = Vec::new();
        loop {
            let (name, payload) = self.opened(value)?;
            match (name, &self.fields(payload)[..]) {
                ("Nil", _) if self.is_unit(payload) => return Some(elements),
                ("Cons", &[("hd", element), ("tl", rest)]) => {
                    elements.push(element);
                    value = rest;
                }
                _ => return None,
            }
        }
    }

    /// The literal of a list of one character or more. Beyond ASCII, they must be letters or digits.
    fn string(&self, list: Value) -> Option<String> {
        let spelling = |element| {
            let (name, payload) = self.opened(element)?;
            if name == "Unicode" {
                let character = char::from_u32(self.numeral(payload)?.parse().ok()?)?;
                return (!character.is_ascii() && character.is_alphanumeric())
                    .then(|| character.into());
            }
            let inside = name.strip_prefix('\'')?.strip_suffix('\'')?;
            self.is_unit(payload).then(|| inside.replace('"', "\\\""))
        };
        let text: String =
            (self.elements(list)?.into_iter().map(spelling)).collect::<Option<_>>()?;
        (!text.is_empty()).then(|| format!("\"{text}\""))
    }

    /// The fields of a record, in the order of tuples and then of the alphabet.
    fn fields(&self, record: Value) -> Vec<(&'a str, Value)> {
        let values = self.values;
        let Head::Record(layout) = values.head(record) else {
            return Vec::new();
        };
        let names = values.labels(layout).iter().map(|&it| values.text(it));
        let mut fields: Vec<_> = names.zip(values.parts(record).iter().copied()).collect();
        fields.sort_by_key(|&(name, _)| (name.parse::<u32>().ok(), name));
        fields
    }

    fn write_variant(&mut self, value: Value, label: Label, position: Position) {
        let (name, payload) = (self.values.text(label), self.values.parts(value)[0]);
        if let Some(numeral) = self.numeral(value) {
            self.put(&numeral);
        } else if let Some(string) = self.string(value) {
            self.put(&string);
        } else if let Some(elements) = self.elements(value) {
            let items = elements.into_iter().map(|element| (String::new(), element));
            self.write_items(["[", ", ", "]"], items);
        } else if self.is_unit(payload) {
            self.put(name);
        } else {
            self.parenthesised(position, |this| {
                this.put(&format!("{name} "));
                this.write(payload, Position::Argument);
            });
        }
    }

    fn write_record(&mut self, record: Value) {
        let fields = self.fields(record);
        let is_in_place = |(at, field): (u32, &(&str, _))| field.0 == at.to_string();
        if fields.len() >= 2 && (1..).zip(&fields).all(is_in_place) {
            let items = fields.into_iter().map(|(_, value)| (String::new(), value));
            self.write_items(["(", ", ", ")"], items);
        } else {
            let items = (fields.into_iter()).map(|(name, value)| (format!("{name} = "), value));
            self.write_items(["{", "; ", "}"], items);
        }
    }

    /// Values, each after a text of its own.
    fn write_items(
        &mut self,
        [opening, separator, closing]: [&str; 3],
        items: impl Iterator<Item = (String, Value)>,
    ) {
        self.put(opening);
        for (position, (prefix, value)) in items.enumerate() {
            self.put(if position == 0 { "" } else { separator });
            self.put(&prefix);
            // A `fun` would take in the items after it.
            let head = self.values.head(value);
            let is_open = matches!(head, Head::Function(_) | Head::Cycle);
            self.write(
                value,
                if is_open {
                    Position::Argument
                } else {
                    Position::Free
                },
            );
        }
        self.put(closing);
    }
}

/// The variable of a cycle that has so many others around it.
fn cycle_name(level: usize) -> String {
    format!("again{}", "'".repeat(level))
}
