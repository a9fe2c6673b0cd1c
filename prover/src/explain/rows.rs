//! A `case` that does not fit its scrutinee: rows that are missing, or that an inner `case` took.

use subcert_certificate::Field;
use subcert_language::{Span, Term};
use subcert_syntax::{Constructor, Diagnostic, Queries, Remedy};

use super::{Explainer, MOST_LABELS, Scene, enumeration, quoted, shortened};
use crate::derivation::Origin;
use crate::graph::{FieldsId, Node};

/// The rows that are named when too many are missing to name them all, as with characters.
const SAMPLES: usize = 3;

impl<'a> Explainer<'_, 'a> {
    /// Says which values a `case` has no row for.
    pub(super) fn unmatched(
        &self,
        diagnostic: Diagnostic,
        origin: Origin,
        offered: FieldsId,
        handled: FieldsId,
    ) -> Diagnostic {
        let missing = self.lacking(offered, handled);
        let constructors = missing.iter().map(|&field| self.constructor(field));
        let is_countless = missing.len() > MOST_LABELS;
        let shown = if is_countless { SAMPLES } else { MOST_LABELS };
        let constructors: Vec<Constructor> = constructors.take(shown).collect();
        let known = |span| self.left_to_default(span);
        let example = |&it| {
            self.program()
                .unmatched(self.claim, origin.span, it, &known)
        };
        let (note, help, patterns) = match constructors.iter().map(example).collect() {
            Some::<Vec<String>>(examples) => (
                format!(
                    "no row matches {}",
                    enumeration(examples.clone(), missing.len(), "or")
                ),
                "add a row for each, or a default one: `| _ → …`",
                examples.iter().map(|it| plain_pattern(it)).collect(),
            ),
            None => {
                let names = constructors.iter().map(|it| quoted(it.name)).collect();
                (
                    format!(
                        "the `case` has no branch for {}",
                        enumeration(names, missing.len(), "or")
                    ),
                    "add a branch for each, or a default one: `| _ → …`",
                    (constructors.iter().map(flat_pattern)).collect::<Option<Vec<_>>>(),
                )
            }
        };
        let diagnostic = self.with_misspelling(diagnostic.note(note), offered, handled);
        let Some(case) = self.case_around(origin.span) else {
            return diagnostic;
        };
        if let Some((inner, row)) = self.row_taken_from(case, &constructors) {
            return self.with_parentheses(diagnostic, inner, row);
        }
        if is_countless || self.is_comparison(origin.span, offered, handled) {
            let remedy = Remedy::AddRows(case, vec!["_".to_owned()]);
            return diagnostic
                .help("add a default row: `| _ → …`")
                .remedy(remedy);
        }
        let help = if missing.len() == 1 {
            help.replace("each", "it")
        } else {
            help.to_owned()
        };
        // A default row stands for those that are too many, or too long, to write down.
        let patterns = patterns.filter(|it: &Vec<String>| it.len() == missing.len());
        let patterns = patterns.unwrap_or_else(|| vec!["_".to_owned()]);
        diagnostic
            .help(help)
            .remedy(Remedy::AddRows(case, patterns))
    }

    /// Whether a `case` is the last `if` of a pattern such as `'€'`, and lacks its `else`.
    pub(super) fn is_comparison(&self, tested: Span, offered: FieldsId, handled: FieldsId) -> bool {
        matches!(self.lacking(offered, handled)[..], [only]
            if self.program().lacks_else(tested, self.constructor(only).name))
    }

    /// The variable, if the term at a place is the scrutinee of a `case` that has no other row.
    pub(super) fn lone_variable(&self, scrutinee: Span) -> Option<Span> {
        let program = self.program();
        let term = self.outline.term_at(scrutinee)?;
        let Term::Case {
            scrutinee,
            branches,
            default: Some(default),
        } = program.term(self.outline.parent(term)?)
        else {
            return None;
        };
        match program.term(*default) {
            Term::Lambda { binding, .. } if branches.is_empty() && *scrutinee == term => {
                Some(binding.span)
            }
            _ => None,
        }
    }

    fn constructor(&self, (label, payload): Field) -> Constructor<'a> {
        let Scene {
            graph,
            draft,
            environment,
            ..
        } = &self.sketcher.scene;
        let is_unit = matches!(graph[draft.solutions.head(graph, payload)],
            Node::Product { fields, .. } if graph.fields(fields).is_empty());
        Constructor {
            name: environment.labels.text(label),
            has_payload: !is_unit,
        }
    }

    /// The constructors that reach the default branch of the test at a place.
    fn left_to_default(&self, span: Span) -> Vec<Constructor<'a>> {
        let Scene { graph, draft, .. } = &self.sketcher.scene;
        let rest = draft
            .provenance
            .variables_at(span)
            .find_map(|witness| match graph[witness] {
                Node::TermWitness { domain, .. } => {
                    match graph[draft.solutions.head(graph, domain)] {
                        Node::Sum(rest) => Some(graph.fields(rest)),
                        _ => None,
                    }
                }
                _ => None,
            });
        rest.unwrap_or_default()
            .iter()
            .map(|&field| self.constructor(field))
            .collect()
    }

    /// The places of the claim's `case`s and `if`s as they are written.
    fn written_cases(&self) -> impl Iterator<Item = Span> {
        let program = self.program();
        let cases =
            (self.outline.terms()).filter(|&it| matches!(program.term(it), Term::Case { .. }));
        cases.map(|case| program.span(case))
    }

    fn is_case(&self, place: Span) -> bool {
        self.program().sources().snippet(place).starts_with("case")
    }

    /// The `case` that tests the value at a place, unless an `if` or a parameter does.
    fn case_around(&self, tested: Span) -> Option<Span> {
        let around = (self.written_cases())
            .filter(|case| case.start < tested.start && tested.end <= case.end);
        around
            .max_by_key(|case| case.start)
            .filter(|&it| self.is_case(it))
    }

    /// An inner `case` that runs to the end of `outer`, and the bar of a row that it seems to have
    /// taken: one that is aligned with the outer rows, or else a last one that `outer` lacks.
    fn row_taken_from(&self, outer: Span, missing: &[Constructor]) -> Option<(Span, Span)> {
        let sources = self.program().sources();
        let inner = (self.written_cases())
            .filter(|&it| outer.start < it.start && it.end == outer.end && self.is_case(it))
            .min_by_key(|it| it.start)?;
        let text = sources.file(outer.file).text();
        let (own, taken): (Vec<Span>, Vec<Span>) =
            bars(text, outer).partition(|bar| bar.start < inner.start);
        let before = |bar: &Span| text[..bar.start as usize].trim_end_matches([' ', '\t']);
        let margin = |bar: &Span| {
            before(bar)
                .ends_with('\n')
                .then(|| sources.position(*bar).column)
        };
        let outer_margin = own.last().map(|&bar| sources.position(bar).column);
        // A bar right after `of` starts the first row.
        let rows: Vec<Span> = (taken.iter().copied())
            .filter(|bar| !before(bar).trim_end().ends_with("of"))
            .collect();
        let is_set_apart = taken
            .first()
            .is_some_and(|it| margin(it) != outer_margin || rows.first() == Some(it));
        let aligned = rows
            .iter()
            .find(|bar| is_set_apart && margin(bar).is_some() && margin(bar) == outer_margin);
        let last = rows.last().filter(|bar| {
            let is_indented = margin(bar)
                .zip(outer_margin)
                .is_some_and(|(own, outer)| own > outer);
            !is_indented && would_cover(&text[bar.end as usize..outer.end as usize], missing)
        });
        Some((inner, *aligned.or(last)?))
    }

    fn with_parentheses(&self, diagnostic: Diagnostic, inner: Span, bar: Span) -> Diagnostic {
        let keyword = Span {
            end: inner.start + "case".len() as u32,
            ..inner
        };
        let own_rows = Span {
            end: bar.start,
            ..inner
        };
        let text = self.program().sources().snippet(own_rows).trim_end();
        let own_rows = Span {
            end: inner.start + text.len() as u32,
            ..inner
        };
        diagnostic
            .label(keyword, "this inner `case` takes the rows that follow it")
            .label(bar, "so it took this row")
            .help("put the inner `case` in parentheses, to end it before that row")
            .remedy(Remedy::Parenthesise(own_rows))
    }
}

