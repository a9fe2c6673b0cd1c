//! Terms that are well typed, but are unlikely to do what their author meant.
//!
//! They mislead the author rather than a reader of the certificate, so `verify` has no part in them.

use rustc_hash::FxHashSet;
use subcert_language::{ClaimKind, Expectation, Program, Term};

use super::declared;
use crate::diagnostic::Advice;
use crate::{Claim, ClaimId, Diagnostic, Remedy, Span, Symbol, TermId, TypeId, closest, limits};

/// The most constructors that a note lists.
const MOST_LISTED: usize = 8;

/// The longest name that a lint quotes, in bytes.
const LONGEST_NAME: usize = 64;

/// See [`Queries::lints`](crate::Queries::lints).
pub(crate) fn of_claims(program: &Program, first: ClaimId) -> Vec<Diagnostic> {
    let mut lints = Lints {
        program,
        places: FxHashSet::default(),
        found: Vec::new(),
    };
    for (id, claim) in (0..).map(ClaimId).zip(program.claims()).skip(first.index()) {
        let is_library = claim.included && program.sources().file(claim.span.file).path().is_none();
        if claim.original == id && claim.expectation != Expectation::Fails && !is_library {
            declared::visit_cases(program, claim, &mut |case, row| lints.dead_rows(case, row));
            lints.sequences(claim);
        }
    }
    lints.found.sort_by_key(|lint| lint.labels[0].span);
    lints.found
}

struct Lints<'a> {
    program: &'a Program,
    /// The translation of a match may repeat a term.
    places: FxHashSet<Span>,
    found: Vec<Diagnostic>,
}

impl<'a> Lints<'a> {
    fn has_room(&self) -> bool {
        self.found.len() < limits::WARNINGS
    }

