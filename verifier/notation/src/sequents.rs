//! Writes statements, judgments, sequents and choice operators.

use subcert_certificate::current::{Fixpoint, GeneralSequent, Judgment, Node, NodeId, Statement};

use crate::current::Printer;
use crate::escape;
use crate::facts::Sort;
use crate::output::{COMMA, Level, MEMBER, NOT_MEMBER, SUBSET, THIN_SPACE, Token};

const EPSILON: Token = ("ε", "\\varepsilon ");
const OPEN_RANGE: Token = ("ε[", "\\varepsilon_{");
const CLOSE_RANGE: Token = ("]", "}");
const TURNSTILE: Token = ("⊢ ", "\\vdash ");

impl Printer<'_> {
    /// `t : A` or `A ⊆ B`.
    pub fn statement(&mut self, statement: Statement) -> String {
        self.phrase(|printer| printer.write_statement(statement))
    }

    /// `γ ⊢ t : A` or `γ ⊢ t ∈ A ⊆ B`. Each part may be as long as the limit.
    pub fn sequent(&mut self, context: NodeId, judgment: Judgment) -> String {
        self.phrase(|printer| {
            printer.write(context, Level::Open);
            if printer.out.len() > 0 {
                printer.out.raw(" ");
            }
            printer.out.token(TURNSTILE);
            match judgment {
                Judgment::Typing { term, ty } => {
                    printer.write_statement(Statement::Typing { term, ty });
                }
                Judgment::Subtyping { term, left, right } => {
                    printer.write_part(term);
                    printer.out.token(MEMBER);
                    printer.write_statement(Statement::Subtyping { left, right });
                }
            }
        })
    }

    /// Writes a node with a full limit of its own, so that a long term cannot crowd out its type.
    fn write_part(&mut self, node: NodeId) {
        self.out.renew();
        self.write(node, Level::Open);
    }

    pub(crate) fn write_statement(&mut self, statement: Statement) {
        let (first, sign, second) = match statement {
            Statement::Typing { term, ty } => (term, (" : ", " : "), ty),
            Statement::Subtyping { left, right } => (left, SUBSET, right),
        };
        self.write_part(first);
        self.out.token(sign);
        self.write_part(second);
    }

    /// Writes `∀α₀ α₁ (α₁ ⊢ α₀ < α₁ ⇒ statement)`.
    pub(crate) fn write_general_sequent(&mut self, sequent: &GeneralSequent) {
        let height = self.scope.height();
        let count = sequent.bounds.len();
        self.out.charge(count);
        for index in (0..count).rev() {
            self.scope
                .push(Sort::Ordinal, Some(self.parameter_name(index).into()));
        }
        if count > 0 {
            self.out.token(("∀", "\\forall "));
            self.separate(0..count, THIN_SPACE, |printer, index| {
                printer.out.name(&printer.parameter_name(index));
            });
            self.out.token(THIN_SPACE);
        }
        self.out.raw("(");
        self.write_conditions(&sequent.positives);
        if !sequent.positives.is_empty() {
            self.out.raw(" ");
        }
        self.out.token(TURNSTILE);
        let bounds = sequent.bounds.iter().enumerate();
        let bounds = bounds.filter_map(|(index, &bound)| Some((index, bound?)));
        self.separate(bounds, COMMA, |printer, (index, bound)| {
            printer.out.name(&printer.parameter_name(index));
            printer.write_bound(Some(bound));
        });
        if sequent.bounds.iter().any(Option::is_some) {
            self.out.token((" ⇒ ", " \\Rightarrow "));
        }
        self.write_statement(sequent.statement);
        self.out.raw(")");
        self.scope.truncate(height);
    }

    fn parameter_name(&self, index: usize) -> String {
        format!("{}{}", self.options.parameter, escape::subscript(index))
    }

    fn write_bound(&mut self, bound: Option<NodeId>) {
        if let Some(bound) = bound {
            self.out.raw(" < ");
            self.write(bound, Level::Open);
        }
    }

    /// Writes `ε[α₁ < κ](not ∀α₀ α₁ (…))`.
    pub(crate) fn write_parameter(&mut self, sequent: NodeId, index: u32, bound: Option<NodeId>) {
        self.out.token(OPEN_RANGE);
        self.out.name(&self.parameter_name(index as usize));
        self.write_bound(bound);
        self.out.token(CLOSE_RANGE);
        self.out.raw("(");
        self.out.keyword("not ");
        self.write(sequent, Level::Open);
        self.out.raw(")");
    }

    /// Writes `ε[x ∈ A](t ∉ B)`.
    pub(crate) fn write_term_witness(
        &mut self,
        function: NodeId,
        domain: NodeId,
        codomain: NodeId,
    ) {
        let Some(&Node::Lambda(body)) = self.table.node(function) else {
            return self.out.elide();
        };
        let height = self.scope.height();
        self.out.token(OPEN_RANGE);
        let name = self.bind(Sort::Term, function);
        self.out.name(&name);
        self.out.token(MEMBER);
        self.write(domain, Level::Open);
        self.out.token(CLOSE_RANGE);
        self.out.raw("(");
        self.write_part(body);
        self.out.token(NOT_MEMBER);
        self.write_part(codomain);
        self.out.raw(")");
        self.scope.truncate(height);
    }

    /// Writes the type or ordinal that opens the type `of` at `subject`.
    pub(crate) fn write_opening_witness(&mut self, subject: NodeId, of: NodeId) {
        let height = self.scope.height();
        match self.table.node(of) {
            Some(node @ &(Node::Forall(binder, body) | Node::Exists(binder, body))) => {
                self.out.token(EPSILON);
                let name = self.bind(binder.into(), of);
                self.out.token(("", "_{"));
                self.out.name(&name);
                self.out.token(("(", "}("));
                self.write(subject, Level::Open);
                let holds = matches!(node, Node::Exists(..));
                self.out.token(if holds { MEMBER } else { NOT_MEMBER });
                self.write(body, Level::Open);
                self.out.raw(")");
            }
            Some(&Node::Recursive { fixpoint, size, .. }) => {
                self.out.token(OPEN_RANGE);
                let name = self.bind_apart(Sort::Ordinal, "α");
                self.out.name(&name);
                self.write_bound(Some(size));
                self.out.token(CLOSE_RANGE);
                self.out.raw("(");
                self.write(subject, Level::Open);
                self.out.token(match fixpoint {
                    Fixpoint::Mu => MEMBER,
                    Fixpoint::Nu => NOT_MEMBER,
                });
                self.write(of, Level::Atom);
                self.out.keyword(" unfolded ");
                self.out.keyword("at ");
                self.out.name(&name);
                self.out.raw(")");
            }
            _ => self.out.elide(),
        }
        self.scope.truncate(height);
    }
}
