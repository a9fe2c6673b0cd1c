//! What to say of an operator, a `let*` or an `M.(…)` whose name is not in scope.

use subcert_language::tree::Name;

use super::foreign_syntax::COMMENTS;
use super::{Scope, catalogue, closest};
use crate::diagnostic::Advice;
use crate::{Diagnostic, Remedy, Span, operands};

impl Scope<'_> {
    /// Whether the name at a place is written as a sign.
    pub(super) fn is_sign(&self, place: Span) -> bool {
        operands::is_sign(self.program.sources().snippet(place))
    }

    pub(super) fn unknown_operator(&self, Name { name, span }: Name) -> Diagnostic {
        let (sign, text) = self.sign_and_name(Name { name, span });
        let error = Diagnostic::new(format!(
            "`{sign}` stands for `{text}`, which is not in scope"
        ))
        .label(span, format!("this needs `{text}`"));
        let before = &self.program.sources().file(span.file).text()[..span.start as usize];
        if sign == "-" && before.ends_with('-') {
            return error.help(COMMENTS);
        }
        let owners =
            (self.environment.modules.in_scope()).filter(|(_, it)| it.exports.contains_key(&name));
        let mut aliases = Vec::from_iter(
            owners
                .filter_map(|(import, _)| import.alias)
                .map(|alias| self.program.text(alias)),
        );
        // The `add` of sets and maps is no sum.
        aliases.retain(|&alias| text != "add" || !matches!(alias, "Set" | "Map"));
        aliases.dedup();
        if !aliases.is_empty() {
            let forms = Vec::from_iter(
                aliases
                    .iter()
                    .take(4)
                    .map(|alias| format!("`{alias:.40}.(…)`")),
            );
            return error.help(format!(
                "to use that of a module, put the term in {}",
                forms.join(" or ")
            ));
        }
        error.advise([import_for(text)])
    }

    /// Rewords the error for a name that two imports define, where it is written as a sign.
    pub(super) fn ambiguous_operator(&self, error: Diagnostic, name: Name) -> Diagnostic {
        let (sign, text) = self.sign_and_name(name);
        error
            .note(format!("`{sign}` stands for `{text}`"))
            .only_help("import one of them `as M`, and put the terms that mean it in `M.(…)`")
    }

    fn sign_and_name(&self, Name { name, span }: Name) -> (&str, &str) {
        match self.program.text(name) {
            "bind" => ("let*", "bind"),
            text => (self.program.sources().snippet(span), text),
        }
    }

    pub(super) fn unknown_opened(&self, Name { name, span }: Name) -> Advice {
        let module = self.program.text(name);
        let aliases = (self.environment.modules.in_scope()).filter_map(|(import, _)| import.alias);
        match closest(module, aliases.map(|alias| self.program.text(alias))) {
            Some(close) if catalogue::namesake(module).is_none() => {
                Advice::did_you_mean(span, close.into())
            }
            _ => catalogue::how_to_import_as(module, ""),
        }
    }
}

/// The imports that most likely give an operator its meaning.
fn import_for(name: &str) -> Advice {
    let (before, command, after) = match name {
        "append" => ("for lists and strings, ", r#"import "std/list.typ""#, ""),
        "negate" => (
            "a `Nat` is never negative: ",
            r#"import "std/int.typ" as Int"#,
            ", and write `Int.(-n)`",
        ),
        "bind" => (
            "define it, or ",
            r#"import "std/option.typ" as Option"#,
            " and write `Option.(let* …)`",
        ),
        _ => ("for natural numbers, ", r#"import "std/nat.typ""#, ""),
    };
    Advice {
        help: format!("{before}add `{command}`{after}"),
        remedies: vec![Remedy::AddCommand(command.into())],
    }
}
