//! Says which operator a type error is about, since the prover sees only what it stands for.

use subcert_language::{ClaimKind, Program, Term, TermId};

use crate::{Diagnostic, Span};

/// Whether a name is written as an operator, or as `let*`.
pub(crate) fn is_sign(written: &str) -> bool {
    written.ends_with(|last: char| !last.is_ascii_alphanumeric() && !matches!(last, '_' | '\''))
}

/// Adds to a failure in `body`, if it blames an operand.
pub(crate) fn explain(program: &Program, body: TermId, mut failure: Diagnostic) -> Diagnostic {
    let blamed = failure.labels.first().map(|label| label.span);
    let is_blamed = |term| Some(program.span(term)) == blamed;
    let mut pending = vec![body];
    while let Some(term) = pending.pop() {
        match *program.term(term) {
            Term::Apply(function, operand) if is_blamed(operand) => {
                if let Some((sign, name)) = operator(program, function) {
                    let operand = program.sources().snippet(program.span(operand));
                    return of_function(failure, sign, name, operand);
                }
            }
            Term::Case {
                scrutinee,
                ref branches,
                ..
            } if is_blamed(scrutinee) => {
                if let Some(sign) = connective(program, branches)
                    && failure.notes.iter().any(|note| note.contains("no branch"))
                {
                    failure.notes.clear();
                    return failure
                        .only_help(format!("the operands of `{sign}` are `Tru` or `Fls`"));
                }
            }
            Term::Record(ref cell) => {
                if let [(_, head), (_, tail)] = cell[..]
                    && is_append_before_cons(program, head, tail)
                    && blamed.is_some_and(|it| encloses(program.span(head), it))
                {
                    failure = failure.help("`++` binds tighter than `::`: write `xs ++ (x :: ys)`");
                }
            }
            _ => {}
        }
        program.visit_subterms(term, &mut |inner| pending.push(inner));
    }
    failure
}

/// The sign and the name of the definition that heads `function`, if it is written as a sign.
fn operator(program: &Program, function: TermId) -> Option<(&str, &str)> {
    let head = match *program.term(function) {
        Term::Apply(head, _) => head,
        _ => function,
    };
    let (&Term::Constant(claim), sign) = (
        program.term(head),
        program.sources().snippet(program.span(head)),
    ) else {
        return None;
    };
    match program.claim(claim).kind {
        ClaimKind::Val { name, .. } if is_sign(sign) => Some((sign, program.text(name))),
        _ => None,
    }
}

/// Whether the head and the tail of a cell are written `xs ++ x :: ys`, with no parentheses.
fn is_append_before_cons(program: &Program, head: TermId, tail: TermId) -> bool {
    let Term::Apply(function, _) = *program.term(head) else {
        return false;
    };
    let (head, tail) = (program.span(head), program.span(tail));
    let between = Span {
        start: head.end,
        end: tail.start,
        ..head
    };
    matches!(operator(program, function), Some(("++", _)))
        && between.start <= between.end
        && program
            .sources()
            .snippet(between)
            .trim_start()
            .starts_with("::")
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}

fn connective<'a, L>(program: &'a Program, branches: &[(L, TermId)]) -> Option<&'a str> {
    let Term::Lambda { binding, .. } = program.term(branches.first()?.1) else {
        return None;
    };
    Some(program.sources().snippet(binding.span)).filter(|sign| matches!(*sign, "&&" | "||"))
}

fn of_function(failure: Diagnostic, sign: &str, name: &str, operand: &str) -> Diagnostic {
    let failure = failure.note(format!("`{sign:.40}` stands for `{name:.256}` here"));
    let in_module =
        |modules| format!("for another type, put the term in its module, as in {modules}");
    match name.strip_prefix("Nat.") {
        None => failure,
        Some("equal") => failure.help(in_module("`Int.(…)`, `Char.(…)` or `String.(…)`")),
        Some("add") if operand.starts_with('"') => failure.help("strings are joined by `++`"),
        Some("less" | "less_equal" | "greater" | "greater_equal") => failure
            .help(in_module("`Int.(…)`"))
            .help("text is ordered by `Char.compare` and `String.compare`"),
        Some(_) => failure.help(in_module("`Int.(…)`")),
    }
}
