//! An example of a value that no row matches. Only messages use it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use subcert_language::matching::{Decisions, Form, Node, NodeId, PlaceId, Test};
use subcert_language::tree::Brackets;
use subcert_language::{Program, Symbols, with_stack};

use crate::{Claim, ClaimKind, Constructor, Queries, Span};

/// The longest example shown, in characters.
const LONGEST: usize = 200;

/// See [`Queries::unmatched`](crate::Queries::unmatched).
pub(crate) fn unmatched<'a>(
    program: &'a Program,
    claim: &Claim,
    scrutinee: Span,
    missing: Constructor<'a>,
    known: &'a dyn Fn(Span) -> Vec<Constructor<'a>>,
) -> Option<String> {
    let (ClaimKind::Val { term, .. } | ClaimKind::Eval { term }) = claim.kind else {
        return None;
    };
    let (name, body) = (claim.span, program.span(term));
    let at = |start| Span {
        start,
        end: start,
        ..name
    };
    let own = at(name.start.min(body.start))..at(name.end.max(body.end));
    let lacks_else = program.lacks_else(scrutinee, missing.name);
    program.matches().range(own).find_map(|(_, decisions)| {
        let mut example = Example {
            decisions,
            symbols: program.symbol_table(),
            known,
            choices: FxHashMap::default(),
        };
        let node = example.go_to(
            decisions.root,
            |test| test.keeps_default,
            |example, node| {
                matches!(&decisions.nodes[node], Node::Test(test) if !test.keeps_default
                    && decisions.places[test.place].span == scrutinee
                    && !example.has_branch(test, missing.name)
                    && example.compares(test) == lacks_else)
            },
        )?;
        if let Node::Test(test) = &decisions.nodes[node] {
            example.go_to_failure(test.default);
            match example.compares(test) {
                true => example.choose(test, None),
                false => _ = example.choices.insert(test.place, Choice::Known(missing)),
            }
        }
        Some(example.text())
    })
}

/// Whether the pattern at a place is a number that its match compares with.
pub(crate) fn is_compared(program: &Program, pattern: Span) -> bool {
    let is_literal = |first: char| matches!(first, '"' | '\'' | '0'..='9');
    let has_it = |decisions: &Decisions| {
        decisions.nodes.iter().any(|node| {
            matches!(node, Node::Test(test) if decisions.places[test.place].span == pattern
                && decisions.places[test.place].form == Some(Form::Number))
        })
    };
    let (start, end) = (pattern.start + 1, 0);
    let earlier = program.matches().range(
        ..Span {
            start,
            end,
            ..pattern
        },
    );
    let mut around =
        earlier.filter(|(whole, _)| whole.file == pattern.file && pattern.end <= whole.end);
    program.sources().snippet(pattern).starts_with(is_literal) && around.any(|it| has_it(it.1))
}

/// If a row is only in default branches that are left out, a value that one of those misses.
pub(crate) fn gap_beside(decisions: &Decisions, row: usize, symbols: &Symbols) -> Option<String> {
    let mut example = Example {
        decisions,
        symbols,
        known: &|_| Vec::new(),
        choices: FxHashMap::default(),
    };
    let mut has_row = Vec::new();
    for node in &decisions.nodes {
        has_row.push(match node {
            Node::Fail => false,
            Node::Leaf { row: found, .. } => *found == row,
            Node::Test(test) => test.children(true).any(|child| has_row[child]),
        });
    }
    let hides_row = |test: &Test| !test.keeps_default && has_row[test.default];
    let node = example.go_to(
        decisions.root,
        |test| test.keeps_default,
        |_, node| matches!(&decisions.nodes[node], Node::Test(test) if hides_row(test)),
    )?;
    if let Node::Test(test) = &decisions.nodes[node] {
        example.choose(test, None);
        example.go_to_failure(test.default);
    }
    Some(example.text())
}

/// What the example has at a place that is tested.
enum Choice<'a> {
    /// The constructor that leads to this payload.
    Named(PlaceId),
    Known(Constructor<'a>),
    /// Any constructor that this test has no branch for.
    Other(&'a Test),
}

struct Example<'a> {
    decisions: &'a Decisions,
    symbols: &'a Symbols,
    known: &'a dyn Fn(Span) -> Vec<Constructor<'a>>,
    choices: FxHashMap<PlaceId, Choice<'a>>,
}

/// How tightly the text around a pattern binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    Loose,
    Head,
    Payload,
}

