//! What each word and sign of a text is, for its colour.

use rustc_hash::FxHashSet;
use serde::Serialize;
use subcert_language::token::{Kind, Token};
use subcert_language::{Span, Term};
use subcert_syntax::draft::{Draft, Namespace};

use crate::places::own_span;
use crate::{Range, Reading};

/// Names that are keywords only in some places.
const CONTEXTUAL: [&str; 4] = ["and", "as", "corec", "decreasing"];

/// What a stretch of a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum TokenKind {
    /// Also a binder such as `∀`.
    Keyword,
    /// Any sign but a bracket or a separator.
    Operator,
    /// With its brackets.
    Comment,
    /// Also TeX.
    String,
    /// Digits that name nothing.
    Number,
    /// A top-level value.
    Value,
    /// A value that is bound within a term.
    Variable,
    /// Of a record.
    Field,
    /// Of a variant.
    Constructor,
    /// The name of a `type`.
    Type,
    /// A variable for a type or an ordinal.
    TypeVariable,
    /// The `M` of `import … as M`.
    Module,
}

/// What the program says of the words, each by its end.
#[derive(Default)]
struct Roles {
    values: FxHashSet<u32>,
    variables: FxHashSet<u32>,
    fields: FxHashSet<u32>,
    types: FxHashSet<u32>,
    /// The names in types, whatever they mean.
    in_types: FxHashSet<u32>,
}

/// What the tokens so far say of the next.
#[derive(Default)]
struct Context {
    /// Those that are open.
    brackets: Vec<Kind>,
    is_type_definition: bool,
    /// It is between a quantifier and its dot.
    is_binding: bool,
}

impl Context {
    fn pass(&mut self, kind: Kind) {
        use Kind::*;
        match kind {
            OpenParen | OpenBracket | OpenBrace => self.brackets.push(kind),
            CloseParen | CloseBracket | CloseBrace => drop(self.brackets.pop()),
            _ if kind.starts_command() => {
                self.brackets.clear();
                self.is_type_definition = kind == Type;
            }
            _ => {}
        }
        self.is_binding = match kind {
            Forall | Exists | Mu | Nu | Bang | Question | Epsilon => true,
            Upper(_) | Greek(_) | Plus | Digits | Infinity => self.is_binding,
            _ => false,
        };
    }
}

impl Reading {
    /// In order, each within one line. Brackets and separators are left out.
    pub fn tokens(&self) -> Vec<(Range, TokenKind)> {
        let (mut spans, mut done) = (Vec::new(), 0);
        for (token, kind) in self.outline.tokens.iter().zip(self.token_kinds()) {
            spans.extend(self.comments_in(done, token.start));
            spans.extend(kind.map(|kind| (own_span(token.start, token.end), kind)));
            done = done.max(token.end);
        }
        spans.extend(self.comments_in(done, self.text().len() as u32));
        let lines = |(span, kind): (Span, TokenKind)| {
            let mut start = span.start;
            self.snippet(span).split('\n').filter_map(move |line| {
                let own = own_span(start, start + line.len() as u32);
                start = own.end + 1;
                (!line.is_empty()).then(|| (self.range(own), kind))
            })
        };
        spans.into_iter().flat_map(lines).collect()
    }

    /// What lies between two tokens, without its blanks.
    fn comments_in(&self, start: u32, end: u32) -> Option<(Span, TokenKind)> {
        let gap = self.text().get(start as usize..end as usize)?;
        let (from, to) = (gap.find("(*")?, gap.trim_end().len());
        let span = own_span(start + from as u32, start + to as u32);
        Some((span, TokenKind::Comment))
    }

    /// By token of the outline.
    pub(crate) fn token_kinds(&self) -> Vec<Option<TokenKind>> {
        let (roles, mut context) = (self.roles(), Context::default());
        let tokens = self.outline.tokens.iter().enumerate();
        let classify = |(index, token): (usize, &Token)| {
            let kind = self.classify(index, &roles, &context);
            context.pass(token.kind);
            kind
        };
        tokens.map(classify).collect()
    }

