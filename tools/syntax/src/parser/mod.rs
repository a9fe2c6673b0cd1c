//! Tokens to a [`Tree`], by recursive descent. No token is parsed twice.

mod commands;
mod flat;
mod groups;
mod habits;
mod latex;
mod names;
mod patterns;
mod recovery;
mod repair;
mod sugar;
mod terms;
mod type_definitions;
mod types;
mod values;

use std::cell::OnceCell;

use crate::lexer::SyntaxErrors;
use crate::matching::{self, Work};
use crate::symbols::Symbols;
use crate::token::{Kind, Token};
use crate::tree::{Command, Name, RawTerm, RawTermId, RawType, RawTypeId, Tree};
use crate::{Diagnostic, FileId, Span, Symbol, limits, with_stack};
pub(crate) use recovery::parse_draft;
pub(crate) use sugar::Names;

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Parses every command, going on from the next one after an error.
pub(crate) fn parse(
    text: &str,
    file: FileId,
    tokens: &[Token],
    symbols: &mut Symbols,
) -> Result<Tree, SyntaxErrors> {
    let mut parser = Parser::new(text, file, tokens, symbols);
    let mut work = Work::default();
    let mut diagnostics = Vec::new();
    let mut incomplete = false;
    while parser.peek() != Kind::End && diagnostics.len() < limits::ERRORS {
        let start = parser.at;
        match parser.translated_command(&mut work) {
            Ok(command) => {
                let span = parser.span_from(start);
                parser.tree.commands.push((command, span));
            }
            Err(error) => {
                incomplete = diagnostics.is_empty()
                    && error.labels[0].span == parser.token_span(tokens.len() - 1);
                diagnostics.push(*error);
                // Only errors are wanted from here on, so they need not add up in memory.
                parser.tree.terms.clear();
                parser.at = parser.at.max(start + 1);
                parser.skip_to_command();
            }
        }
    }
    if diagnostics.is_empty() {
        return Ok(parser.tree);
    }
    Err(SyntaxErrors {
        diagnostics,
        incomplete,
    })
}