    fn text(&self, place: Span) -> &'a str {
        self.program.sources().snippet(place)
    }

    /// Warns of each row whose constructor is not among the `declared` ones.
    fn dead_rows(&mut self, case: TermId, declared: &declared::Row) {
        let program = self.program;
        let Term::Case {
            branches, default, ..
        } = program.term(case)
        else {
            return;
        };
        let name = |entry: &(Symbol, TypeId)| program.text(entry.0);
        let is_declared = |label| {
            declared
                .binary_search_by_key(&program.text(label), name)
                .is_ok()
        };
        let dead: Vec<_> = branches.iter().filter(|it| !is_declared(it.0)).collect();
        // A `case` that misses a constructor has an error of its own.
        let is_complete = default.is_some() || branches.len() - dead.len() == declared.len();
        if dead.is_empty() || !is_complete || self.text(program.span(case)).starts_with("if") {
            return;
        }
        let handled: FxHashSet<Symbol> = branches.iter().map(|branch| branch.0).collect();
        for &(label, branch) in dead {
            let (written, row) = (program.text(label), program.span(branch));
            let word = self.constructor_at(written, row, program.span(case));
            let place = word.unwrap_or(row);
            if written.len() > LONGEST_NAME || !self.has_room() || !self.places.insert(place) {
                continue;
            }
            let spare = declared.iter().filter(|entry| !handled.contains(&entry.0));
            let meant = word.zip(nearest(written, &Vec::from_iter(spare.map(name))));
            let lint = Diagnostic::new(format!(
                "this row never matches: the value cannot be `{written}`"
            ))
            .label(place, "the value's type has no such constructor")
            .note(listed(declared.iter().map(name)))
            .advise(meant.map(|(word, meant)| Advice::did_you_mean(word, meant.to_owned())));
            self.found.push(lint);
        }
    }

    /// Where a constructor is written, given the place of its row or of its payload's pattern.
    fn constructor_at(&self, name: &str, near: Span, case: Span) -> Option<Span> {
        let text = self.program.sources().file(case.file).text();
        let before = text.get(case.start as usize..near.start as usize)?;
        let start = match self.text(near).starts_with(name) {
            true => near.start,
            false => {
                let before = before.trim_end_matches(|it: char| it == '(' || it.is_whitespace());
                case.start + before.strip_suffix(name)?.len() as u32
            }
        };
        let end = start + name.len() as u32;
        Some(Span { start, end, ..case })
    }

    /// Warns of each `else t; u`.
    fn sequences(&mut self, claim: &Claim) {
        let (ClaimKind::Val { term, .. } | ClaimKind::Eval { term }) = claim.kind else {
            return;
        };
        let mut pending = vec![term];
        while let Some(term) = pending.pop().filter(|_| self.has_room()) {
            if let Term::Case { branches, .. } = self.program.term(term)
                && let [_, (_, otherwise)] = branches[..]
                && let Some(lint) = self.sequence_in_else(self.program.span(term), otherwise)
                && self.places.insert(lint.labels[0].span)
            {
                self.found.push(lint);
            }
            (self.program).visit_subterms(term, &mut |part| pending.push(part));
        }
    }

    fn sequence_in_else(&self, whole: Span, branch: TermId) -> Option<Diagnostic> {
        let (program, place) = (self.program, self.program.span(branch));
        let &Term::Lambda { body, .. } = program.term(branch) else {
            return None;
        };
        let &Term::Apply(sequel, first) = program.term(body) else {
            return None;
        };
        let &Term::Lambda {
            binding,
            body: rest,
            ..
        } = program.term(sequel)
        else {
            return None;
        };
        let [body, first, rest] = [body, first, rest].map(|term| program.span(term));
        // Parentheses around the sequence would end the branch after it.
        let is_bare_sequence = binding.span == first && body.end == place.end;
        if !self.text(place).starts_with("else") || !is_bare_sequence {
            return None;
        }
        // A block that is indented below its `else` looks like what it is.
        let starts_a_line = program.sources().line(place) < program.sources().line(body);
        if starts_a_line && self.indentation(place) < self.indentation(rest) {
            return None;
        }
        let keyword = Span {
            end: place.start + "else".len() as u32,
            ..place
        };
        let lint = Diagnostic::new("the `else` takes in what follows the `;`")
            .label(rest, "this runs only if the condition is false")
            .label(keyword, "it is a part of this branch")
            .help("to run it either way, write `(if … else …); …`; otherwise write `else (…; …)`");
        let between = self.text(Span {
            start: first.end,
            end: rest.start,
            ..whole
        });
        let conditional = Span {
            end: first.end + between.find(';')? as u32,
            ..whole
        };
        Some(lint.remedy(Remedy::Parenthesise(conditional)))
    }

    /// The blanks that start the line on which a place does.
    fn indentation(&self, place: Span) -> usize {
        let before = self.text(Span {
            start: 0,
            end: place.start,
            ..place
        });
        let line = before.rsplit('\n').next().unwrap_or_default();
        line.chars().take_while(|it| it.is_whitespace()).count()
    }
}

/// A name that is spelt almost alike, or else the one that starts most alike: `S` for `Succ`.
fn nearest<'n>(written: &str, names: &[&'n str]) -> Option<&'n str> {
    let shared = |name: &&str| {
        name.bytes()
            .zip(written.bytes())
            .take_while(|(a, b)| a == b)
            .count()
    };
    let alike = names
        .iter()
        .copied()
        .filter(|name| name.len() <= LONGEST_NAME && shared(name) > 0);
    closest(written, names.iter().copied()).or_else(|| alike.max_by_key(shared))
}

fn listed<'n>(names: impl ExactSizeIterator<Item = &'n str>) -> String {
    let count = names.len();
    let short = names
        .filter(|name| name.len() <= LONGEST_NAME)
        .take(MOST_LISTED);
    let mut words: Vec<String> = short.map(|name| format!("`{name}`")).collect();
    if words.len() < count {
        words.push(format!("{} more", count - words.len()));
    }
    match words.split_last() {
        None => "it has no constructor".to_owned(),
        Some((only, [])) => format!("it has only {only}"),
        Some((last, others)) => format!("it has {} and {last}", others.join(", ")),
    }
}
