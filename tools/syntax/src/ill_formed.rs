//! Reads a text again, to find and word all of its lexical or syntactic errors.

use subcert_language::Symbols;
use subcert_language::error::{Error, Fault, Limit};
use subcert_language::lexer::Lexer;
use subcert_language::matching::Work;
use subcert_language::parser::Parser;
use subcert_language::token::Kind;
use subcert_language::tree::Tree;

use crate::warnings::misleading;
use crate::{Diagnostic, FileId, limits, wording};

/// Why a text was not read.
pub(crate) struct SyntaxErrors {
    pub diagnostics: Vec<Diagnostic>,
    /// The only fault is that the text stops too early.
    pub incomplete: bool,
}

/// Parses every command, going on from the next one after an error. The tree lacks its commands.
pub(crate) fn parse(
    text: &str,
    file: FileId,
    budget: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Tree, SyntaxErrors> {
    let mut symbols = Symbols::default();
    let mut lexer = Lexer::new(text, file, &mut symbols, budget);
    lexer.most_errors = limits::ERRORS;
    while lexer.next_token().is_some() {}
    lexer.finish();
    misleading::warn(text, file, &lexer.hidden_closers, warnings);
    let (tokens, errors) = (lexer.tokens, lexer.errors);
    if !errors.is_empty() {
        return Err(SyntaxErrors {
            incomplete: matches!(
                errors[..],
                [Error {
                    fault: Fault::Unclosed(_),
                    ..
                }]
            ),
            diagnostics: Vec::from_iter(errors.iter().map(|error| wording::plain(error, &symbols))),
        });
    }
    let mut parser = Parser::new(text, file, &tokens, &mut symbols);
    let mut translator = Translator::default();
    parser.budget = budget + 1;
    let (mut diagnostics, mut incomplete) = (Vec::new(), false);
    while parser.peek() != Kind::End && diagnostics.len() < limits::ERRORS {
        let start = parser.at;
        if let Err(error) = parser
            .command()
            .and_then(|_| translator.translate(&mut parser, 0))
        {
            incomplete =
                diagnostics.is_empty() && error.span == parser.token_span(tokens.len() - 1);
            diagnostics.push(wording::of_parser(&error, &parser));
            parser.at = parser.at.max(start + 1);
            skip_to_command(&mut parser);
        }
        // Only errors are wanted, so the terms need not add up in memory.
        parser.tree.terms.clear();
    }
    match diagnostics.is_empty() {
        true => Ok(parser.tree),
        false => Err(SyntaxErrors {
            diagnostics,
            incomplete,
        }),
    }
}

/// Translates the matches of one text, and goes on after an error.
#[derive(Default)]
pub(crate) struct Translator {
    work: Work,
    was_refunded: bool,
}

impl Translator {
    /// The match that passes the limit on work gets the steps back, since the others may not be at
    /// fault. More refunds would let their translations add up in memory.
    pub fn translate(&mut self, parser: &mut Parser, first_term: usize) -> Result<(), Box<Error>> {
        let outcome = parser.translate_matches(first_term, &mut self.work);
        if let Err(error) = &outcome
            && matches!(error.fault, Fault::Limit(Limit::MatchingWork))
            && !std::mem::replace(&mut self.was_refunded, true)
        {
            self.work = Work::default();
        }
        outcome
    }
}

/// After an error, only a keyword that starts a line is trusted to start a command: any other
/// may be a keyword used as a name.
pub(crate) fn skip_to_command(parser: &mut Parser) {
    while parser.peek() != Kind::End {
        let flagged = matches!(parser.peek(), Kind::Bang | Kind::Question);
        let gap =
            parser.tokens[parser.at - 1].end as usize..parser.tokens[parser.at].start as usize;
        if parser.ahead(usize::from(flagged)).starts_command() && parser.text[gap].ends_with('\n') {
            return;
        }
        parser.at += 1;
    }
}
