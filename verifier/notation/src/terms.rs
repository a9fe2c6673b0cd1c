//! Writes terms, with their sugar restored.

use subcert_certificate::current::{Field, Node, NodeId, TextId};

use crate::current::Printer;
use crate::escape;
use crate::facts::{Sort, is_unit};
use crate::output::{ARROW, BAR, COMMA, Level, SEMICOLON, SPACE, THIN_SPACE, Token};
use crate::patterns::Pattern;

const CONS: Token = (" :: ", " \\mathbin{::} ");
const BINDS: Token = (" → ", ".\\allowbreak ");

impl Printer<'_> {
    pub(crate) fn write_function(&mut self, function: NodeId, level: Level) {
        self.enclose(Level::Open, level, |printer| {
            printer.out.token(("fun ", "\\lambda "));
            let mut body = function;
            while (body == function || !printer.out.is_full())
                && let Some(pattern) = printer.pattern(body).filter(|next| next.body < body)
            {
                if body != function {
                    printer.out.token(THIN_SPACE);
                }
                printer.write_pattern(&pattern);
                body = pattern.body;
            }
            printer.out.token(BINDS);
            printer.write(body, Level::Open);
        });
    }

    pub(crate) fn write_fix(&mut self, fix: NodeId, body: NodeId, level: Level) {
        self.enclose(Level::Open, level, |printer| {
            printer.out.token(("fix ", "\\mathsf{Y}"));
            let name = printer.bind(Sort::Term, fix);
            printer.out.name(&name);
            printer.out.token(BINDS);
            printer.write(body, Level::Open);
        });
    }

    pub(crate) fn write_application(&mut self, function: NodeId, argument: NodeId, level: Level) {
        if self.options.lets
            && let Some(pattern) = self.pattern(function)
        {
            return if self.is_sequence(function, &pattern) {
                self.enclose(Level::Sequence, level, |printer| {
                    printer.write(argument, Level::Application);
                    printer.out.token(SEMICOLON);
                    printer.scope.push(Sort::Term, None);
                    printer.write(pattern.body, Level::Sequence);
                })
            } else {
                self.enclose(Level::Open, level, |printer| {
                    printer.write_lets(pattern, argument)
                })
            };
        }
        self.enclose(Level::Application, level, |printer| {
            match printer.shape(function) {
                // A bare constructor would take the argument for its payload.
                Some(&Node::Construct(label, payload)) if is_unit(printer.shape(payload)) => {
                    printer.write_tagged(label, payload);
                }
                _ => printer.write(function, Level::Application),
            }
            printer.out.token(SPACE);
            printer.write(argument, Level::Atom);
        });
    }

    fn is_sequence(&mut self, function: NodeId, pattern: &Pattern) -> bool {
        self.ignores(pattern) && self.hint(Sort::Term, function).is_none()
    }

    /// Writes a run of `let`s, and the term that follows them.
    fn write_lets(&mut self, mut pattern: Pattern, mut value: NodeId) {
        let spread = self.out.open_lines();
        loop {
            let height = self.scope.height();
            self.out.keyword("let ");
            self.write_pattern(&pattern);
            // The value is outside the pattern's scope; binding again gives the same names.
            self.scope.truncate(height);
            self.out.raw(" = ");
            self.write(value, Level::Open);
            self.bind_pattern(&pattern);
            self.write_in(spread);
            if let Some(&Node::Apply(function, argument)) = self.shape(pattern.body)
                && !self.out.is_full()
                && let Some(next) = self.pattern(function)
                && !self.is_sequence(function, &next)
            {
                (pattern, value) = (next, argument);
            } else {
                break;
            }
        }
        self.write(pattern.body, Level::Open);
        self.out.close_lines(spread);
    }

    pub(crate) fn write_in(&mut self, spread: bool) {
        self.out.keyword(" in");
        if spread {
            self.out.line(0);
        } else {
            self.out.token(SPACE);
        }
    }

    pub(crate) fn write_record(&mut self, fields: &[Field]) {
        match self.components(fields) {
            Some(components) => {
                self.out.raw("(");
                self.write_list(&components, COMMA, Level::Sequence);
                self.out.raw(")");
            }
            None => self.write_fields(fields, " = ", Level::Application, false),
        }
    }

    pub(crate) fn is_nil(&self, term: NodeId) -> bool {
        matches!(self.shape(term), Some(&Node::Construct(label, payload))
            if self.text(label) == "Nil" && is_unit(self.shape(payload)))
    }

    pub(crate) fn head_and_tail(&self, term: NodeId) -> Option<(NodeId, NodeId)> {
        let &Node::Construct(label, payload) = self.shape(term)? else {
            return None;
        };
        let Node::Record(fields) = self.shape(payload)? else {
            return None;
        };
        let &[(hd, head), (tl, tail)] = &fields[..] else {
            return None;
        };
        ([label, hd, tl].map(|text| self.text(text)) == ["Cons", "hd", "tl"])
            .then_some((head, tail))
    }

    pub(crate) fn write_constructor(
        &mut self,
        id: NodeId,
        label: TextId,
        payload: NodeId,
        level: Level,
    ) {
        if !self.spells_out && self.write_literal(id) {
            return;
        }
        // An element takes three bytes or more, so further ones could not be shown.
        let mut elements = Vec::new();
        let mut rest = id;
        while let Some((head, tail)) = self.head_and_tail(rest)
            && elements.len() <= self.out.room() / 3
        {
            elements.push(head);
            rest = tail;
        }
        self.out.charge(elements.len());
        if self.is_nil(rest) {
            self.out.raw("[");
            self.write_list(&elements, COMMA, Level::Application);
            self.out.raw("]");
        } else if !elements.is_empty() {
            elements.push(rest);
            self.enclose(Level::Sequence, level, |printer| {
                printer.write_list(&elements, CONS, Level::Application);
            });
        } else if is_unit(self.shape(payload)) {
            self.out.label(self.text(label), escape::is_constructor);
        } else {
            self.enclose(Level::Application, level, |printer| {
                printer.write_tagged(label, payload)
            });
        }
    }

    fn write_tagged(&mut self, label: TextId, payload: NodeId) {
        self.out.label(self.text(label), escape::is_constructor);
        self.out.token(SPACE);
        self.write(payload, Level::Atom);
    }

    pub(crate) fn write_case(
        &mut self,
        scrutinee: NodeId,
        branches: &[Field],
        default: Option<NodeId>,
        level: Level,
    ) {
        match (branches, default) {
            (&[(label, branch)], None) if self.options.brief && self.is_identity(branch) => {
                self.write(scrutinee, Level::Atom);
                self.out.raw(".");
                return self.out.label(self.text(label), escape::is_constructor);
            }
            (&[first, second], None) => {
                let is_sorted = self.text(first.0) == "Fls";
                let (no, yes) = if is_sorted {
                    (first, second)
                } else {
                    (second, first)
                };
                if let (Some(no), Some(yes)) = (self.arm(no, "Fls"), self.arm(yes, "Tru")) {
                    return self.write_conditional(scrutinee, yes, no, level);
                }
            }
            _ => {}
        }
        self.enclose(Level::Open, level, |printer| {
            let spread = printer.out.open_lines();
            printer.out.keyword("case ");
            printer.write(scrutinee, Level::Sequence);
            printer.out.keyword(" of");
            let labelled = branches
                .iter()
                .map(|&(label, branch)| (Some(label), branch));
            let all = labelled.chain(default.map(|branch| (None, branch)));
            for (position, (label, branch)) in all.enumerate() {
                if spread {
                    printer.out.line(0);
                    printer.out.token(("| ", "\\mid "));
                } else {
                    // A default branch needs its bar even when it is the first.
                    let is_bare = position == 0 && label.is_some();
                    printer.out.token(if is_bare { SPACE } else { BAR });
                }
                if !printer.out.has_room() {
                    break;
                }
                printer.write_branch(label, branch);
            }
            printer.out.close_lines(spread);
        });
    }

    fn is_identity(&self, term: NodeId) -> bool {
        matches!(self.shape(term), Some(&Node::Lambda(body))
            if self.shape(body) == Some(&Node::Var(0)))
    }

    /// The body of a branch `constructor → body`.
    fn arm(&mut self, (label, branch): Field, constructor: &str) -> Option<NodeId> {
        if self.text(label) != constructor {
            return None;
        }
        let pattern = self.pattern(branch)?;
        self.ignores(&pattern).then_some(pattern.body)
    }

    fn write_conditional(&mut self, condition: NodeId, yes: NodeId, no: NodeId, level: Level) {
        self.enclose(Level::Open, level, |printer| {
            printer.out.keyword("if ");
            printer.write(condition, Level::Sequence);
            printer.scope.push(Sort::Term, None);
            printer.out.keyword(" then ");
            printer.write(yes, Level::Sequence);
            printer.out.keyword(" else ");
            printer.write(no, Level::Open);
        });
    }

    /// A default branch has no label.
    fn write_branch(&mut self, label: Option<TextId>, branch: NodeId) {
        let Some(pattern) = self.pattern(branch) else {
            // SubML cannot spell a branch that is not a `fun`, but the kernel can check one.
            match label {
                Some(label) => self.out.label(self.text(label), escape::is_constructor),
                None => self.out.name("_"),
            }
            self.out.token((" ⇒ ", " \\Rightarrow "));
            return self.write(branch, Level::Atom);
        };
        let height = self.scope.height();
        match label {
            Some(label) => self.write_constructor_pattern(label, &pattern),
            None => self.write_pattern(&pattern),
        }
        self.out.token(ARROW);
        self.write(pattern.body, Level::Sequence);
        self.scope.truncate(height);
    }

    fn write_constructor_pattern(&mut self, label: TextId, pattern: &Pattern) {
        let constructor = self.text(label);
        if constructor == "Cons" && self.splits_list(pattern) {
            let names = self.bind_pattern(pattern);
            return self.separate(&names, CONS, |printer, name| printer.out.name(name));
        }
        let is_bare = self.ignores(pattern) && !self.facts.has_payload(label);
        if is_bare && constructor == "Nil" {
            self.out.raw("[]");
        } else {
            self.out.label(constructor, escape::is_constructor);
        }
        if is_bare {
            self.scope.push(Sort::Term, None);
        } else {
            self.out.token(SPACE);
            self.write_pattern(pattern);
        }
    }
}
