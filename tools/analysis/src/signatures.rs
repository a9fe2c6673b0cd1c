//! Writes down the type that was inferred for a `val`.

use subcert_language::Span;
use subcert_language::token::Kind;
use subcert_notation::Named;
use subcert_notation::current::Printer;
use subcert_syntax::draft::{Definition, Namespace};

use crate::places::own_span;
use crate::{Analysis, Fix, Range};

/// The longest type that is offered, in bytes.
const TYPE_LIMIT: usize = 2_000;

impl Analysis {
    /// For each proved `val` that has no signature, and whose name is on one of these lines, the
    /// edit that gives it one.
    pub fn signatures(&self, lines: Range) -> Vec<Fix> {
        let is_asked = |definition: &&Definition| {
            let line = self.range(definition.name.span).start.line;
            (lines.start.line..=lines.end.line).contains(&line)
                && definition.namespace == Namespace::Value
        };
        let definitions = self.outline.definitions.iter().filter(is_asked);
        definitions
            .filter_map(|it| self.signature_edit(it))
            .collect()
    }

    /// `f x y = t` becomes `f : A = fun x y → t`.
    fn signature_edit(&self, definition: &Definition) -> Option<Fix> {
        let (name, equals) = (definition.name.span, self.untyped_equals(definition)?);
        let ty = self.inferred_type(definition)?;
        let parameters = self.snippet(own_span(name.end, equals.start)).trim();
        let has_parameters =
            (self.outline.tokens.iter()).any(|it| (name.end..equals.start).contains(&it.start));
        let (end, text) = match has_parameters {
            true => (equals.end, format!(" : {ty} = fun {parameters} →")),
            false => (name.end, format!(" : {ty}")),
        };
        Some(Fix::new(
            format!("Add the signature of `{}`", self.snippet(name)),
            self.range(own_span(name.end, end)),
            text.replace('\n', self.ruler.line_ending),
        ))
    }

    /// The `=` of a definition, unless a type comes before it.
    fn untyped_equals(&self, definition: &Definition) -> Option<Span> {
        let mut depth = 0;
        for token in self.tokens_from(definition.name.span.end) {
            match token.kind {
                Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => depth += 1,
                Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace => depth -= 1,
                Kind::Equals if depth == 0 => return Some(own_span(token.start, token.end)),
                Kind::Colon if depth == 0 => break,
                _ => {}
            }
        }
        None
    }

    /// With the abbreviations that are in scope, or failing that with none.
    fn inferred_type(&self, definition: &Definition) -> Option<String> {
        let (certified, position) = self.proof_of(self.claim_at(definition.name.span)?)?;
        let certificate = certified.certificate();
        let theorem = &certificate.theorems[certificate.claims[position].theorem.index()];
        let [_, ty] = theorem.statement.parts();
        let mut printer = Printer::new(certificate);
        printer.at(position).options.limit = TYPE_LIMIT;
        [true, false].into_iter().find_map(|fold| {
            printer.options.fold = fold;
            let mut text = printer.node(ty);
            for mention in printer.mentions().iter().rev() {
                let name = &text[mention.bytes.clone()];
                let prefix = match mention.target {
                    Named::Abbreviation(_) => self.prefix_of(name, definition.command.start)?,
                    // A witness can be written only as `x.X`.
                    _ => name.contains('.').then(String::new)?,
                };
                text.insert_str(mention.bytes.start, &prefix);
            }
            (!printer.elided()).then_some(text)
        })
    }

    /// What must stand before a top-level name at an offset: `M.`, or nothing.
    fn prefix_of(&self, name: &str, offset: u32) -> Option<String> {
        let name = self.program.symbol(name)?;
        let namesakes = self
            .scope_at(offset)
            .filter(|it| it.definition.name.name == name);
        let alias = namesakes.map(|it| it.alias).min_by_key(Option::is_some)?;
        Some(alias.map_or_else(String::new, |it| format!("{}.", self.program.text(it))))
    }
}
