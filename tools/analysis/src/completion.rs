//! What may be typed at a place. The command there is seldom well formed, so this goes by words.

use rustc_hash::FxHashSet;
use serde::Serialize;
use subcert_language::token::Kind;
use subcert_language::{Binding, Symbol};
use subcert_syntax::draft::Namespace;
use subcert_syntax::library;

use crate::places::own_span;
use crate::{Analysis, Position, Range};

/// What may follow a backslash, as in LaTeX.
const SIGNS: [(&str, &str); 20] = [
    ("forall", "∀"),
    ("exists", "∃"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("lambda", "λ"),
    ("to", "→"),
    ("rightarrow", "→"),
    ("times", "×"),
    ("subseteq", "⊆"),
    ("subset", "⊂"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("infty", "∞"),
    ("epsilon", "ε"),
    ("in", "∈"),
    ("notin", "∉"),
    ("ldots", "…"),
    ("questiondown", "¿"),
];

const KEYWORDS: &str = "abort and as case check corec decreasing else eval fix fun graphml if import in include latex let of print rec set such that then type val with";

/// What a [`Completion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CompletionKind {
    /// A top-level value.
    Value,
    /// Another name of the command that is being typed.
    Variable,
    /// A type definition.
    Type,
    /// The `M` of `import … as M`.
    Module,
    /// Of a variant.
    Constructor,
    /// Of a record.
    Field,
    /// Of the language.
    Keyword,
    /// Such as `∀`, for `\forall`.
    Sign,
    /// One of the embedded library.
    File,
}

/// One thing to type.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Completion {
    /// What to show, and to compare with what is typed.
    pub label: String,
    /// What to put in its place.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
    /// The type that is written for a value, or the sign itself.
    pub detail: Option<String>,
}

impl Completion {
    fn new(name: &str, kind: CompletionKind) -> Self {
        Self {
            label: name.to_owned(),
            text: name.to_owned(),
            kind,
            detail: None,
        }
    }
}

/// What may be typed at a place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Completions {
    /// What is typed of it so far, which a choice replaces.
    pub range: Range,
    /// The nearest come first. It is for the editor to drop those that are unlike what is typed.
    pub items: Vec<Completion>,
}

impl Analysis {
    /// After `\` the signs, after `M.` the members of `M`, after another dot the fields, in the
    /// string of an `import` the library's files, and elsewhere the names in scope.
    pub fn completions(&self, position: Position) -> Completions {
        let end = self.offset(position);
        let line = self.text()[..end as usize]
            .rsplit('\n')
            .next()
            .unwrap_or("");
        let before = line.trim_end_matches(|letter: char| {
            letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\'')
        });
        let typed = &line[before.len()..];
        let mut start = end - typed.len() as u32;
        let mut items = if let Some(path) = file_being_named(line) {
            start = end - path.len() as u32;
            library()
                .map(|(name, _)| Completion::new(name, CompletionKind::File))
                .collect()
        } else if before.ends_with('\\')
            && !before.ends_with("/\\")
            && SIGNS.iter().any(|sign| sign.0.starts_with(typed))
        {
            start -= 1;
            SIGNS.iter().map(sign).collect()
        } else if !typed.is_empty()
            && self.words_in(own_span(start, end)).is_empty()
            && !KEYWORDS.split(' ').any(|word| word == typed)
        {
            // A comment or a string.
            Vec::new()
        } else if let Some(alias) = self.module_before(start) {
            self.globals(start, Some(alias)).collect()
        } else if let Some(fields) = self.fields_after(before, start) {
            let field = |name: &String| Completion::new(name, CompletionKind::Field);
            fields.iter().map(field).collect()
        } else if before.ends_with(['.', '\\', '"']) && typed.is_empty() {
            Vec::new()
        } else {
            self.names(start)
        };
        let mut seen = FxHashSet::default();
        items.retain(|item| seen.insert((item.label.clone(), item.kind)));
        Completions {
            range: self.range(own_span(start, end)),
            items,
        }
    }

    fn globals(&self, offset: u32, alias: Option<Symbol>) -> impl Iterator<Item = Completion> {
        let scope = self
            .scope_at(offset)
            .filter(move |visible| visible.alias == alias);
        scope.map(|visible| {
            let definition = &visible.definition;
            let kind = match definition.namespace {
                Namespace::Value => CompletionKind::Value,
                Namespace::Type => CompletionKind::Type,
            };
            Completion {
                detail: self.signature(definition),
                ..self.named(definition.name.name, kind)
            }
        })
    }

    fn named(&self, name: Symbol, kind: CompletionKind) -> Completion {
        Completion::new(self.program.text(name), kind)
    }

    pub(crate) fn is_numeral(&self, name: Symbol) -> bool {
        self.program
            .text(name)
            .bytes()
            .all(|byte| byte.is_ascii_digit())
    }

    /// The `M` of each `M.(` that is still open at an offset, from the innermost.
    fn modules_open_at(&self, offset: u32) -> Vec<Symbol> {
        let start = self.command_at(offset).map_or(offset, |it| it.start);
        let mut open = Vec::new();
        for token in self
            .tokens_from(start)
            .iter()
            .take_while(|it| it.end <= offset)
        {
            match token.kind {
                Kind::OpenParen => open.push(token.start),
                Kind::CloseParen => _ = open.pop(),
                _ => {}
            }
        }
        let open = open.into_iter().rev();
        open.filter_map(|at| self.module_before(at)).collect()
    }

    fn names(&self, offset: u32) -> Vec<Completion> {
        let aliases = self.scope_at(offset).filter_map(|visible| visible.alias);
        let constructors = self.outline.constructors.iter().rev();
        let prefixes = self
            .modules_open_at(offset)
            .into_iter()
            .map(Some)
            .chain([None]);
        let known: Vec<Completion> = (prefixes.flat_map(|alias| self.globals(offset, alias)))
            .chain(aliases.map(|alias| self.named(alias, CompletionKind::Module)))
            .chain(constructors.map(|label| self.named(label.name, CompletionKind::Constructor)))
            .chain(
                KEYWORDS
                    .split(' ')
                    .map(|word| Completion::new(word, CompletionKind::Keyword)),
            )
            .collect();
        let taken: FxHashSet<&str> = known.iter().map(|item| &*item.label).collect();
        let command = self
            .command_at(offset)
            .map_or(offset, |command| command.start);
        let is_variable = |word: &&Binding| {
            !taken.contains(self.program.text(word.name))
                && !self.is_numeral(word.name)
                && self.module_before(word.span.start).is_none()
        };
        let words = self.words_in(own_span(command, offset)).iter().rev();
        let variables = words
            .filter(is_variable)
            .map(|word| self.named(word.name, CompletionKind::Variable));
        let mut items: Vec<Completion> = variables.collect();
        items.extend(known);
        items
    }
}

fn sign(&(name, sign): &(&str, &str)) -> Completion {
    Completion {
        label: format!("\\{name}"),
        detail: Some(sign.to_owned()),
        ..Completion::new(sign, CompletionKind::Sign)
    }
}

/// What a line has so far of the string of an `import` or an `include`.
fn file_being_named(line: &str) -> Option<&str> {
    let (keyword, path) = line.split_once('"')?;
    (matches!(keyword.trim(), "import" | "include") && !path.contains('"')).then_some(path)
}