struct Parser<'a> {
    text: &'a str,
    file: FileId,
    /// The last one is [`Kind::End`], which is never consumed.
    tokens: &'a [Token],
    symbols: &'a mut Symbols,
    names: Names,
    at: usize,
    depth: u32,
    closers: OnceCell<Vec<u32>>,
    tree: Tree,
    /// For messages: where the last application ended.
    term_end: usize,
    /// For messages: where the last default branch ended, and its pattern.
    last_default: Option<(usize, Span)>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, file: FileId, tokens: &'a [Token], symbols: &'a mut Symbols) -> Self {
        Self {
            text,
            file,
            tokens,
            names: Names::new(symbols),
            symbols,
            at: 0,
            depth: 0,
            closers: OnceCell::new(),
            tree: Tree::default(),
            term_end: 0,
            last_default: None,
        }
    }

    /// A command, with its matches translated.
    fn translated_command(&mut self, work: &mut Work) -> Parsed<Command> {
        let first_term = self.tree.terms.len();
        self.tree.patterns.clear();
        let command = self.command()?;
        matching::translate(&mut self.tree, first_term, &self.names, self.symbols, work)?;
        Ok(command)
    }

    fn kind_at(&self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::End, |token| token.kind)
    }

    fn peek(&self) -> Kind {
        self.kind_at(self.at)
    }

    fn ahead(&self, distance: usize) -> Kind {
        self.kind_at(self.at + distance)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    fn token_span(&self, at: usize) -> Span {
        let Token { start, end, .. } = self.tokens[at];
        let file = self.file;
        Span { file, start, end }
    }

    fn token_text(&self, at: usize) -> &'a str {
        let Token { start, end, .. } = self.tokens[at];
        &self.text[start as usize..end as usize]
    }

    /// From the token at `start` to the last one consumed.
    fn span_from(&self, start: usize) -> Span {
        let mut span = self.token_span(start);
        span.end = span.start.max(self.tokens[self.at.saturating_sub(1)].end);
        span
    }

    fn add_type(&mut self, ty: RawType, span: Span) -> RawTypeId {
        self.tree.types.push((ty, span));
        RawTypeId(self.tree.types.len() as u32 - 1)
    }

    fn add_term(&mut self, term: RawTerm, span: Span) -> RawTermId {
        self.tree.add_term(term, span)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            let span = self.token_span(self.at);
            return Err(limits::exceeded("nesting is too deep", limits::NESTING, span).into());
        }
        self.depth += 1;
        let result = with_stack(|| parse(self));
        self.depth -= 1;
        result
    }

    /// The error for finding the next token in place of `what`.
    fn expected(&self, what: &str) -> Diagnostic {
        if let Some(error) = self.row_after_default() {
            return error;
        }
        let text = self.token_text(self.at);
        let found = match self.peek() {
            Kind::End => "the end of the input".into(),
            Kind::String(_) => "a string".into(),
            Kind::TexName(_) | Kind::TexText => "LaTeX".into(),
            Kind::Wildcard => "`_`".into(),
            _ if Kind::keyword(text).is_some() => format!("the keyword `{text}`"),
            _ => format!("`{text:.40}`"),
        };
        let error = Diagnostic::new(format!("expected {what}, found {found}"))
            .label(self.token_span(self.at), format!("expected {what}"));
        match self.habit() {
            Some(help) => error.help(help),
            None => error,
        }
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Parsed<()> {
        match self.eat(kind) {
            true => Ok(()),
            false => Err(self.expected(what).into()),
        }
    }

    /// Reads the token that goes with the one at `opener`.
    fn close(&mut self, kind: Kind, what: &str, opener: usize) -> Parsed<()> {
        self.expect(kind, what).map_err(|error| {
            let text = format!("to go with this `{}`", self.token_text(opener));
            error.label(self.token_span(opener), text).into()
        })
    }

    /// Consumes the next token, which is `name`.
    fn take_name(&mut self, name: Symbol) -> Name {
        let span = self.token_span(self.at);
        self.at += 1;
        Name { name, span }
    }

    fn lower(&mut self, what: &str) -> Parsed<Name> {
        match self.peek() {
            Kind::Lower(name) => Ok(self.take_name(name)),
            Kind::Upper(_) => {
                let help = "the names of values and fields do not start with a capital letter";
                Err(self.expected(what).help(help).into())
            }
            _ => Err(self.expected(what).into()),
        }
    }

    fn upper(&mut self, what: &str) -> Parsed<Name> {
        match self.peek() {
            Kind::Upper(name) => Ok(self.take_name(name)),
            Kind::Lower(_) => {
                let help = "the names of types and constructors start with a capital letter";
                Err(self.expected(what).help(help).into())
            }
            _ => Err(self.expected(what).into()),
        }
    }

    fn string(&mut self, what: &str) -> Parsed<Name> {
        match self.peek() {
            Kind::String(text) => Ok(self.take_name(text)),
            _ => Err(self.expected(what).into()),
        }
    }

    /// Digits. Too many of them read as the largest number, which is past every limit.
    fn number(&mut self) -> Parsed<u32> {
        let digits = self.token_text(self.at);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.expected("a number").into());
        }
        self.at += 1;
        Ok(digits.parse().unwrap_or(u32::MAX))
    }

    /// Refuses a repeated label, and drops the labels' places.
    fn distinct<T>(&self, what: &str, items: Vec<(Name, T)>) -> Parsed<Box<[(Symbol, T)]>> {
        if items.len() > 1 {
            let mut labels: Vec<Name> = items.iter().map(|&(label, _)| label).collect();
            labels.sort_unstable_by_key(|label| (label.name.0, label.span.start));
            if let Some(pair) = labels.windows(2).find(|pair| pair[0].name == pair[1].name) {
                let label = self.symbols.text(pair[0].name);
                return Err(
                    Diagnostic::new(format!("the {what} `{label}` appears twice"))
                        .label(pair[1].span, "again here")
                        .label(pair[0].span, "first here")
                        .into(),
                );
            }
        }
        Ok(items
            .into_iter()
            .map(|(label, item)| (label.name, item))
            .collect())
    }

    /// Where the bracket at `opener` is closed, or else the end of the input.
    fn closer(&self, opener: usize) -> usize {
        let closers = self.closers.get_or_init(|| {
            let mut closers = vec![self.tokens.len() as u32; self.tokens.len()];
            let mut open = Vec::new();
            for (at, token) in self.tokens.iter().enumerate() {
                if token.kind.opens() {
                    open.push(at);
                } else if token.kind.closes()
                    && let Some(opener) = open.pop()
                {
                    closers[opener] = at as u32;
                }
            }
            closers
        });
        closers[opener] as usize
    }

    /// After an error, only a keyword that starts a line is trusted to start a command: any other
    /// may be a keyword used as a name.
    fn skip_to_command(&mut self) {
        while self.peek() != Kind::End {
            let flagged = matches!(self.peek(), Kind::Bang | Kind::Question);
            let gap = self.tokens[self.at - 1].end as usize..self.tokens[self.at].start as usize;
            if self.ahead(usize::from(flagged)).starts_command() && self.text[gap].ends_with('\n') {
                return;
            }
            self.at += 1;
        }
    }
}
