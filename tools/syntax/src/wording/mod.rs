//! The words for each error of `subcert-language`, and hints at what was meant.

mod catalogue;
mod expected;
pub(crate) mod files;
mod foreign_syntax;
mod lexical;
mod limits;
mod operators;
mod unknown;

use subcert_language::Symbols;
use subcert_language::error::{Error, Fault, Unsizable};
use subcert_language::loader::Builder;
use subcert_language::matching::Form;
use subcert_language::parser::Parser;
use subcert_language::tree::{Brackets, Command};

use crate::{Binding, Diagnostic, Span, Symbol, example};
pub(crate) use unknown::Scope;
pub use unknown::closest;

/// For an error at which a parser has just stopped.
pub(crate) fn of_parser(error: &Error, parser: &Parser) -> Diagnostic {
    match error.fault {
        Fault::Expected(wanted) => expected::explain(parser, wanted),
        Fault::SecondPayload(constructor) => foreign_syntax::second_payload(parser, constructor),
        Fault::Juxtaposed(name) => foreign_syntax::juxtaposed(parser, name, error.span),
        _ => plain(error, parser.symbols),
    }
}

/// For the error of the command that a builder has just refused.
pub(crate) fn of_command(error: &Error, command: &Command, builder: &Builder) -> Diagnostic {
    let (scope, base) = (
        Scope::of(builder),
        plain(error, builder.program.symbol_table()),
    );
    let here = |name| Binding {
        name,
        span: error.span,
    };
    match error.fault {
        Fault::UnknownValue(name) if scope.is_sign(error.span) => {
            scope.unknown_operator(here(name))
        }
        Fault::Ambiguous(name, _) if scope.is_sign(error.span) => {
            scope.ambiguous_operator(base, here(name))
        }
        Fault::UnknownModule(name) => base.advise([scope.unknown_opened(here(name))]),
        Fault::UnknownValue(name) => scope.unknown_value(base, here(name), command),
        Fault::UnknownType(name, role) => scope.unknown_type(base, here(name), role, command),
        _ => base,
    }
}

