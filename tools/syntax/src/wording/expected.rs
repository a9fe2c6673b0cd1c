//! The words for a token that the grammar does not allow.

use subcert_language::error::Wanted;
use subcert_language::parser::Parser;
use subcert_language::token::Kind;

use super::foreign_syntax;
use crate::Diagnostic;

const NEGATIVE_PATTERN: &str = "in a pattern of `Int`, the number −(n+1) is written `Neg n`";

pub(super) fn explain(parser: &Parser, wanted: Wanted) -> Diagnostic {
    let error = found_instead(parser, phrase(wanted));
    let (next, word) = (parser.peek(), parser.token_text(parser.at));
    let goes_with = |error: Diagnostic, opener| {
        let text = format!("to go with this `{}`", parser.token_text(opener));
        error.label(parser.token_span(opener), text)
    };
    match (wanted, next) {
        (Wanted::Closer(Kind::CloseBrace, _, opener), Kind::Comma) => {
            goes_with(error, opener).help("`;` separates the fields of a record")
        }
        (Wanted::Closer(Kind::In, _, opener), Kind::End) if is_whole_eval(parser, opener) => {
            goes_with(error, opener).help("a top-level definition starts with `val`")
        }
        (Wanted::EndOfPatterns(_, opener), Kind::Semicolon) => {
            goes_with(error, opener).help("commas separate the elements, as in `[a, b]`")
        }
        (Wanted::Closer(.., opener) | Wanted::EndOfPatterns(_, opener), _) => {
            goes_with(error, opener)
        }
        (Wanted::BinderDot(binder), _) => no_dot(error, parser, binder),
        (Wanted::Lower(_), Kind::Upper(_)) if foreign_syntax::after_capital(parser).is_none() => {
            error.help("the names of values and fields do not start with a capital letter")
        }
        (Wanted::Upper(_), Kind::Lower(_)) => {
            error.help("the names of types and constructors start with a capital letter")
        }
        (_, Kind::Minus) if parser.kind_at(parser.at.wrapping_sub(1)) == Kind::Of => {
            error.help(NEGATIVE_PATTERN)
        }
        (Wanted::Command, _) => no_command(error, next, word),
        (Wanted::CommandAfterType, _) => {
            error.help("types that mention each other start with `type rec` or `type corec`")
        }
        (Wanted::ModuleName, _) => error.help("the name of a module starts with a capital letter"),
        (Wanted::Upper("a constructor"), Kind::Character(_)) => {
            error.help("a character beyond ASCII is `Unicode n`: write `Unicode of Nat`")
        }
        (Wanted::Phrase("a pattern"), Kind::Minus) => error.help(NEGATIVE_PATTERN),
        (Wanted::Term, Kind::Wildcard) => error.note("`_` binds nothing, so it cannot be used"),
        (Wanted::Type, _) => no_type(error, next, word),
        (Wanted::TypeAfterTypes, _) => error.help("ordinals come before types, as in `(α, A)`"),
        (Wanted::TypeSign(name), Kind::Upper(_) | Kind::Lower(_)) => error.help(format!(
            "parameters go in parentheses: `type {}(A) = …`",
            parser.symbols.text(name)
        )),
        (Wanted::RowArrow, Kind::Comma) => error.help("a tuple needs parentheses: `(a, b)`"),
        (Wanted::RowArrow, Kind::Plus) => error.help("the pattern `n + 1` is written `S n`"),
        (Wanted::RowArrow, _) if word == "when" => {
            error.help("rows have no guards: use `if` after the arrow")
        }
        (Wanted::FieldPattern, _) => error.help(format!(
            "a record pattern always allows other fields: leave out the `{word}`"
        )),
        (Wanted::FieldSign, Kind::Semicolon | Kind::Comma | Kind::CloseBrace)
            if matches!(parser.kind_at(parser.at - 1), Kind::Lower(_)) =>
        {
            let label = parser.token_text(parser.at - 1);
            error.help(format!(
                "a field is always written out: `{label:.40} = {label:.40}`"
            ))
        }
        _ => error,
    }
}

