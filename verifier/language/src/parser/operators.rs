//! Operators. Each stands for a name in scope, or for a `case` on booleans.

use super::terms::Within;
use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::{RawTerm, RawTermId};
use crate::{Fault, Span};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Pipe,
    Or,
    And,
    Comparison,
    Append,
    Sum,
    Product,
    Negation,
}

/// The level of a binary operator, the loosest that its right operand may have, and its name.
fn operator(sign: &str) -> Option<(Level, Level, &'static str)> {
    use Level::*;
    Some(match sign {
        "|>" => (Pipe, Or, ""),
        "||" => (Or, Or, ""),
        "&&" => (And, And, ""),
        "==" | "!=" | "≠" | "=\u{338}" => (Comparison, Append, "equal"),
        "<" => (Comparison, Append, "less"),
        "<=" | "≤" => (Comparison, Append, "less_equal"),
        ">" => (Comparison, Append, "greater"),
        ">=" | "≥" => (Comparison, Append, "greater_equal"),
        "++" => (Append, Append, "append"),
        "+" => (Sum, Product, "add"),
        "-" => (Sum, Product, "sub"),
        "*" | "×" => (Product, Negation, "mul"),
        "/" => (Product, Negation, "div"),
        "%" => (Product, Negation, "mod"),
        _ => return None,
    })
}

impl Parser<'_> {
    /// Applications, joined by operators that are no looser than `floor`.
    pub(super) fn operation(&mut self, floor: Level, within: Within) -> Parsed<RawTermId> {
        let (start, mut comparison) = (self.at, None);
        let mut left = match self.eat(Kind::Minus) {
            true => {
                let operand = self.term_above(Some(Level::Negation), within)?;
                let negate = self.name_of_sign("negate", self.token_span(start));
                self.apply(negate, operand, self.span_from(start))
            }
            false => self.application(within)?,
        };
        while let Some((level, above, name)) =
            operator(self.token_text(self.at)).filter(|it| it.0 >= floor)
        {
            let (sign, place) = (self.at, self.take());
            if level == Level::Comparison
                && let Some(first) = comparison.replace(place)
            {
                return Err(Fault::ChainedComparison(first).at(place));
            }
            let head = self.span_from(start);
            let right = self.term_above(Some(above), within)?;
            let (span, tail) = (self.span_from(start), self.span_from(sign));
            left = match level {
                Level::Pipe => self.apply(right, left, span),
                Level::Or => {
                    let branches = [self.boolean("Tru", place), right];
                    self.choose(left, branches.map(|body| (body, place, tail)), span)
                }
                Level::And => {
                    let branches = [right, self.boolean("Fls", place)];
                    self.choose(left, branches.map(|body| (body, place, tail)), span)
                }
                _ => {
                    let function = self.name_of_sign(name, place);
                    let partial = self.apply(function, left, head);
                    self.apply(partial, right, span)
                }
            };
            if name == "equal" && self.token_text(sign) != "==" {
                let branches = ["Fls", "Tru"].map(|it| (self.boolean(it, place), place, place));
                left = self.choose(left, branches, span);
            }
        }
        Ok(left)
    }

    fn boolean(&mut self, name: &'static str, span: Span) -> RawTermId {
        self.add_term(RawTerm::Construct(self.sugar(name), None), span)
    }

    /// The name that the sign at `place` stands for.
    pub(super) fn name_of_sign(&mut self, name: &str, place: Span) -> RawTermId {
        let name = self.symbols.intern(name);
        self.add_term(RawTerm::Named(name), place)
    }
}