/// What can be said of an error without its context.
pub(crate) fn plain(&Error { span, ref fault }: &Error, symbols: &Symbols) -> Diagnostic {
    let text = |symbol: Symbol| symbols.text(symbol);
    let error = |message: String, label: &str| Diagnostic::new(message).label(span, label);
    let unknown =
        |what: &str, name| error(format!("unknown {what} `{}`", text(name)), "not in scope");
    let in_witness = |name, label| {
        error(
            format!("the term of an `ε` may not mention `{}`", text(name)),
            label,
        )
    };
    match *fault {
        Fault::Limit(limit) => limits::exceeded(limit, span),
        Fault::Stray(character) => lexical::stray_character(character, span),
        Fault::UnknownEscape => error(
            "unknown escape in a string or a character".into(),
            "not an escape",
        )
        .help(r#"the escapes are \n, \t, \", \' and \\"#),
        Fault::Unclosed(enclosure) => lexical::unclosed(enclosure, span),

        Fault::Expected(_) | Fault::SecondPayload(_) | Fault::Juxtaposed(_) => {
            error("this is ill formed".into(), "out of place")
        }
        Fault::Twice(what, name, first) => error(
            format!("the {what} `{}` appears twice", text(name)),
            "again here",
        )
        .label(first, "first here"),
        Fault::NotRecursive(keyword) => error(
            "`and` joins recursive definitions".into(),
            "the definition before this has no `rec`",
        )
        .help(format!(
            "start with `{keyword} rec`, or give each definition its own `{keyword}`"
        )),
        Fault::BareVariant(name) => foreign_syntax::bare_variant(text(name), span),

        Fault::ChainedComparison(first) => {
            error("comparisons do not chain".into(), "the second one")
                .label(first, "the first one")
                .help("write `a < b && b < c`, or put one of them in parentheses")
        }

        Fault::TwiceInPattern(what, name, first) => {
            let message = format!("the {what} `{}` appears twice in this pattern", text(name));
            error(message, "again here").label(first, "first here")
        }
        Fault::OneSided(variable) => {
            let name = text(variable.name);
            let message = format!("`{name}` must be bound on both sides of `|`");
            error(message, &format!("this does not bind `{name}`"))
                .label(variable.span, "bound here")
        }
        Fault::TwoShapes(second, first, place) => {
            error("no value has both of these shapes".into(), &shape(second))
                .label(place, shape(first))
        }
        Fault::DeadRow(ref decisions, row) => {
            dead_row(example::gap_beside(decisions, row, symbols), span)
        }

        Fault::UnknownValue(name) => unknown("name", name),
        Fault::UnknownType(name, _) => unknown("type", name),
        Fault::UnknownOrdinal(name) => unknown("ordinal", name).help(format!(
            "bind it with `∀{0}.`, or inside a term with `let {0} such that`",
            text(name)
        )),
        Fault::UnknownModule(name) => unknown("module", name),
        Fault::Withheld => error("this has a faulty definition".into(), "used here"),
        Fault::Ambiguous(name, places) => ambiguous(text(name), span, places),
        Fault::TypeOfMember(name) => {
            let name = text(name);
            let message = format!("the type of `{name}` has no name inside its group");
            error(message, "a member of an `and` group").help(format!(
                "give it a variable first: `let {name} = {name} in`"
            ))
        }
        Fault::Undeclared(name) => {
            let name = text(name);
            let message = format!("the type of `{name}` is not declared in full");
            error(message, "a statement may not depend on an inferred type")
                .help(format!("write `val {name} : … =`, with no hole"))
        }
        Fault::NoSuchVariable(subject, name, ref leading) => {
            let leading = Vec::from_iter(leading.iter().copied().take(10).map(text));
            no_such_variable(subject.map(text), text(name), &leading, span)
        }
        Fault::Arity(name, wanted, given) => {
            let (takes, gets) = (arguments(wanted), arguments(given));
            let message = format!("`{}` takes {takes}, but is given {gets}", text(name));
            error(message, &format!("expected {takes}"))
        }
        Fault::Unsizable(name, reason) => {
            let reason = match reason {
                Unsizable::RecursiveUse => "a recursive use has the size of its definition",
                Unsizable::Sized => "it has one already",
                Unsizable::NoFixpoint => "it is not a `μ` or `ν` type",
            };
            error(format!("`{}` cannot be given a size", text(name)), reason)
        }
        Fault::Irregular(name) => irregular(text(name), span),
        Fault::OpenWitness => error(
            "an `ε` may not mention a variable bound around it".into(),
            "this type has such an `ε`",
        )
        .help("name the variable with `let … such that` instead of binding it"),
        Fault::BoundAroundWitness(name) => in_witness(name, "bound around the `ε`"),
        Fault::DefinedAroundWitness(name) => in_witness(name, "being defined around the `ε`"),
    }
}

fn shape(form: Form) -> String {
    match form {
        Form::Variant | Form::Number => "this is a constructor".to_owned(),
        Form::Fields(Brackets::Tuple, count) => format!("this is a tuple of {count}"),
        Form::Fields(..) => "this is a record".to_owned(),
    }
}

/// `gap` is a value that no row matches.
fn dead_row(gap: Option<String>, pattern: Span) -> Diagnostic {
    let error = Diagnostic::new("this row can never match");
    let named = "with the constructors that the rows name, those above match all that this does";
    match gap {
        Some(example) => error.label(pattern, named).note(format!(
            "if the type has other constructors, then no row matches {example}"
        )),
        None => error
            .label(pattern, "the rows above match all that this does")
            .note("an inner `case` takes all the rows after it, unless it is in parentheses"),
    }
}

fn ambiguous(name: &str, span: Span, [first, second]: [Span; 2]) -> Diagnostic {
    let bare = name.split_once('.').map_or(name, |(_, bare)| bare);
    Diagnostic::new(format!(
        "`{name}` is ambiguous: two imports define it differently"
    ))
    .label(span, "which one is meant?")
    .label(first, "one comes from this file")
    .label(second, "another from this one")
    .help(format!(
        "give one of them a name of its own with `import … as M`, and write `M.{bare}`"
    ))
}

fn no_such_variable(subject: Option<&str>, name: &str, leading: &[&str], span: Span) -> Diagnostic {
    let owner = subject.map_or("this type".into(), |subject| {
        format!("the type of `{subject}`")
    });
    let mut error = Diagnostic::new(format!("{owner} does not start by binding `{name}`"))
        .label(span, "no such variable");
    if !leading.is_empty() {
        error = error.note(format!("it binds `{}`", leading.join("`, `")));
    }
    match subject {
        Some(_) => error.note("only `∃` binds what a dot selects"),
        None => error,
    }
}

fn irregular(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!(
        "this recursive use of `{name}` has other arguments than the definition"
    ))
    .label(
        span,
        "expected the parameters of the type being defined, in their order",
    )
    .note("`type rec` and `type corec` define regular types, whose parameters never change")
}

fn arguments((ordinals, types): (usize, usize)) -> String {
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    match (ordinals, types) {
        (0, 0) => "no argument".into(),
        (0, _) => count(types, "type"),
        (_, 0) => count(ordinals, "ordinal"),
        _ => format!(
            "{} and {}",
            count(ordinals, "ordinal"),
            count(types, "type")
        ),
    }
}
