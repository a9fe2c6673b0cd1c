//! The commands of a text that is being edited. One that is ill formed leaves the names that it
//! was to define, so that their uses are not reported too.

use super::Parser;
use super::repair::Repairer;
use crate::draft::Namespace;
use crate::matching::Work;
use crate::symbols::Symbols;
use crate::token::{Kind, Token};
use crate::tree::{Command, Declaration, RawTypeId, Tree};
use crate::{Diagnostic, FileId, Span, limits};

/// `errors` are those of the lexer, and get those of the commands in which it found none.
pub(crate) fn parse_draft(
    text: &str,
    file: FileId,
    tokens: &[Token],
    symbols: &mut Symbols,
    errors: &mut Vec<Diagnostic>,
) -> Tree {
    let flaws: Vec<u32> = errors
        .iter()
        .map(|error| error.labels[0].span.start)
        .collect();
    let starts_line = |at: u32| text[..at as usize].ends_with('\n');
    let mut parser = Parser::new(text, file, tokens, symbols);
    let (mut work, mut previous) = (Work::default(), None);
    let mut repairer = Repairer::default();
    while parser.peek() != Kind::End && errors.len() < limits::DRAFT_ERRORS {
        let mut start = parser.at;
        let command = parser.translated_command(&mut work);
        if command.is_err() {
            // What is no command at all, in the middle of a line, has cut the last one short.
            if let Some(previous) = previous
                && parser.at == start
                && !starts_line(tokens[start].start)
            {
                parser.tree.commands.pop();
                parser.at += 1;
                start = previous;
            }
            parser.at = parser.at.max(start + 1);
            parser.skip_to_command();
        }
        let span = parser.span_from(start);
        let next = match parser.peek() {
            Kind::End => u32::MAX,
            _ => tokens[parser.at].start,
        };
        let is_within = |&flaw: &u32| {
            (span.start..next).contains(&flaw) && (flaw < span.end || !starts_line(flaw))
        };
        let is_flawed = flaws.iter().any(is_within);
        previous = command.is_ok().then_some(start);
        let command = match command {
            Ok(command) if !is_flawed => command,
            faulty => {
                errors.extend(faulty.err().filter(|_| !is_flawed).map(|error| *error));
                parser.remains(start, span, &mut repairer)
            }
        };
        parser.tree.commands.push((command, span));
    }
    parser.tree
}

impl Parser<'_> {
    /// What can be told of the command from the token `start` to here.
    fn remains(&mut self, start: usize, span: Span, repairer: &mut Repairer) -> Command {
        let end = self.at;
        let names = match self.kind_at(start) {
            Kind::Val => self.declarations(start, end, Namespace::Value),
            Kind::Type => self.declarations(start, end, Namespace::Type),
            _ => Vec::new(),
        };
        self.at = end;
        let text = &self.text[span.start as usize..];
        Command::Broken {
            names,
            reads_file: text.starts_with("import") || self.kind_at(start) == Kind::Include,
            repaired: repairer.claim(self, start),
        }
    }

    fn declarations(&mut self, start: usize, end: usize, namespace: Namespace) -> Vec<Declaration> {
        self.at = start + 1;
        let is_recursive = matches!(self.token_text(self.at), "rec" | "corec");
        self.at += usize::from(is_recursive);
        if self.unrollings().is_err() {
            return Vec::new();
        }
        let (mut places, mut open_lets) = (vec![self.at], 0);
        for at in self.at..end {
            match self.kind_at(at) {
                Kind::Let => open_lets += 1,
                Kind::In if open_lets > 0 => open_lets -= 1,
                _ if is_recursive && self.token_text(at) == "and" => {
                    let starts_line = self.text[..self.tokens[at].start as usize].ends_with('\n');
                    let is_member = namespace == Namespace::Type || self.member_sign(at).is_some();
                    places.extend((is_member && (open_lets == 0 || starts_line)).then_some(at + 1));
                }
                _ => {}
            }
        }
        let declaration = |at| {
            self.at = at;
            self.tex_name();
            let name = match namespace {
                Namespace::Value => self.lower("a name").ok()?,
                Namespace::Type => self.upper("a name").ok()?,
            };
            let ty = self.signature();
            Some(Declaration {
                name,
                namespace,
                ty,
            })
        };
        places.into_iter().filter_map(declaration).collect()
    }

    /// The `A` of `: A =`, unless it holds a term, whose matches would not be translated.
    fn signature(&mut self) -> Option<RawTypeId> {
        let terms = self.tree.terms.len();
        let ty = self.annotation().ok()??;
        (self.peek() == Kind::Equals && self.tree.terms.len() == terms).then_some(ty)
    }
}