fn phrase(wanted: Wanted) -> &'static str {
    match wanted {
        Wanted::Phrase(what)
        | Wanted::Closer(_, what, _)
        | Wanted::EndOfPatterns(what, _)
        | Wanted::Lower(what)
        | Wanted::Upper(what) => what,
        Wanted::BinderDot(_) => "`.`",
        Wanted::Command | Wanted::CommandAfterType => "a command",
        Wanted::ModuleName => "a name for the module",
        Wanted::Term => "a term",
        Wanted::Type | Wanted::TypeAfterTypes => "a type",
        Wanted::TypeSign(_) | Wanted::FieldSign => "`=`",
        Wanted::RowArrow => "`→`",
        Wanted::FieldPattern => "a field",
    }
}

/// The error for finding the next token in place of `what`.
fn found_instead(parser: &Parser, what: &str) -> Diagnostic {
    let (text, span) = (parser.token_text(parser.at), parser.token_span(parser.at));
    if let Some((end, default)) = parser.last_default
        && end == parser.at
        && parser.peek() == Kind::Bar
    {
        return Diagnostic::new("this row can never match")
            .label(span, "it comes after the default branch")
            .label(default, "this matches every value");
    }
    let found = match parser.peek() {
        Kind::End => "the end of the input".into(),
        Kind::String(_) => "a string".into(),
        Kind::TexName(_) | Kind::TexText => "LaTeX".into(),
        Kind::Wildcard => "`_`".into(),
        _ if Kind::keyword(text).is_some() => format!("the keyword `{text}`"),
        _ => format!("`{text:.40}`"),
    };
    let error = Diagnostic::new(format!("expected {what}, found {found}"))
        .label(span, format!("expected {what}"));
    match foreign_syntax::hint(parser) {
        Some(help) => error.help(help),
        None => error,
    }
}

/// Whether the `let` at `opener` defines a value, and is all that an `eval` has.
fn is_whole_eval(parser: &Parser, opener: usize) -> bool {
    let mut rest = parser.tokens[opener..].iter().map(|token| token.kind);
    parser.kind_at(opener - 1) == Kind::Eval
        && rest.find(|kind| matches!(kind, Kind::Such | Kind::Equals)) != Some(Kind::Such)
}

fn no_dot(mut error: Diagnostic, parser: &Parser, binder: usize) -> Diagnostic {
    let example = match parser.kind_at(binder) {
        Kind::Lambda => "λx.x",
        Kind::Forall | Kind::Exists => "∀X.X → X",
        _ => "μX.[Z | S of X]",
    };
    error.message = format!("this `{}` lacks its dot", parser.token_text(binder));
    error
        .label(parser.token_span(binder), "the binder starts here")
        .help(format!(
            "end the bound variables with a dot, as in `{example}`"
        ))
}

fn no_command(error: Diagnostic, next: Kind, word: &str) -> Diagnostic {
    match next {
        Kind::Quit => error.note("it leaves the top level, and has no meaning in a file"),
        Kind::Let => error.help("a top-level definition starts with `val`"),
        Kind::Bar => error.note("no `case` is open here; a default branch is the last one"),
        Kind::Comma => error.help("a tuple needs parentheses: `(a, b)`"),
        Kind::Colon => error.help("an annotated term needs parentheses: `(t : A)`"),
        _ if matches!(word, "import" | "open") => {
            error.help(r#"write `import "std/list.typ"`, or `import "std/list.typ" as List`"#)
        }
        kind if kind.closes() => error.note("this bracket closes nothing"),
        _ => {
            error.note("commands start with `val`, `type`, `check`, `eval`, `import` or `include`")
        }
    }
}

fn no_type(error: Diagnostic, next: Kind, word: &str) -> Diagnostic {
    match next {
        _ if word == "forall" => error.help("write `∀A.A → A`, or in ASCII `/\\A.A -> A`"),
        _ if word == "exists" => error.help("write `∃A.A`, or in ASCII `\\/A.A`"),
        Kind::Lower(_) => error.help("the names of types start with a capital letter"),
        Kind::Greek(_) => error.note("Greek letters are sizes; types are `A`, `B`, `X`…"),
        Kind::CloseParen => error.help("the unit type is `{}`"),
        _ => error,
    }
}
