//! Recognises the functions that tuple, record and list patterns stand for.

use subcert_certificate::current::{Node, NodeId, TextId};

use crate::current::Printer;
use crate::facts::Sort;
use crate::output::{CLOSE_BRACE, COMMA, Level, OPEN_BRACE, SEMICOLON};
use crate::{Annotation, escape};

const MAX_FIELDS: usize = 48;
/// What the front end calls a value that a pattern takes apart.
const WHOLES: [&str; 3] = ["cell", "record", "tuple"];

/// `fun pattern → body`. With fields, the pattern `{a = x; b = y}` stands for
/// `fun v → (fun y → (fun x → body) v.a) v.b`, where `body` does not use `v`.
pub(crate) struct Pattern {
    function: NodeId,
    /// In the pattern's order, each with the function that binds it.
    fields: Vec<(TextId, NodeId)>,
    pub(crate) body: NodeId,
}

/// The argument of a function.
#[non_exhaustive]
pub struct Argument {
    /// The fields of a tuple or record pattern, each with the function that binds it.
    pub fields: Vec<(TextId, NodeId)>,
    /// What follows the pattern.
    pub body: NodeId,
}

impl<'c> Printer<'c> {
    /// The name suggested for the variable of a `fun` or a `fix`, if it is an identifier.
    pub fn variable_name(&self, binder: NodeId) -> Option<&'c str> {
        self.hint(Sort::Term, binder)
    }

    /// The argument of `function`, if that is a `fun`.
    pub fn argument(&mut self, function: NodeId) -> Option<Argument> {
        let Pattern { fields, body, .. } = self.pattern(function)?;
        Some(Argument { fields, body })
    }

    pub(crate) fn pattern(&mut self, function: NodeId) -> Option<Pattern> {
        let &Node::Lambda(whole) = self.shape(function)? else {
            return None;
        };
        let mut fields: Vec<(TextId, NodeId)> = Vec::new();
        let mut body = whole;
        // A pattern would drop a name that the source gave to the whole.
        let may_split = (self.variable_name(function)).is_none_or(|name| WHOLES.contains(&name));
        while may_split
            && let Some(&Node::Apply(binder, argument)) = self.shape(body)
            && let Some(&Node::Lambda(inner)) = self.shape(binder)
            && let Some(&Node::Project(record, label)) = self.shape(argument)
            && self.shape(record) == Some(&Node::Var(fields.len() as u32))
            && fields.len() < MAX_FIELDS
            && fields.iter().all(|field| field.0 != label)
        {
            fields.push((label, binder));
            body = inner;
        }
        if !fields.is_empty() && self.uses(body, fields.len() as u32) {
            fields.clear();
            body = whole;
        }
        fields.reverse();
        Some(Pattern {
            function,
            fields,
            body,
        })
    }

    fn uses(&mut self, term: NodeId, variable: u32) -> bool {
        self.facts.of(term).free(Sort::Term).may_contain(variable)
    }

    /// Whether the pattern is `_`.
    pub(crate) fn ignores(&mut self, pattern: &Pattern) -> bool {
        pattern.fields.is_empty() && !self.uses(pattern.body, 0)
    }

    /// Whether the pattern is `{hd = x; tl = y}`.
    pub(crate) fn splits_list(&self, pattern: &Pattern) -> bool {
        let labels = pattern.fields.iter().map(|field| self.text(field.0));
        labels.eq(["hd", "tl"])
    }

    /// Brings the variable of a function into scope, as `_` if it is not used.
    fn bind_used(&mut self, function: NodeId) -> String {
        if let Some(&Node::Lambda(body)) = self.shape(function)
            && self.uses(body, 0)
        {
            return self.bind(Sort::Term, function).to_string();
        }
        self.scope.push(Sort::Term, None);
        "_".to_owned()
    }

    /// Brings the variables of a pattern into scope, and returns their names in its order.
    pub(crate) fn bind_pattern(&mut self, pattern: &Pattern) -> Vec<String> {
        if pattern.fields.is_empty() {
            return vec![self.bind_used(pattern.function)];
        }
        self.scope.push(Sort::Term, None);
        let outermost_first = pattern.fields.iter().rev();
        let mut names: Vec<_> = outermost_first
            .map(|field| self.bind_used(field.1))
            .collect();
        names.reverse();
        names
    }

    /// Writes a pattern, and brings its variables into scope.
    pub(crate) fn write_pattern(&mut self, pattern: &Pattern) {
        let height = self.scope.height();
        let names = self.bind_pattern(pattern);
        if let Some(&Annotation::Variable(ty)) = self.annotations.get(&pattern.function)
            && pattern.fields.is_empty()
        {
            // The type is outside the variable's scope; binding again gives the same name.
            self.scope.truncate(height);
            self.out.raw("(");
            self.out.name(&names[0]);
            self.out.raw(" : ");
            self.write(ty, Level::Open);
            self.out.raw(")");
            self.bind_pattern(pattern);
            return;
        }
        let labels: Vec<_> = pattern
            .fields
            .iter()
            .map(|field| self.text(field.0))
            .collect();
        if labels.is_empty() {
            self.out.name(&names[0]);
        } else if labels.len() > 1 && (1..).zip(&labels).all(|(n, &label)| n.to_string() == label) {
            self.out.raw("(");
            self.separate(&names, COMMA, |printer, name| printer.out.name(name));
            self.out.raw(")");
        } else {
            self.out.token(OPEN_BRACE);
            self.separate(
                labels.iter().zip(&names),
                SEMICOLON,
                |printer, (label, name)| {
                    printer.out.label(label, escape::is_lowercase_name);
                    printer.out.raw(" = ");
                    printer.out.name(name);
                },
            );
            self.out.token(CLOSE_BRACE);
        }
    }
}
