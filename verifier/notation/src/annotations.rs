//! What a source has and a certificate erases, for callers that quote the source.

use subcert_certificate::{NodeId, TextId};

use crate::current::Printer;
use crate::escape;
use crate::output::{COMMA, Level};

/// How to print a node that stands for a piece of source.
///
/// Apart from [`Variable`](Self::Variable), it replaces the node's own shape. The node should
/// still have the same parts as children, a record will do, so that their variables count as used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Annotation {
    /// On a function: `fun (x : type) → …`.
    Variable(NodeId),
    /// `(term : ty)`
    Ascription { term: NodeId, ty: NodeId },
    /// `subject.name`, a type.
    Projection { subject: NodeId, name: TextId },
    /// `let variables such that subject : pattern in body`
    SuchThat {
        variables: Vec<NodeId>,
        subject: Option<NodeId>,
        pattern: NodeId,
        body: NodeId,
    },
}

impl Printer<'_> {
    /// Prints `node` with an annotation.
    pub fn annotate(&mut self, node: NodeId, annotation: Annotation) -> &mut Self {
        self.annotations.insert(node, annotation);
        self
    }

    pub(crate) fn is_replaced(&self, node: NodeId) -> bool {
        !matches!(
            self.annotations.get(&node),
            None | Some(Annotation::Variable(_))
        )
    }

    /// Writes what replaces a node, if anything does.
    pub(crate) fn write_annotated(&mut self, node: NodeId, level: Level) -> bool {
        match self.annotations.get(&node).cloned() {
            None | Some(Annotation::Variable(_)) => return false,
            Some(Annotation::Ascription { term, ty }) => {
                self.out.raw("(");
                self.write(term, Level::Open);
                self.out.raw(" : ");
                self.write(ty, Level::Open);
                self.out.raw(")");
            }
            Some(Annotation::Projection { subject, name }) => {
                self.write(subject, Level::Atom);
                self.out.raw(".");
                self.out.label(self.text(name), escape::is_uppercase_name);
            }
            Some(Annotation::SuchThat {
                variables,
                subject,
                pattern,
                body,
            }) => self.enclose(Level::Open, level, |printer| {
                let spread = printer.out.open_lines();
                printer.out.keyword("let ");
                printer.write_list(&variables, COMMA, Level::Atom);
                printer.out.keyword(" such ");
                printer.out.keyword("that ");
                match subject {
                    Some(subject) => printer.write(subject, Level::Atom),
                    None => printer.out.name("_"),
                }
                printer.out.raw(" : ");
                printer.write(pattern, Level::Open);
                printer.write_in(spread);
                printer.write(body, Level::Open);
                printer.out.close_lines(spread);
            }),
        }
        true
    }
}
