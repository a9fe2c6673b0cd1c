//! Writes types and ordinals, and hands the other nodes on.

use std::mem::discriminant;

use subcert_certificate::current::{Binder, Field, Fixpoint, Node, NodeId};

use crate::abbreviations::Folded;
use crate::current::Printer;
use crate::facts::{Sort, is_unit};
use crate::output::{
    ARROW, BAR, CLOSE_BRACE, COMMA, Level, OPEN_BRACE, SEMICOLON, THIN_SPACE, Token,
};
use crate::{Named, escape};

impl<'c> Printer<'c> {
    /// Writes a node by its outermost constructor.
    pub(crate) fn write_shape(&mut self, id: NodeId, level: Level) {
        if self.write_annotated(id, level) {
            return;
        }
        let Some(node) = self.table.node(id) else {
            return self.out.elide();
        };
        match *node {
            Node::Var(index) => self.write_variable(Sort::Term, index),
            Node::Lambda(_) => self.write_function(id, level),
            Node::Apply(function, argument) => self.write_application(function, argument, level),
            Node::Record(ref fields) => self.write_record(fields),
            Node::Project(record, label) => {
                self.write(record, Level::Atom);
                self.out.raw(".");
                self.out.label(self.text(label), escape::is_lowercase_name);
            }
            Node::Construct(label, payload) => self.write_constructor(id, label, payload, level),
            Node::Case {
                scrutinee,
                ref branches,
                default,
            } => self.write_case(scrutinee, branches, default, level),
            Node::Fix(body) => self.write_fix(id, body, level),
            Node::Constant(theorem) => self.write_constant(id, theorem),
            Node::Print(text) => {
                self.out.keyword("print");
                self.out.raw("(");
                self.out.string(self.text(text));
                self.out.raw(")");
            }
            Node::Abort => self.out.keyword("abort"),

            Node::TypeVar(index) => self.write_variable(Sort::Type, index),
            Node::Arrow(from, to) => self.enclose(Level::Open, level, |printer| {
                printer.write(from, Level::Application);
                printer.out.token(ARROW);
                printer.write(to, Level::Open);
            }),
            Node::Product {
                ref fields,
                extensible,
            } => self.write_product(fields, extensible, level),
            Node::Sum(ref constructors) => self.write_sum(constructors),
            Node::Forall(binder, body) | Node::Exists(binder, body) => {
                self.enclose(Level::Open, level, |printer| {
                    printer.write_quantifiers(node, id, binder, body);
                });
            }
            Node::Recursive {
                fixpoint,
                size,
                body,
            } => self.enclose(Level::Open, level, |printer| {
                printer.write_recursive(id, fixpoint, size, body);
            }),
            Node::And(ty, size) => self.write_guarded(ty, (" ∧ ", " \\wedge "), size, level),
            Node::Or(ty, size) => self.write_guarded(ty, (" ∨ ", " \\vee "), size, level),

            Node::OrdinalVar(index) => self.write_variable(Sort::Ordinal, index),
            Node::Infinity => self.out.token(("∞", "\\infty ")),
            Node::Successor(_) => {
                let (base, offset) = self.facts.offset(id);
                self.write(base, Level::Atom);
                self.out.raw(&format!("+{offset}"));
            }

            Node::TermWitness {
                function,
                domain,
                codomain,
            } => self.write_term_witness(function, domain, codomain),
            Node::TypeWitness { subject, of } | Node::OrdinalWitness { subject, of } => {
                self.write_opening_witness(subject, of);
            }
            Node::Parameter {
                sequent,
                index,
                bound,
            } => self.write_parameter(sequent, index, bound),
            Node::Context(ref ordinals) => self.write_conditions(ordinals),
            Node::Sequent(ref sequent) => self.write_general_sequent(sequent),

            Node::Linear {
                constant,
                ref terms,
                divisor,
            } => self.write_linear(constant, terms, divisor),
            Node::Family(body) => self.enclose(Level::Open, level, |printer| {
                printer.out.token(("λ", "\\lambda "));
                let name = printer.bind(Sort::Ordinal, id);
                printer.out.name(&name);
                printer.out.raw(".");
                printer.write(body, Level::Open);
            }),
            Node::At(family, index) => {
                self.write(family, Level::Atom);
                self.write_index(index);
            }
            Node::Conditional(test, yes, no) => self.enclose(Level::Open, level, |printer| {
                printer.write_condition(test, Level::Atom);
                printer.out.token((" ? ", " \\mathrel{?} "));
                printer.write(yes, Level::Application);
                printer.out.raw(" : ");
                printer.write(no, Level::Open);
            }),
            Node::Indexed(term, index) => {
                self.write(term, Level::Atom);
                self.out.token(("@", "\\mathord{@}"));
                self.write(index, Level::Atom);
            }
            Node::Numeral {
                zero,
                successor,
                ref digits,
            } => self.write_numeral(zero, successor, digits, level),
            _ => self.out.elide(),
        }
    }

