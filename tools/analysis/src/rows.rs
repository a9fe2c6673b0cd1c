//! The fix that adds the missing rows of a `case`, each with `abort` for its body.

use subcert_language::Span;
use subcert_language::token::{Kind, Token};
use subcert_prover::{Reviser, Verdict};
use subcert_syntax::Remedy;
use subcert_syntax::draft::Draft;

use crate::comments::is_blank;
use crate::places::own_span;
use crate::{Analysis, Cancelled, Fix, Input, Reading};

/// No more rows are sought once there are this many.
const MOST_ROWS: usize = 64;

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
        let (mut fix, mut reviser) = (fix.clone(), Reviser::default());
        while let Some(rows) = fix.rows.as_ref().filter(|it| self.may_lack_more(it)) {
            let command = self.command_at(rows.case.start).unwrap_or(rows.case);
            let text = &self.text()[..command.end.max(rows.offset) as usize];
            let (before, after) = text.split_at(rows.offset as usize);
            let (text, mut edited) = ([before, &fix.text, after].concat(), input.clone());
            edited.text = &text;
            let revision = reviser.prove(&Reading::new(&edited).program, input.cancel);
            let verdicts = revision.ok_or(Cancelled)?.verdicts;
            let more = missing(&verdicts, rows.case)
                .filter(|more| more.iter().any(|it| !rows.patterns.contains(it)))
                .and_then(|more| self.rows(rows.case, [&rows.patterns[..], more].concat()));
            let Some(longer) = more else { break };
            fix = longer;
        }
        Ok(fix)
    }

    fn may_lack_more(&self, MissingRows { case, patterns, .. }: &MissingRows) -> bool {
        let [start, end] = [case.start, case.end].map(|at| own_span(at, at));
        patterns.len() < MOST_ROWS && self.program.matches().range(start..end).next().is_some()
    }

    /// The rows go last, unless the last row ends in an inner `case`, which would take them.
    pub(crate) fn rows(&self, case: Span, patterns: Vec<String>) -> Option<Fix> {
        let tokens = &self.outline.tokens;
        let inside = &tokens[tokens.partition_point(|it| it.start < case.start)..];
        let own = outside_brackets(inside.iter().take_while(|it| it.end <= case.end));
        let is_own = case.file == Draft::ROOT && own.first()?.kind == Kind::Case;
        let mut ofs = own.iter().filter(|it| it.kind == Kind::Of && is_own);
        let of = ofs.next()?;
        let first = inside.iter().find(|it| it.start >= of.end)?;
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
            (Some(_), Kind::Bar) => (of.end, rows.collect()),
            (Some(_), _) => (of.end, rows.collect::<String>() + " |"),
        };
        let title = match &patterns[..] {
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
