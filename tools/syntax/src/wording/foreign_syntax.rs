//! Help for terms, patterns and types that are written as in another language.

use subcert_language::parser::Parser;
use subcert_language::token::Kind;

use crate::{Diagnostic, Span, Symbol};

pub(super) const DECREASING: &str =
    "`decreasing e in t` stands just after the parameters of a recursive function";

pub(super) const COMMENTS: &str = "comments are written `(* … *)`";
const EQUALITY: &str = "equality is written `==`";

/// What the writer probably meant, if the next token is out of place.
pub(super) fn hint(parser: &Parser) -> Option<String> {
    after_capital(parser)
        .or_else(|| after_term(parser))
        .or_else(|| foreign_operator(parser))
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
        Kind::In | Kind::Comma if follows_decreasing(parser) => DECREASING.into(),
        Kind::Subset => "`⊆` is for types: terms are compared with `<` or `<=`".into(),
        Kind::Equals if parser.ahead(1) == Kind::Subset => "`≤` is written `<=`".into(),
        Kind::Equals if parser.token_text(parser.at + 1) != ">" && follows_test(parser) => {
            EQUALITY.into()
        }
        Kind::At => "lists are joined by `++`".into(),
        _ => return None,
    })
}

/// Two signs that are one operator elsewhere, and an operator with no operand.
fn foreign_operator(parser: &Parser) -> Option<String> {
    let previous = parser.token_text(parser.at.checked_sub(1)?);
    let is_operator = |at| {
        matches!(
            parser.kind_at(at),
            Kind::Operator | Kind::Plus | Kind::Minus | Kind::Times | Kind::Subset
        )
    };
    Some(match (previous, parser.token_text(parser.at)) {
        ("<", ">") | ("/" | "!=", "=") => "inequality is written `!=` or `≠`".into(),
        ("=", ">") => "the arrow is `→` or `->`".into(),
        (_, "=")
            if parser.ahead(1) == Kind::Operator && parser.token_text(parser.at + 1) == ">" =>
        {
            "the arrow is `→` or `->`".into()
        }
        ("*", "*") => "a power is written `pow m n`, with `pow` from \"std/nat.typ\"".into(),
        ("==", "=") => EQUALITY.into(),
        ("/", "/" | "*") => COMMENTS.into(),
        (_, "-") if parser.ahead(1) == Kind::Minus => COMMENTS.into(),
        ("(", sign) if is_operator(parser.at) && parser.ahead(1) == Kind::CloseParen => {
            format!("an operator is no term: write its name, or `fun a b → a {sign} b`")
        }
        (sign, ")") if is_operator(parser.at - 1) => {
            format!("an operator takes both operands: write `fun x → … {sign} x`")
        }
        (_, "!") if parser.ahead(1).starts_pattern() && parser.at != parser.term_end => {
            "negation is written `not`, from \"std/bool.typ\"".into()
        }
        _ => return None,
    })
}

fn follows_decreasing(parser: &Parser) -> bool {
    let is_boundary = |&at: &usize| {
        matches!(parser.kind_at(at), Kind::Let | Kind::In) || parser.kind_at(at).starts_command()
    };
    let mut before = (0..parser.at).rev().take_while(|at| !is_boundary(at));
    before.any(|at| parser.token_text(at) == "decreasing")
}

fn follows_test(parser: &Parser) -> bool {
    recent(parser, |at| {
        matches!(parser.kind_at(at), Kind::If | Kind::Eval)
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
            || matches!(kind, Kind::Comma | Kind::Dot | Kind::Cons | Kind::Digits)
            || matches!(
                kind,
                Kind::Operator | Kind::Plus | Kind::Minus | Kind::Times
            )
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
