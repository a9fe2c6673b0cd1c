//! Clashes that come from how the source is written: habits from other languages, and hidden names.

use std::borrow::Cow;

use subcert_language::{Claim, ClaimKind, Expectation, Program, Span, Term, TermId};
use subcert_syntax::Diagnostic;

use super::Explainer;
use super::outline::unapply;
use super::shortened;
use crate::derivation::{Origin, Purpose};
use crate::graph::Node;

/// How many applications around a clash are searched for a hidden name.
const NEAREST_CALLS: usize = 3;

/// How many earlier definitions are searched for it, so that many failures do not cost a square.
const NEAREST_DEFINITIONS: usize = 1 << 13;

impl<'a> Explainer<'_, 'a> {
    /// Adds what the source shows about a clash with the type `wanted`.
    pub(super) fn with_causes(
        &self,
        mut diagnostic: Diagnostic,
        origin: Origin,
        wanted: Node,
    ) -> Diagnostic {
        if let Some(term) = self.outline.term_at(origin.span) {
            diagnostic
                .help
                .extend(self.habit(term, origin.purpose, wanted));
            diagnostic = self.with_hidden_value(diagnostic, term);
        }
        let hidden = self.hidden_type(&diagnostic);
        diagnostic.notes.extend(hidden);
        diagnostic
    }

    fn habit(&self, term: TermId, purpose: Purpose, wanted: Node) -> Option<String> {
        let program = self.program();
        if self.is_before_semicolon_in_list(term) {
            return Some(
                "`;` makes a sequence: commas separate the elements of a list, as in `[a, b]`"
                    .into(),
            );
        }
        if let Some(help) = self.habit_with_literals(term, purpose, wanted) {
            return Some(help);
        }
        let &Term::Construct(name, payload) = program.term(term) else {
            return None;
        };
        let (name, text) = (
            program.text(name),
            program.sources().snippet(program.span(term)),
        );
        let shown = shortened(name);
        if text == name && matches!(wanted, Node::Arrow(..)) {
            return Some(format!(
                "a constructor is not a function: write `fun x → {shown} x`"
            ));
        }
        let payload = shortened(program.sources().snippet(program.span(payload)));
        (purpose == Purpose::Applied && text.starts_with(name)).then(|| {
            let tuple = format!("a constructor takes one payload: write `{shown} (a, b)`");
            match payload.starts_with(char::is_uppercase)
                && payload.chars().all(char::is_alphanumeric)
            {
                true => format!("{tuple}, or `{shown} ({payload} …)`"),
                false => tuple,
            }
        })
    }

    /// Fractions, words for operators, and the wrong quotes.
    fn habit_with_literals(&self, term: TermId, purpose: Purpose, wanted: Node) -> Option<String> {
        let (program, scene) = (self.program(), &self.sketcher.scene);
        let written = |term| program.sources().snippet(program.span(term));
        let wants = |start: &str| match wanted {
            Node::Sum(constructors) => (scene.graph.fields(constructors).iter())
                .any(|it| scene.environment.labels.text(it.0).starts_with(start)),
            _ => false,
        };
        let (text, parent) = (written(term), self.outline.parent(term));
        Some(match parent.map(|it| program.term(it)) {
            Some(&Term::Project(_, label)) if is_digits(text) && is_digits(program.text(label)) => {
                "there are no fractions: a dot selects a field".into()
            }
            Some(&Term::Apply(_, word)) if purpose == Purpose::Applied => {
                let signs = [("mod", "%"), ("div", "/"), ("and", "&&"), ("or", "||")];
                let (name, sign) = signs.into_iter().find(|it| it.0 == written(word))?;
                format!("`{name}` is a function: between its operands, write `{sign}`")
            }
            _ if text.starts_with('\'') && wants("Cons") => {
                "this is a character: a string takes double quotes".into()
            }
            _ if text.starts_with('"') && text.chars().count() == 3 && wants("'") => {
                let is_whole = matches!(*program.term(term),
                    Term::Construct(name, _) if program.text(name) == "Cons");
                is_whole.then(|| "this is a string: a character takes single quotes".into())?
            }
            _ => return None,
        })
    }

    /// What to call the term at a place, if its type `ty` shows only its first constructor.
    pub(super) fn kind_of_literal(&self, place: Span, ty: &str) -> Option<&'static str> {
        let text = self.program().sources().snippet(place);
        match ty {
            "[S of ?]" if is_digits(text) => Some("number"),
            "[Cons of ?]" if text.starts_with('"') && !text.contains("::") => Some("string"),
            _ => None,
        }
    }

    /// The constructor, if the clash is in a branch for one that is written with no payload.
    pub(super) fn bare_constructor(&self, origin: Origin) -> Option<(Cow<'a, str>, Span)> {
        let (program, term) = (self.program(), self.outline.term_at(origin.span)?);
        let &Term::Lambda {
            binding,
            annotation: Some(_),
            ..
        } = program.term(term)
        else {
            return None;
        };
        let Term::Case { branches, .. } = program.term(self.outline.parent(term)?) else {
            return None;
        };
        let name = program.text(branches.iter().find(|branch| branch.1 == term)?.0);
        let mut places = [binding.span, origin.span].into_iter();
        Some((
            shortened(name),
            places.find(|&span| program.sources().snippet(span) == name)?,
        ))
    }

    /// Whether the term is the `t` of `[t; u]`.
    fn is_before_semicolon_in_list(&self, term: TermId) -> bool {
        let program = self.program();
        let is_first = |sequence: &TermId| {
            matches!(*program.term(*sequence), Term::Apply(function, first) if first == term
                && matches!(program.term(function), Term::Lambda { binding, .. } if binding.span == program.span(term)))
        };
        let sequence = self.outline.parent(term).filter(is_first);
        let mut around = std::iter::successors(sequence, |&term| self.outline.parent(term));
        around
            .find(|&term| !matches!(program.term(term), Term::Apply(..) | Term::Lambda { .. }))
            .is_some_and(|cell| {
                matches!(program.term(cell), Term::Record(_))
                    && program.sources().snippet(program.span(cell)).ends_with(']')
            })
    }

    /// Says so if the term, or a call that it is an argument of, uses a name that an `include` took over.
    fn with_hidden_value(&self, diagnostic: Diagnostic, term: TermId) -> Diagnostic {
        let program = self.program();
        let around =
            std::iter::successors(self.outline.parent(term), |&term| self.outline.parent(term));
        let calls = around.filter(|&term| matches!(*program.term(term), Term::Apply(function, _) if !self.outline.is_lambda(function)));
        let (_, arguments) = unapply(program, term);
        let suspects = [term]
            .into_iter()
            .chain(calls.take(NEAREST_CALLS))
            .chain(arguments.into_iter().take(NEAREST_CALLS));
        let found = suspects
            .map(|suspect| unapply(program, suspect).0)
            .find_map(|head| match *program.term(head) {
                Term::Constant(used) => {
                    Some((program.claim(used), self.hidden_by(program.claim(used))?))
                }
                _ => None,
            });
        let Some((used, hidden)) = found else {
            return diagnostic;
        };
        let name = shortened(program.sources().snippet(used.span));
        let [new, old] = [used, hidden].map(|claim| file_name(program, claim.span));
        diagnostic
            .note(format!("`{name}` is the one from {new}: a later `include` hides the `{name}` of {old}"))
            .help(format!("to use both, write `import … as M` in place of that `include`, and `M.{name}` for its own"))
    }

    /// The definition from another file that an included one hides.
    fn hidden_by(&self, used: &Claim) -> Option<&Claim> {
        let (true, ClaimKind::Val { name, .. }) = (used.included, used.kind) else {
            return None;
        };
        let earlier = self.program().claims()[..self.id.index()].iter();
        earlier.rev().take(NEAREST_DEFINITIONS).find(|other| {
            matches!(other.kind, ClaimKind::Val { name: same, .. } if same == name)
                && other.expectation == Expectation::Holds
                && other.original != used.original
                && other.span.file != used.span.file
        })
    }

    /// Says so if the message names a type that has had another definition.
    fn hidden_type(&self, diagnostic: &Diagnostic) -> Option<String> {
        let program = self.program();
        let types = diagnostic
            .labels
            .first()?
            .text
            .split('`')
            .skip(1)
            .step_by(2);
        let mut words = types
            .flat_map(|ty| ty.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
        let all = program.abbreviations();
        let visible = &all[..all.partition_point(|it| it.claims_before <= self.id.0)];
        words.find_map(|word| {
            let name = program.symbol(word).filter(|_| word.starts_with(char::is_uppercase))?;
            let nearest = visible.iter().rev().take(NEAREST_DEFINITIONS);
            let mut definitions = nearest.filter(|definition| definition.name == name);
            let latest = definitions.next()?;
            definitions.any(|earlier| earlier.body != latest.body).then(|| {
                format!("the type `{word}` has several definitions: a later one, or a later `include`, hides the earlier")
            })
        })
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn file_name(program: &Program, span: Span) -> &str {
    program.sources().file(span.file).name()
}
