//! Help for terms and patterns that are written as in another language.

use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::token::Kind;

impl Parser<'_> {
    /// What the writer probably meant, if the next token is out of place.
    pub(super) fn habit(&self) -> Option<String> {
        self.habit_after_capital()
            .or_else(|| self.habit_after_term())
    }

    /// `M.C` and `Nat[3]`.
    pub(super) fn habit_after_capital(&self) -> Option<String> {
        let start = self.at.checked_sub(1)?;
        let start = start.checked_sub(usize::from(self.kind_at(start) == Kind::Dot))?;
        match [0, 1, 2].map(|offset| self.kind_at(start + offset)) {
            [Kind::Upper(_), Kind::Dot, Kind::Upper(_)] => Some(format!(
                "a constructor belongs to no module: write `{:.40}` alone",
                self.token_text(start + 2)
            )),
            [Kind::Upper(_), Kind::OpenBracket, _] if self.is_numeral(start + 2) => {
                Some("a size is an ordinal such as `α`, `α+1` or `∞`, never a number".into())
            }
            _ => None,
        }
    }

    fn habit_after_term(&self) -> Option<String> {
        if self.at == 0 || self.at != self.term_end {
            return None;
        }
        let operator = |function: &str| {
            format!(
                "there are no infix operators: write `{function} a b`, with `{function}` from \"std/nat.typ\""
            )
        };
        Some(match self.peek() {
            Kind::With | Kind::Comma if self.follows_match() => {
                "`match t with` is written `case t of`".into()
            }
            Kind::Comma if self.recent(|at| self.kind_at(at) == Kind::Case) => {
                "a tuple needs parentheses: `case (a, b) of`".into()
            }
            Kind::Bar if self.token_text(self.at - 1) == "function" => {
                "`function` is written `fun x → case x of`".into()
            }
            Kind::String(_) if self.token_text(self.at - 1) == "print" => {
                "`print` takes its string in parentheses: `print(\"…\")`".into()
            }
            Kind::Plus => operator("add") + "; `n + 1` is also `S n`",
            Kind::Minus => operator("sub"),
            Kind::Times => operator("mul"),
            Kind::Subset => operator("less"),
            Kind::Equals if self.recent(|at| self.kind_at(at) == Kind::If) => operator("equal"),
            _ => return None,
        })
    }

    fn follows_match(&self) -> bool {
        self.recent(|at| self.token_text(at) == "match")
    }

    /// Whether such a token comes shortly before the next one, with no sign or keyword in between.
    fn recent(&self, is_wanted: impl Fn(usize) -> bool) -> bool {
        let is_operand = |kind: Kind| {
            kind.starts_pattern()
                || kind.closes()
                || matches!(kind, Kind::Comma | Kind::Dot | Kind::Cons)
        };
        (0..self.at)
            .rev()
            .find(|&at| is_wanted(at) || !is_operand(self.kind_at(at)))
            .is_some_and(is_wanted)
    }

    /// The error for a bar that follows a default branch, and that no outer `case` has taken.
    pub(super) fn row_after_default(&self) -> Option<Diagnostic> {
        let (end, default) = self.last_default?;
        (end == self.at && self.peek() == Kind::Bar).then(|| {
            Diagnostic::new("this row can never match")
                .label(
                    self.token_span(self.at),
                    "it comes after the default branch",
                )
                .label(default, "this matches every value")
        })
    }

    /// The error for what stands in place of the arrow of a row.
    pub(super) fn no_arrow(&self) -> Diagnostic {
        let error = self.expected("`→`");
        match self.peek() {
            Kind::Comma => error.help("a tuple needs parentheses: `(a, b)`"),
            Kind::Plus => error.help("the pattern `n + 1` is written `S n`"),
            _ if self.token_text(self.at) == "when" => {
                error.help("rows have no guards: use `if` after the arrow")
            }
            _ => error,
        }
    }

    /// The error for `…` or `_` among the fields of a pattern.
    pub(super) fn other_fields(&self) -> Diagnostic {
        self.expected("a field").help(format!(
            "a record pattern always allows other fields: leave out the `{}`",
            self.token_text(self.at)
        ))
    }

    /// Reads the `=` after the label of a field, in a term or a pattern.
    pub(super) fn field_sign(&mut self) -> Parsed<()> {
        let label = self.token_text(self.at - 1);
        let help = match (self.kind_at(self.at - 1), self.peek()) {
            (Kind::Lower(_), Kind::Semicolon | Kind::Comma | Kind::CloseBrace) => {
                format!("a field is always written out: `{label:.40} = {label:.40}`")
            }
            _ => return self.expect(Kind::Equals, "`=`"),
        };
        Err(self.expected("`=`").help(help).into())
    }

    /// Reads the brace that ends a record, or its type or pattern.
    pub(super) fn close_record(&mut self, opener: usize) -> Parsed<()> {
        self.close(Kind::CloseBrace, "`;` or `}`", opener)
            .map_err(|error| match self.peek() {
                Kind::Comma => error.help("`;` separates the fields of a record").into(),
                _ => error,
            })
    }

    /// The error for `Node a b` in a pattern, where `Node` is the token at `constructor`.
    pub(super) fn second_payload(&self, constructor: usize) -> Diagnostic {
        let (name, first) = (
            self.token_text(constructor),
            self.token_text(constructor + 1),
        );
        let help = match self.kind_at(constructor + 1) {
            Kind::Upper(_) => format!(
                "write `{name:.40} ({first:.40} …)`, or `{name:.40} ({first:.40}, …)` for a tuple"
            ),
            _ => format!("put its parts in a tuple: `{name:.40} (a, b)`"),
        };
        Diagnostic::new(format!("the constructor `{name:.40}` takes one payload"))
            .label(self.token_span(self.at), "this would be a second one")
            .help(help)
    }
}