impl<'a> Example<'a> {
    fn label(&self, part: PlaceId) -> &'a str {
        self.symbols.text(self.decisions.places.label(part))
    }

    /// Whether a test is a chain of `if`s, which lacks an `else` if it has no default.
    fn compares(&self, test: &Test) -> bool {
        self.decisions.places[test.place].form == Some(Form::Number)
    }

    fn has_branch(&self, test: &Test, name: &str) -> bool {
        test.branches
            .iter()
            .any(|&(payload, _)| self.label(payload) == name)
    }

    /// A constructor that takes the default of a test, if one is known.
    fn other(&self, test: &Test) -> Option<Choice<'a>> {
        let place = &self.decisions.places[test.place];
        let is_tested = |payload: &PlaceId| {
            test.branches
                .binary_search_by_key(payload, |branch| branch.0)
                .is_ok()
        };
        let named = place
            .parts
            .iter()
            .copied()
            .find(|payload| !is_tested(payload));
        named.map(Choice::Named).or_else(|| {
            let mut known = (self.known)(place.span).into_iter();
            known
                .find(|constructor| !self.has_branch(test, constructor.name))
                .map(Choice::Known)
        })
    }

    /// Takes the branch with this payload, or else the default.
    fn choose(&mut self, test: &'a Test, payload: Option<PlaceId>) {
        let other = || self.other(test).filter(|_| !self.compares(test));
        let choice = payload.map(Choice::Named).or_else(other);
        let place = self.decisions.places.holder(test.place);
        self.choices
            .insert(place, choice.unwrap_or(Choice::Other(test)));
    }

    /// Makes the choices on a path to a wanted node, with as few unknown constructors as it can.
    fn go_to(
        &mut self,
        start: NodeId,
        takes_default: impl Fn(&Test) -> bool,
        is_wanted: impl Fn(&Self, NodeId) -> bool,
    ) -> Option<NodeId> {
        let decisions = self.decisions;
        let mut came_from = FxHashMap::default();
        let mut pending = VecDeque::from([(start, None)]);
        let found = loop {
            let (node, step) = pending.pop_front()?;
            if came_from.contains_key(&node) {
                continue;
            }
            came_from.insert(node, step);
            if is_wanted(self, node) {
                break node;
            }
            if let Node::Test(test) = &decisions.nodes[node] {
                let default = (test.default, Some((node, test, None)));
                match takes_default(test) {
                    true if decisions.covers_family(test) => pending.push_back(default),
                    true => pending.push_front(default),
                    false => {}
                }
                for &(payload, child) in test.branches.iter().rev() {
                    pending.push_front((child, Some((node, test, Some(payload)))));
                }
            }
        };
        let mut node = found;
        while let Some((parent, test, payload)) = came_from[&node] {
            self.choose(test, payload);
            node = parent;
        }
        Some(found)
    }

    fn go_to_failure(&mut self, start: NodeId) {
        self.go_to(
            start,
            |_| true,
            |this, node| this.decisions.nodes[node] == Node::Fail,
        );
    }

    fn text(&self) -> String {
        let mut text = String::new();
        self.write(PlaceId::WHOLE, Tightness::Loose, &mut text);
        if let Some((cut, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(cut.., "…");
        }
        let mut excluded: Vec<&str> = Vec::new();
        for choice in self.choices.values() {
            if let Choice::Other(test) = choice {
                excluded.extend(
                    test.branches
                        .iter()
                        .map(|&(payload, _)| self.label(payload)),
                );
            }
        }
        excluded.sort_unstable();
        excluded.dedup();
        match excluded[..] {
            [] => format!("`{text}`"),
            _ => format!(
                "`{text}`, where `?` is not `{:.LONGEST$}`",
                excluded.join("` or `")
            ),
        }
    }

    fn write(&self, place: PlaceId, around: Tightness, out: &mut String) {
        if out.len() > 4 * LONGEST {
            return;
        }
        with_stack(
            || match (self.choices.get(&place), self.decisions.places[place].form) {
                (Some(Choice::Other(_)), _) => out.push('?'),
                (Some(Choice::Known(constructor)), _) => {
                    self.write_constructor(
                        constructor.name,
                        constructor.has_payload,
                        None,
                        around,
                        out,
                    );
                }
                (Some(&Choice::Named(payload)), _) => {
                    let is_number = self.label(payload).starts_with(char::is_numeric);
                    let has_payload = !self.decisions.places[payload].is_unit && !is_number;
                    self.write_constructor(
                        self.label(payload),
                        has_payload,
                        Some(payload),
                        around,
                        out,
                    );
                }
                (None, Some(Form::Fields(brackets, _))) => self.write_fields(place, brackets, out),
                (None, _) => out.push('_'),
            },
        );
    }

    fn write_constructor(
        &self,
        name: &str,
        has_payload: bool,
        payload: Option<PlaceId>,
        around: Tightness,
        out: &mut String,
    ) {
        // One that comes from a type may be far longer than an example, and be in very many.
        let name = name
            .char_indices()
            .nth(LONGEST + 1)
            .map_or(name, |(end, _)| &name[..end]);
        if !has_payload {
            return out.push_str(if name == "Nil" { "[]" } else { name });
        }
        let places = &self.decisions.places;
        let cell = match payload.map(|payload| &places[payload]) {
            Some(payload) if matches!(payload.form, Some(Form::Fields(Brackets::Cell, _))) => {
                Some([Some(payload.parts[0]), Some(payload.parts[1])])
            }
            None if name == "Cons" => Some([None, None]),
            _ => None,
        };
        let part = |place: Option<PlaceId>, around, out: &mut String| match place {
            Some(place) => self.write(place, around, out),
            None => out.push('_'),
        };
        let is_enclosed = around
            >= if cell.is_some() {
                Tightness::Head
            } else {
                Tightness::Payload
            };
        out.push_str(if is_enclosed { "(" } else { "" });
        if let Some([head, tail]) = cell {
            part(head, Tightness::Head, out);
            out.push_str(" :: ");
            part(tail, Tightness::Loose, out);
        } else {
            out.extend([name, " "]);
            part(payload, Tightness::Payload, out);
        }
        out.push_str(if is_enclosed { ")" } else { "" });
    }

    fn write_fields(&self, place: PlaceId, brackets: Brackets, out: &mut String) {
        let is_tuple = brackets == Brackets::Tuple;
        let [open, between, close] = if is_tuple {
            ["(", ", ", ")"]
        } else {
            ["{", "; ", "}"]
        };
        out.push_str(open);
        for (index, &field) in self.decisions.places[place].parts.iter().enumerate() {
            out.push_str(if index > 0 { between } else { "" });
            if !is_tuple {
                out.extend([self.label(field), " = "]);
            }
            self.write(field, Tightness::Loose, out);
        }
        out.push_str(close);
    }
}