    /// Writes a phrase of level `own` where `needed` is expected. What it binds ends with it.
    pub(crate) fn enclose(&mut self, own: Level, needed: Level, write: impl FnOnce(&mut Self)) {
        let height = self.scope.height();
        let (open, close) = if own < needed { ("(", ")") } else { ("", "") };
        self.out.raw(open);
        write(self);
        self.out.raw(close);
        self.scope.truncate(height);
    }

    /// Writes as many of `items` as there is room for.
    pub(crate) fn separate<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: Token,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.out.token(separator);
            }
            if !self.out.has_room() {
                break;
            }
            write(self, item);
        }
    }

    pub(crate) fn write_list(&mut self, nodes: &[NodeId], separator: Token, level: Level) {
        self.separate(nodes, separator, |printer, &node| {
            printer.write(node, level)
        });
    }

    /// The components of a record whose labels are `1` to `n`, with `n ≥ 2`.
    pub(crate) fn components(&mut self, fields: &[Field]) -> Option<Vec<NodeId>> {
        // Checking a record that cannot fit would cost more than the output allows for.
        if fields.len() < 2
            || fields.len() > self.out.room().max(8)
            || self.text(fields[0].0) != "1"
        {
            return None;
        }
        self.out.charge(fields.len());
        let mut components = vec![None; fields.len()];
        for &(label, component) in fields {
            let label = self.text(label);
            if !label.starts_with(|c| matches!(c, '1'..='9')) {
                return None;
            }
            *components.get_mut(label.parse::<usize>().ok()? - 1)? = Some(component);
        }
        components.into_iter().collect()
    }

    /// Writes `{l = t; …}` or `{l : A; …}`.
    pub(crate) fn write_fields(&mut self, fields: &[Field], sign: &str, level: Level, open: bool) {
        let spread = fields.len() > 1 && self.out.spread();
        let [before, between, after] = match (spread, self.out.is_latex()) {
            (true, true) => [
                ("", "\\left\\{\\begin{array}{@{}l@{}}"),
                ("", ";\\\\\n"),
                ("", "\\end{array}\\right\\}"),
            ],
            (true, false) => [OPEN_BRACE, (";", ""), CLOSE_BRACE],
            (false, _) => [OPEN_BRACE, SEMICOLON, CLOSE_BRACE],
        };
        let has_lines = spread && !self.out.is_latex();
        self.out.token(before);
        self.separate(fields, between, |printer, &(label, component)| {
            if has_lines {
                printer.out.line(0);
            }
            (printer.out).label(printer.text(label), escape::is_lowercase_name);
            printer.out.raw(sign);
            printer.write(component, level);
        });
        if open {
            if !fields.is_empty() {
                self.out.token(SEMICOLON);
            }
            self.out.token(("…", "\\ldots "));
        }
        if has_lines {
            self.out.line(1);
        }
        self.out.token(after);
        self.out.unspread(spread);
    }

    fn write_product(&mut self, fields: &[Field], extensible: bool, level: Level) {
        match self.components(fields) {
            Some(components) if !extensible => self.enclose(Level::Application, level, |printer| {
                printer.write_list(&components, (" × ", " \\times "), Level::Atom);
            }),
            _ => self.write_fields(fields, " : ", Level::Open, extensible),
        }
    }

    fn write_sum(&mut self, constructors: &[Field]) {
        self.out.raw("[");
        self.separate(constructors, BAR, |printer, &(label, payload)| {
            (printer.out).label(printer.text(label), escape::is_constructor);
            if !is_unit(printer.shape(payload)) {
                printer.out.keyword(" of ");
                printer.write(payload, Level::Open);
            }
        });
        self.out.raw("]");
    }

    /// Writes a run of like quantifiers as one: `∀A B.…`.
    fn write_quantifiers(&mut self, first: &Node, id: NodeId, binder: Binder, mut body: NodeId) {
        self.out.token(match first {
            Node::Forall(..) => ("∀", "\\forall "),
            _ => ("∃", "\\exists "),
        });
        let name = self.bind(binder.into(), id);
        self.out.name(&name);
        while let Some(next @ &(Node::Forall(sort, inner) | Node::Exists(sort, inner))) =
            self.shape(body)
            && (discriminant(next), sort) == (discriminant(first), binder)
            && !self.out.is_full()
            && self.fold(body).is_none()
        {
            let name = self.bind_apart(sort.into(), self.hint_or_default(sort.into(), body));
            self.out.token(THIN_SPACE);
            self.out.name(&name);
            body = inner;
        }
        self.out.raw(".");
        self.write(body, Level::Open);
    }

    fn write_recursive(&mut self, id: NodeId, fixpoint: Fixpoint, size: NodeId, body: NodeId) {
        self.out.token(match fixpoint {
            Fixpoint::Mu => ("μ", "\\mu "),
            Fixpoint::Nu => ("ν", "\\nu "),
        });
        if self.shape(size) != Some(&Node::Infinity) {
            self.out.token(("", "_{"));
            self.write(size, Level::Open);
            self.out.token((" ", "}"));
        }
        let name = self.bind(Sort::Type, id);
        self.out.name(&name);
        self.out.raw(".");
        self.write(body, Level::Open);
    }

    fn write_guarded(&mut self, ty: NodeId, sign: Token, size: NodeId, level: Level) {
        self.enclose(Level::Open, level, |printer| {
            printer.write(ty, Level::Atom);
            printer.out.token(sign);
            printer.write_condition(size, Level::Atom);
        });
    }

    pub(crate) fn fold(&mut self, id: NodeId) -> Option<Folded> {
        // An abbreviation must be defined, and its definition may use any number of others.
        if !self.options.fold || self.exhausted() {
            return None;
        }
        self.abbreviations.fold(id, &mut self.facts).or_else(|| {
            let folded = self.abbreviations.fold_resized(id, &mut self.facts)?;
            // A document that spells out its `μ` types is typeset as it was written, unless
            // repeating them is to be avoided.
            let is_quoted = self.out.is_latex() && !self.options.brief && !self.options.share;
            (!is_quoted || self.recursive_abbreviation(folded.abbreviation).is_some())
                .then_some(folded)
        })
    }

    pub(crate) fn write_folded(&mut self, folded: &Folded) {
        self.use_abbreviation(folded.abbreviation);
        let hint = &self.table.hints.abbreviations[folded.abbreviation];
        self.write_defined(
            Named::Abbreviation(folded.abbreviation),
            self.text(hint.name),
        );
        if let Some(size) = folded.size {
            self.out.token(("[", "{}^{"));
            self.write(size, Level::Open);
            self.out.token(("]", "}"));
        }
        self.write_arguments(
            &folded.arguments,
            hint.ordinals.len(),
            |printer, argument| {
                let height = printer.scope.height();
                for sort in [Sort::Type, Sort::Ordinal] {
                    (0..argument.depth.of(sort)).for_each(|_| printer.scope.push(sort, None));
                }
                printer.write(argument.node, Level::Open);
                printer.scope.truncate(height);
            },
        );
    }

    /// Writes `(α, A)`; in LaTeX the first `ordinals` items are a subscript.
    pub(crate) fn write_arguments<T>(
        &mut self,
        items: &[T],
        ordinals: usize,
        write: impl Fn(&mut Self, &T),
    ) {
        let (lowered, rest) = items.split_at(if self.out.is_latex() { ordinals } else { 0 });
        for (open, items, close) in [("_{", lowered, "}"), ("(", rest, ")")] {
            if !items.is_empty() {
                self.out.raw(open);
                self.separate(items, COMMA, &write);
                self.out.raw(close);
            }
        }
    }
}