/// The bars of a `case` that are in no bracket and no literal. A comment is a bracket too.
fn bars(text: &str, case: Span) -> impl Iterator<Item = Span> {
    let (text, mut depth) = (&text.as_bytes()[..case.end as usize], 0);
    let (mut in_string, mut is_escaped) = (false, false);
    (case.start..case.end).filter_map(move |start| {
        let byte = |at: u32| text.get(at as usize).copied();
        let is_character = [start.wrapping_sub(1), start + 1].map(byte) == [Some(b'\''); 2];
        match byte(start)? {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' if in_string => is_escaped = true,
            b'"' if in_string || !is_character => in_string = !in_string,
            _ if in_string || is_character => {}
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'|' if depth == 0
                && byte(start - 1) != Some(b'|')
                && !matches!(byte(start + 1), Some(b'|' | b'>')) =>
            {
                let end = start + 1;
                return Some(Span { start, end, ..case });
            }
            _ => {}
        }
        None
    })
}

/// Whether the pattern of a row is a variable, or has one of these constructors.
fn would_cover(row: &str, constructors: &[Constructor]) -> bool {
    let pattern = row
        .split(['→', '>'])
        .next()
        .unwrap_or_default()
        .trim_end_matches('-')
        .trim();
    let is_letter = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
    let has = |name: &str| match name {
        "Nil" if pattern.contains("[]") => true,
        "Cons" if pattern.contains("::") => true,
        _ => (pattern.split(|it| !is_letter(it)))
            .any(|word| word == name || (word, name) == ("0", "Z")),
    };
    let is_variable = pattern.starts_with(|it: char| it == '_' || it.is_lowercase())
        && pattern.chars().all(is_letter);
    is_variable || constructors.iter().any(|it| has(it.name))
}

/// The pattern of a constructor, unless its name is so long that it is cut.
fn flat_pattern(constructor: &Constructor) -> Option<String> {
    let name = shortened(constructor.name);
    (name == constructor.name).then(|| match (constructor.name, constructor.has_payload) {
        ("Nil", false) => "[]".to_owned(),
        (name, false) => name.to_owned(),
        (name, true) => format!("{name} _"),
    })
}

/// The pattern of an example, unless it is cut or has a part that is only described.
fn plain_pattern(example: &str) -> Option<String> {
    (!example.contains(['?', '…'])).then(|| example.trim_matches('`').to_owned())
}
