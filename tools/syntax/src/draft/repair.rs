//! Guesses what a half-typed `val` or `eval` is to become, by supplying the tokens that it lacks.
//! The guess only serves to tell the types of its variables.

use std::mem;

use subcert_language::parser::Parser;
use subcert_language::token::{Kind, Token};
use subcert_language::tree::{Command, RawClaim};

use super::rows::Reader;
use super::{Draft, GAP};
use crate::limits;

/// What may be missing, beside a name or a type. Of two that do as well, the first is taken.
const PUNCTUATION: [Kind; 9] = [
    Kind::CloseParen,
    Kind::CloseBrace,
    Kind::CloseBracket,
    Kind::In,
    Kind::Of,
    Kind::Then,
    Kind::Else,
    Kind::Arrow,
    Kind::Equals,
];

/// How the parser fared with some tokens. Less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Trial {
    unread: usize,
    has_failed: bool,
}

/// Keeps count of the work on one text.
#[derive(Default)]
pub(super) struct Repairer {
    tokens_read: usize,
    pub reader: Reader,
}

impl Repairer {
    /// The claim that the tokens from `start` to the parser's place would make.
    pub fn claim(&mut self, parser: &mut Parser, start: usize) -> Option<RawClaim> {
        let mut tokens = parser.tokens[start..parser.at].to_vec();
        let is_claim = |token: &Token| matches!(token.kind, Kind::Val | Kind::Eval);
        if parser.file != Draft::ROOT || !tokens.iter().take(2).any(is_claim) {
            return None;
        }
        tokens.push(after(*tokens.last()?, Kind::End));
        let tokens = self.complete(parser, tokens)?;
        let mut again = Parser::new(parser.text, parser.file, &tokens, parser.symbols);
        again.tree = mem::take(&mut parser.tree);
        let command = self.reader.command(&mut again);
        parser.tree = again.tree;
        match command {
            Ok(Command::Claim(_, claim)) => Some(claim),
            _ => None,
        }
    }

    /// Wherever the parser stops, adds the token that takes it furthest.
    fn complete(&mut self, parser: &mut Parser, mut tokens: Vec<Token>) -> Option<Vec<Token>> {
        let blanks = [Kind::Lower(parser.symbols.intern(GAP)), Kind::Question];
        let mut trial = self.try_out(parser, &tokens)?;
        for _ in 0..limits::REPAIRS {
            if !trial.has_failed {
                break;
            }
            let at = tokens.len() - trial.unread;
            let previous = *tokens[..at].last()?;
            let with = |kind| [&tokens[..at], &[after(previous, kind)], &tokens[at..]].concat();
            let mut trials = Vec::new();
            for kind in PUNCTUATION.into_iter().chain(blanks) {
                trials.push((self.try_out(parser, &with(kind))?, kind));
            }
            let is_read = |(next, _): &(Trial, Kind)| next.unread <= trial.unread;
            let (best, kind) = trials.into_iter().filter(is_read).min_by_key(|it| it.0)?;
            (trial, tokens) = (best, with(kind));
        }
        (!trial.has_failed).then_some(tokens)
    }

    /// None once the work allowed is spent.
    fn try_out(&mut self, parser: &mut Parser, tokens: &[Token]) -> Option<Trial> {
        self.tokens_read += tokens.len();
        if self.tokens_read > limits::REPAIR_WORK {
            return None;
        }
        let mut trial = Parser::new(parser.text, parser.file, tokens, parser.symbols);
        trial.tree.aliases = mem::take(&mut parser.tree.aliases);
        let has_failed = trial.command().is_err();
        parser.tree.aliases = trial.tree.aliases;
        Some(Trial {
            unread: tokens.len() - trial.at,
            has_failed,
        })
    }
}

/// A token that takes no room, at the end of another.
fn after(Token { end, .. }: Token, kind: Kind) -> Token {
    Token {
        kind,
        start: end,
        end,
    }
}
