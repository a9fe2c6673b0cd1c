//! The commands of a text that is being edited. One that is ill formed leaves the names that it
//! was to define, so that their uses are not reported too.

use rustc_hash::FxHashMap;
use subcert_language::Symbols;
use subcert_language::parser::Parser;
use subcert_language::token::{Kind, Token};
use subcert_language::tree::{Command, Namespace, RawClaim, RawDirective, RawTypeId, Tree};

use super::repair::Repairer;
use super::rows::{Reader, RowVariable};
use crate::declarations::Declaration;
use crate::ill_formed::skip_to_command;
use crate::{Diagnostic, FileId, Span, limits, wording};

/// What can be told of an ill-formed command. In the tree, an empty `latex` block holds its place.
pub(super) struct Broken {
    pub names: Vec<Declaration>,
    /// It was to be an `include` or an `import`.
    pub reads_file: bool,
    /// What it would be with a few more tokens.
    pub repaired: Option<RawClaim>,
}

/// `errors` are those of the lexer, and get those of the commands in which it found none.
pub(super) fn read(
    text: &str,
    file: FileId,
    tokens: &[Token],
    symbols: &mut Symbols,
    errors: &mut Vec<Diagnostic>,
    broken: &mut FxHashMap<Span, Broken>,
) -> (Tree, Vec<RowVariable>) {
    let flaws: Vec<u32> = errors
        .iter()
        .map(|error| error.labels[0].span.start)
        .collect();
    let starts_line = |at: u32| text[..at as usize].ends_with('\n');
    let mut parser = Parser::new(text, file, tokens, symbols);
    let (mut reader, mut previous) = (Reader::default(), None);
    let mut repairer = Repairer::default();
    while parser.peek() != Kind::End && errors.len() < limits::DRAFT_ERRORS {
        let mut start = parser.at;
        let command = reader.command(&mut parser);
        let command = command.map_err(|error| wording::of_parser(&error, &parser));
        if command.is_err() {
            // What is no command at all, in the middle of a line, has cut the last one short.
            if let Some(previous) = previous
                && parser.at == start
                && !starts_line(tokens[start].start)
            {
                parser
                    .tree
                    .commands
                    .pop()
                    .and_then(|(_, span)| broken.remove(&span));
                parser.at += 1;
                start = previous;
            }
            parser.at = parser.at.max(start + 1);
            skip_to_command(&mut parser);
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
                errors.extend(faulty.err().filter(|_| !is_flawed));
                broken.insert(span, remains(&mut parser, start, span, &mut repairer));
                Command::Directive(RawDirective::Latex(Vec::new()))
            }
        };
        parser.tree.commands.push((command, span));
    }
    reader.variables.append(&mut repairer.reader.variables);
    (parser.tree, reader.variables)
}

/// For the command from the token `start` to the parser's place.
fn remains(parser: &mut Parser, start: usize, span: Span, repairer: &mut Repairer) -> Broken {
    let end = parser.at;
    let names = match parser.kind_at(start) {
        Kind::Val => declarations(parser, start, end, Namespace::Value),
        Kind::Type => declarations(parser, start, end, Namespace::Type),
        _ => Vec::new(),
    };
    parser.at = end;
    let text = &parser.text[span.start as usize..];
    Broken {
        names,
        reads_file: text.starts_with("import") || parser.kind_at(start) == Kind::Include,
        repaired: repairer.claim(parser, start),
    }
}

fn declarations(
    parser: &mut Parser,
    start: usize,
    end: usize,
    namespace: Namespace,
) -> Vec<Declaration> {
    parser.at = start + 1;
    let is_recursive = matches!(parser.token_text(parser.at), "rec" | "corec");
    parser.at += usize::from(is_recursive);
    if parser.unrollings().is_err() {
        return Vec::new();
    }
    let (mut places, mut open_lets) = (vec![parser.at], 0);
    for at in parser.at..end {
        match parser.kind_at(at) {
            Kind::Let => open_lets += 1,
            Kind::In if open_lets > 0 => open_lets -= 1,
            _ if is_recursive && parser.token_text(at) == "and" => {
                let starts_line = parser.text[..parser.tokens[at].start as usize].ends_with('\n');
                let is_member = namespace == Namespace::Type || parser.member_sign(at).is_some();
                places.extend((is_member && (open_lets == 0 || starts_line)).then_some(at + 1));
            }
            _ => {}
        }
    }
    let declaration = |at| {
        parser.at = at;
        parser.tex_name();
        let name = match namespace {
            Namespace::Value => parser.lower("a name").ok()?,
            Namespace::Type => parser.upper("a name").ok()?,
        };
        let ty = signature(parser);
        Some(Declaration {
            name,
            namespace,
            ty,
        })
    };
    places.into_iter().filter_map(declaration).collect()
}

/// The `A` of `: A =`, unless it holds a term, whose matches would not be translated.
fn signature(parser: &mut Parser) -> Option<RawTypeId> {
    let terms = parser.tree.terms.len();
    let ty = parser.annotation().ok()??;
    (parser.peek() == Kind::Equals && parser.tree.terms.len() == terms).then_some(ty)
}
