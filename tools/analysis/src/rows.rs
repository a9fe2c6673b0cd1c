//! The fix that adds the missing rows of a `case`, each with `abort` for its body.

use std::ops::Range;

use subcert_language::Span;
use subcert_language::token::{Kind, Token};
use subcert_prover::Verdict;
use subcert_syntax::Remedy;
use subcert_syntax::draft::Draft;

use crate::comments::is_blank;
use crate::places::own_span;
use crate::{Analysis, Cancelled, Fix, Input, Reading};

/// One default row stands for more missing rows than this.
const MOST_ROWS: usize = 64;
const DEFAULT: &str = "_";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MissingRows {
    case: Span,
    patterns: Vec<String>,
    /// Where they go.
    offset: u32,
}

impl Analysis {
    /// A diagnostic names the rows that one test lacks, and nested patterns make several tests. So
    /// this adds the rows of a fix and searches again, until none is missing. It gives any other
    /// fix as it is. `input` is the one that was analysed.
    pub fn completed(&self, fix: &Fix, input: &Input) -> Result<Fix, Cancelled> {
        let mut fix = fix.clone();
        while let Some(rows) = fix.rows.as_ref().filter(|it| self.may_lack_more(it)) {
            let (text, mut edited) = (self.trial(rows, &fix.text), input.clone());
            edited.text = &text;
            let program = &Reading::new(&edited).program;
            let revision = self.trials.borrow_mut().prove(program, input.cancel);
            let verdicts = revision.ok_or(Cancelled)?.verdicts;
            let longer = missing(&verdicts, rows.case)
                .filter(|more| more.iter().any(|it| !rows.patterns.contains(it)))
                .map(|more| [&rows.patterns[..], more].concat())
                .map(|all| match all.len() > MOST_ROWS || has_default(&all) {
                    true => vec![DEFAULT.to_owned()],
                    false => all,
                })
                .and_then(|all| self.rows(rows.case, all));
            let Some(longer) = longer else { break };
            fix = longer;
        }
        Ok(fix)
    }

    fn may_lack_more(&self, MissingRows { case, patterns, .. }: &MissingRows) -> bool {
        let [start, end] = [case.start, case.end].map(|at| own_span(at, at));
        !has_default(patterns) && self.program.matches().range(start..end).next().is_some()
    }

    /// The text up to the end of the command, with the `added` rows. The others get `abort` for
    /// their bodies too, since an error in one would hide what is missing.
    fn trial(&self, rows: &MissingRows, added: &str) -> String {
        let bodies = bodies(&self.own_tokens(rows.case), rows.case.end).into_iter();
        let mut edits = Vec::from_iter(bodies.map(|body| (body, " abort ")));
        edits.push((rows.offset..rows.offset, added));
        edits.sort_by_key(|(place, _)| place.start);
        let command = self.command_at(rows.case.start).unwrap_or(rows.case);
        let mut text = self.text()[..command.end.max(rows.offset) as usize].to_owned();
        for (place, new) in edits.into_iter().rev() {
            text.replace_range(place.start as usize..place.end as usize, new);
        }
        text
    }

    fn own_tokens(&self, case: Span) -> Vec<Token> {
        let inside = self.tokens_from(case.start).iter();
        outside_brackets(inside.take_while(|it| it.end <= case.end))
    }

    /// The rows go last, unless the last row ends in an inner `case`, which would take them. A
    /// default row has no other place.
    pub(crate) fn rows(&self, case: Span, patterns: Vec<String>) -> Option<Fix> {
        let own = self.own_tokens(case);
        let is_own = case.file == Draft::ROOT && own.first()?.kind == Kind::Case;
        let mut ofs = own.iter().filter(|it| it.kind == Kind::Of && is_own);
        let of = ofs.next()?;
        let first = self.tokens_from(of.end).first()?;
        let line = &self.text()[..first.start as usize];
        let indent = &line[line.rfind('\n').map_or(0, |at| at + 1)..];
        let (gap, end) = match indent.trim().is_empty() && first.end <= case.end {
            true => (
                format!("{}{indent}", self.ruler.line_ending),
                self.past_comment(case.end),
            ),
            false => (" ".to_owned(), case.end),
        };
        let rows = patterns.iter().map(|it| format!("{gap}| {it} → abort"));
        let (offset, text) = match (ofs.next(), first.kind) {
            (None, _) => (end, rows.collect()),
            (Some(_), _) if has_default(&patterns) => return None,
            (Some(_), Kind::Bar) => (of.end, rows.collect()),
            (Some(_), _) => (of.end, rows.collect::<String>() + " |"),
        };
        let title = match &patterns[..] {
            [only] if only == DEFAULT => "Add a default row".to_owned(),
            [only] => format!("Add the missing row for `{only}`"),
            _ => format!("Add the {} missing rows", patterns.len()),
        };
        let mut fix = Fix::new(title, self.range(own_span(offset, offset)), text);
        fix.rows = Some(MissingRows {
            case,
            patterns,
            offset,
        });
        Some(fix)
    }

    /// The end of the line, if only comments stand between an offset and there.
    fn past_comment(&self, offset: u32) -> u32 {
        let rest = self.text()[offset as usize..].lines().next();
        offset + rest.filter(|it| is_blank(it)).map_or(0, str::len) as u32
    }
}

fn has_default(patterns: &[String]) -> bool {
    patterns.last().is_some_and(|it| it == DEFAULT)
}

/// The places of the bodies of a `case`'s rows, up to the first that has an inner `case`.
fn bodies(own: &[Token], end: u32) -> Vec<Range<u32>> {
    let (mut found, mut start) = (Vec::new(), None);
    for token in own.iter().skip_while(|it| it.kind != Kind::Of) {
        match token.kind {
            Kind::Arrow => start = start.or(Some(token.end)),
            Kind::Bar => found.extend(start.take().map(|start| start..token.start)),
            Kind::Case => return found,
            _ => {}
        }
    }
    found.extend(start.map(|start| start..end));
    found
}

fn outside_brackets<'t>(tokens: impl Iterator<Item = &'t Token>) -> Vec<Token> {
    let (mut depth, mut outside) = (0, Vec::new());
    for token in tokens {
        match token.kind {
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace => depth += 1,
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace => depth -= 1,
            _ if depth == 0 => outside.push(*token),
            _ => {}
        }
    }
    outside
}

/// The patterns that a failure asks to add to the `case` that starts where this one does.
fn missing(verdicts: &[Option<Verdict>], case: Span) -> Option<&[String]> {
    let reasons = verdicts.iter().filter_map(|verdict| match verdict {
        Some(Verdict::Failed(reason)) => Some(reason),
        _ => None,
    });
    let mut remedies = reasons.flat_map(|reason| &reason.remedies);
    remedies.find_map(|remedy| match remedy {
        Remedy::AddRows(it, patterns) if (it.file, it.start) == (case.file, case.start) => {
            Some(&patterns[..])
        }
        _ => None,
    })
}
