//! Help for terms and patterns that are written as in another language.

use super::Parser;
use crate::Diagnostic;
use crate::token::Kind;

impl Parser<'_> {
    /// What the writer probably meant, if the next token is out of place after a term.
    pub(super) fn habit(&self) -> Option<String> {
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