    fn classify(&self, index: usize, roles: &Roles, context: &Context) -> Option<TokenKind> {
        let tokens = &self.outline.tokens;
        let Token { kind, start, end } = tokens[index];
        let text = self.snippet(own_span(start, end));
        let kind_at = |index: usize| tokens.get(index).map_or(Kind::End, |token| token.kind);
        let (before, after) = (kind_at(index.wrapping_sub(1)), kind_at(index + 1));
        let bracket = context.brackets.last().copied();
        Some(match kind {
            Kind::Lower(_) => {
                let is_label = bracket == Some(Kind::OpenBrace)
                    && matches!(before, Kind::OpenBrace | Kind::Semicolon)
                    && matches!(after, Kind::Equals | Kind::Colon);
                match text {
                    _ if is_label => TokenKind::Field,
                    _ if roles.values.contains(&end) => TokenKind::Value,
                    _ if text.bytes().all(|byte| byte.is_ascii_digit()) => TokenKind::Number,
                    _ if roles.variables.contains(&end) => TokenKind::Variable,
                    _ if before == Kind::Dot && roles.fields.contains(&end) => TokenKind::Field,
                    _ if CONTEXTUAL.contains(&text) => TokenKind::Keyword,
                    "print" if after == Kind::OpenParen => TokenKind::Keyword,
                    _ => TokenKind::Variable,
                }
            }
            Kind::Upper(name) => {
                let is_alias = matches!(kind_at(index.wrapping_sub(3)), Kind::Import)
                    || after == Kind::Dot && self.module_before(end + 1) == Some(name);
                let is_case = bracket == Some(Kind::OpenBracket)
                    && matches!(before, Kind::OpenBracket | Kind::Bar);
                let is_bound = context.is_binding || before == Kind::With || after == Kind::Such;
                match () {
                    () if roles.types.contains(&end) => TokenKind::Type,
                    () if is_bound => TokenKind::TypeVariable,
                    () if is_alias => TokenKind::Module,
                    () if roles.in_types.contains(&end) => self.type_or_variable(tokens[index]),
                    () if context.is_type_definition && !is_case => TokenKind::TypeVariable,
                    () => TokenKind::Constructor,
                }
            }
            Kind::Times if before == Kind::Let => TokenKind::Keyword,
            Kind::Greek(_) => TokenKind::TypeVariable,
            Kind::Wildcard => TokenKind::Variable,
            Kind::TexName(_) | Kind::TexText => TokenKind::String,
            Kind::Forall | Kind::Exists | Kind::Mu | Kind::Nu | Kind::Lambda | Kind::Epsilon => {
                TokenKind::Keyword
            }
            _ => match text.chars().next()? {
                '"' | '\'' => TokenKind::String,
                '0'..='9' => TokenKind::Number,
                'a'..='z' => TokenKind::Keyword,
                '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '.' if text.len() == 1 => {
                    return None;
                }
                _ => TokenKind::Operator,
            },
        })
    }

    /// A name in a type that no earlier `type` defines: a member of its own `type rec` is one too.
    fn type_or_variable(&self, Token { kind, start, .. }: Token) -> TokenKind {
        let mut members = self.recursive_members(start);
        match members.any(|member| kind == Kind::Upper(member.name.name)) {
            true => TokenKind::Type,
            false => TokenKind::TypeVariable,
        }
    }

    fn roles(&self) -> Roles {
        let (program, outline) = (&self.program, &self.outline);
        let own_ends = |spans: &[Span]| {
            let own = spans.iter().filter(|span| span.file == Draft::ROOT);
            own.map(|span| span.end).collect()
        };
        let mut roles = Roles {
            types: own_ends(&outline.type_names),
            in_types: own_ends(&outline.names_in_types),
            ..Roles::default()
        };
        for definition in &outline.definitions {
            match definition.namespace {
                Namespace::Value => roles.values.insert(definition.name.span.end),
                Namespace::Type => roles.types.insert(definition.name.span.end),
            };
        }
        for root in self.own_claims().filter_map(|claim| self.term_of(claim)) {
            // A variable is top-level if it is that of the claim's own `fix`.
            let is_recursive = matches!(program.term(root), Term::Fix { binding, .. }
                if roles.values.contains(&binding.span.end));
            let mut pending = vec![(root, 0)];
            while let Some((term, mut depth)) = pending.pop() {
                let span = program.span(term);
                let is_word = |span: Span| {
                    self.words_in(span)
                        .first()
                        .is_some_and(|it| it.span == span)
                };
                match *program.term(term) {
                    Term::Constant(_) => roles.values.extend([span.end]),
                    Term::Var(index) if is_word(span) && is_recursive && index + 1 == depth => {
                        roles.values.extend([span.end]);
                    }
                    Term::Var(_) if is_word(span) => roles.variables.extend([span.end]),
                    Term::Project(..) => roles.fields.extend([span.end]),
                    Term::Lambda { binding, .. } | Term::Fix { binding, .. } => {
                        roles
                            .variables
                            .extend(is_word(binding.span).then_some(binding.span.end));
                        depth += 1;
                    }
                    _ => {}
                }
                program.visit_subterms(term, &mut |part| pending.push((part, depth)));
            }
        }
        roles
    }
}
