//! Help for terms, patterns and types that are written as in another language.

use subcert_language::parser::Parser;
use subcert_language::token::Kind;

use crate::{Diagnostic, Span, Symbol};

/// What the writer probably meant, if the next token is out of place.
pub(super) fn hint(parser: &Parser) -> Option<String> {
    after_capital(parser).or_else(|| after_term(parser))
}

/// `M.C` and `Nat[3]`.
pub(super) fn after_capital(parser: &Parser) -> Option<String> {
    let start = parser.at.checked_sub(1)?;
    let start = start.checked_sub(usize::from(parser.kind_at(start) == Kind::Dot))?;
    match [0, 1, 2].map(|offset| parser.kind_at(start + offset)) {
        [Kind::Upper(_), Kind::Dot, Kind::Upper(_)] => Some(format!(
            "a constructor belongs to no module: write `{:.40}` alone",
            parser.token_text(start + 2)
        )),
        [Kind::Upper(_), Kind::OpenBracket, _] if parser.is_numeral(start + 2) => {
            Some("a size is an ordinal such as `α`, `α+1` or `∞`, never a number".into())
        }
        _ => None,
    }
}

fn after_term(parser: &Parser) -> Option<String> {
    if parser.at == 0 || parser.at != parser.term_end {
        return None;
    }
    let operator = |function: &str| {
        format!(
            "there are no infix operators: write `{function} a b`, with `{function}` from \"std/nat.typ\""
        )
    };
    Some(match parser.peek() {
        Kind::With | Kind::Comma if follows_match(parser) => {
            "`match t with` is written `case t of`".into()
        }
        Kind::Comma if recent(parser, |at| parser.kind_at(at) == Kind::Case) => {
            "a tuple needs parentheses: `case (a, b) of`".into()
        }
        Kind::Bar if parser.token_text(parser.at - 1) == "function" => {
            "`function` is written `fun x → case x of`".into()
        }
        Kind::String(_) if parser.token_text(parser.at - 1) == "print" => {
            "`print` takes its string in parentheses: `print(\"…\")`".into()
        }
        Kind::Plus => operator("add") + "; `n + 1` is also `S n`",
        Kind::Minus => operator("sub"),
        Kind::Times => operator("mul"),
        Kind::Subset => operator("less"),
        Kind::Equals if recent(parser, |at| parser.kind_at(at) == Kind::If) => operator("equal"),
        _ => return None,
    })
}

fn follows_match(parser: &Parser) -> bool {
    recent(parser, |at| parser.token_text(at) == "match")
}

/// Whether such a token comes shortly before the next one, with no sign or keyword in between.
fn recent(parser: &Parser, is_wanted: impl Fn(usize) -> bool) -> bool {
    let is_operand = |kind: Kind| {
        kind.starts_pattern()
            || kind.closes()
            || matches!(kind, Kind::Comma | Kind::Dot | Kind::Cons)
    };
    (0..parser.at)
        .rev()
        .find(|&at| is_wanted(at) || !is_operand(parser.kind_at(at)))
        .is_some_and(is_wanted)
}

/// The error for `Node a b` in a pattern, where `Node` is the token at `constructor`.
pub(super) fn second_payload(parser: &Parser, constructor: usize) -> Diagnostic {
    let (name, first) = (
        parser.token_text(constructor),
        parser.token_text(constructor + 1),
    );
    let help = match parser.kind_at(constructor + 1) {
        Kind::Upper(_) => format!(
            "write `{name:.40} ({first:.40} …)`, or `{name:.40} ({first:.40}, …)` for a tuple"
        ),
        _ => format!("put its parts in a tuple: `{name:.40} (a, b)`"),
    };
    Diagnostic::new(format!("the constructor `{name:.40}` takes one payload"))
        .label(parser.token_span(parser.at), "this would be a second one")
        .help(help)
}

/// The error for `List Nat`, where `Nat` is at `argument`.
pub(super) fn juxtaposed(parser: &Parser, name: Symbol, argument: Span) -> Diagnostic {
    let first = parser.symbols.text(name);
    let second = &parser.text[argument.start as usize..argument.end as usize];
    Diagnostic::new("the arguments of a type go in parentheses")
        .label(argument, "expected the end of the type")
        .note("the type that takes arguments comes first, as in `List(Nat)`")
        .help(format!(
            "to apply `{first:.40}` to `{second:.40}`, write `{first:.40}({second:.40})`"
        ))
}

/// The error for `type T = A | B`.
pub(super) fn bare_variant(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new("a variant type needs square brackets")
        .label(span, "this belongs between `[` and `]`")
        .help(format!(
            "write `type {name} = [A | B of C]`, or `type rec {name} = […]` if it mentions itself"
        ))
}
