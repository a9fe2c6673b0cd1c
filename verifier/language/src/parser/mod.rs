//! Tokens to a [`Tree`], by recursive descent. No token is parsed twice.

mod commands;
mod equal;
mod flat;
mod groups;
mod latex;
mod names;
mod operators;
mod patterns;
mod sugar;
mod terms;
mod text;
mod type_definitions;
mod types;
mod values;

use std::cell::OnceCell;

use crate::error::Wanted;
use crate::lexer::Lexer;
use crate::matching::{self, Work};
use crate::symbols::Symbols;
use crate::token::{Kind, Token};
use crate::tree::{Name, RawTerm, RawTermId, Tree};
use crate::{Error, Fault, FileId, Limit, Span, Symbol, limits, numeral, with_stack};

type Parsed<T> = Result<T, Box<Error>>;

/// The tree of a text of at most `budget` tokens, unless it is ill formed.
pub(crate) fn parse(
    text: &str,
    file: FileId,
    symbols: &mut Symbols,
    budget: usize,
) -> Option<Tree> {
    let mut lexer = Lexer::new(text, file, symbols, budget);
    while lexer.next_token().is_some() {}
    lexer.finish();
    lexer.errors.is_empty().then_some(())?;
    let (tokens, hidden_closers) = (lexer.tokens, lexer.hidden_closers);
    let (mut parser, mut work) = (Parser::new(text, file, &tokens, symbols), Work::default());
    (parser.tree.hidden_closers, parser.budget) = (hidden_closers, budget + 1);
    while parser.peek() != Kind::End {
        let (start, first_term) = (parser.at, parser.tree.terms.len());
        let command = parser.command().ok()?;
        parser.translate_matches(first_term, &mut work).ok()?;
        let span = parser.span_from(start);
        parser.tree.commands.push((command, span));
    }
    Some(parser.tree)
}

/// After an error, it stays at the token that it could not take.
pub struct Parser<'a> {
    pub text: &'a str,
    pub file: FileId,
    /// The last one is [`Kind::End`], which is never consumed.
    pub tokens: &'a [Token],
    pub symbols: &'a mut Symbols,
    pub at: usize,
    /// The most tokens that the file may count for.
    pub budget: usize,
    depth: u32,
    /// Where the command starts, and how many of its `in`s are still left for a `decreasing`.
    command: (usize, Option<usize>),
    closers: OnceCell<Vec<u32>>,
    pub tree: Tree,
    /// For messages: where the last application ended.
    pub term_end: usize,
    /// For messages: where the last default branch ended, and its pattern.
    pub last_default: Option<(usize, Span)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, file: FileId, tokens: &'a [Token], symbols: &'a mut Symbols) -> Self {
        sugar::SUGAR
            .split(' ')
            .for_each(|name| _ = symbols.intern(name));
        Self {
            text,
            file,
            tokens,
            symbols,
            at: 0,
            budget: limits::TOKENS,
            depth: 0,
            command: (0, None),
            closers: OnceCell::new(),
            tree: Tree {
                tokens: tokens.len(),
                ..Tree::default()
            },
            term_end: 0,
            last_default: None,
        }
    }

    /// Completes the command that was just read, whose terms start at `first_term`.
    pub fn translate_matches(&mut self, first_term: usize, work: &mut Work) -> Parsed<()> {
        let first_added = self.tree.terms.len();
        matching::translate(&mut self.tree, first_term, self.symbols, work)
            .map(|()| self.write_equal_out(first_added))
    }

    pub fn kind_at(&self, at: usize) -> Kind {
        self.tokens.get(at).map_or(Kind::End, |token| token.kind)
    }

    pub fn peek(&self) -> Kind {
        self.kind_at(self.at)
    }

    pub fn ahead(&self, distance: usize) -> Kind {
        self.kind_at(self.at + distance)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    pub fn token_span(&self, at: usize) -> Span {
        let Token { start, end, .. } = self.tokens[at];
        let file = self.file;
        Span { file, start, end }
    }

    pub fn token_text(&self, at: usize) -> &'a str {
        let Token { start, end, .. } = self.tokens[at];
        &self.text[start as usize..end as usize]
    }

    /// From the token at `start` to the last one consumed.
    pub fn span_from(&self, start: usize) -> Span {
        let mut span = self.token_span(start);
        span.end = span.start.max(self.tokens[self.at.saturating_sub(1)].end);
        span
    }

    fn add_term(&mut self, term: RawTerm, span: Span) -> RawTermId {
        self.tree.add_term(term, span)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= limits::NESTING {
            return Err(Limit::Nesting.at(self.token_span(self.at)));
        }
        self.depth += 1;
        let result = with_stack(|| parse(self));
        self.depth -= 1;
        result
    }

    /// The error for finding the next token in place of another.
    fn expected<T>(&self, wanted: Wanted) -> Parsed<T> {
        Err(Fault::Expected(wanted).at(self.token_span(self.at)))
    }

    fn require(&mut self, kind: Kind, wanted: Wanted) -> Parsed<()> {
        match self.eat(kind) {
            true => Ok(()),
            false => self.expected(wanted),
        }
    }

    fn expect(&mut self, kind: Kind, what: &'static str) -> Parsed<()> {
        self.require(kind, Wanted::Phrase(what))
    }

    /// Reads the token that goes with the one at `opener`.
    fn close(&mut self, kind: Kind, what: &'static str, opener: usize) -> Parsed<()> {
        self.require(kind, Wanted::Closer(kind, what, opener))
    }

    /// Consumes the next token.
    fn take(&mut self) -> Span {
        self.at += 1;
        self.token_span(self.at - 1)
    }

    /// Consumes the next token, which is `name`.
    fn take_name(&mut self, name: Symbol) -> Name {
        name.at(self.take())
    }

    pub fn lower(&mut self, what: &'static str) -> Parsed<Name> {
        match self.peek() {
            Kind::Lower(name) => Ok(self.take_name(name)),
            _ => self.expected(Wanted::Lower(what)),
        }
    }

    pub fn upper(&mut self, what: &'static str) -> Parsed<Name> {
        match self.peek() {
            Kind::Upper(name) => Ok(self.take_name(name)),
            _ => self.expected(Wanted::Upper(what)),
        }
    }

    fn string(&mut self, what: &'static str) -> Parsed<Name> {
        match self.peek() {
            Kind::String(text) => Ok(self.take_name(text)),
            _ => self.expected(Wanted::Phrase(what)),
        }
    }

    /// Digits. Too many of them read as the largest number, which is past every limit.
    fn number(&mut self) -> Parsed<u32> {
        let digits = self.token_text(self.at);
        if !numeral::is_numeral(digits) {
            return self.expected(Wanted::Phrase("a number"));
        }
        self.at += 1;
        Ok(digits.parse().unwrap_or(u32::MAX))
    }

    /// Refuses a repeated label, and drops the labels' places.
    fn distinct<T>(&self, what: &'static str, items: Vec<(Name, T)>) -> Parsed<Box<[(Symbol, T)]>> {
        if items.len() > 1 {
            let mut labels: Vec<Name> = items.iter().map(|&(label, _)| label).collect();
            labels.sort_unstable_by_key(|label| (label.name.0, label.span.start));
            if let Some(pair) = labels.windows(2).find(|pair| pair[0].name == pair[1].name) {
                return Err(Fault::Twice(what, pair[0].name, pair[0].span).at(pair[1].span));
            }
        }
        Ok(items.into_iter().map(|it| (it.0.name, it.1)).collect())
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
}
