//! Failures as messages that point at the source.

mod clash;
mod doubt;
mod foreign_syntax;
mod outline;
mod ranks;
mod refutation;
mod rows;
mod sketch;
mod termination;

use std::borrow::Cow;

use subcert_certificate::{Judgment, NodeId, TextId};
use subcert_language::{Binding, Claim, ClaimId, ClaimKind, Program, Span};
use subcert_notation::escape;
use subcert_syntax::{Diagnostic, Queries};

use crate::derivation::{Constraint, Demand, Draft, Failure, Level, LoopFailure, Order, Origin};
use crate::fragment::Glossary;
use crate::graph::{Graph, Node};
use crate::source::Environment;
pub use doubt::Doubt;
use outline::Outline;
pub use ranks::{RankFailure, Unranked};
use refutation::is_plain_data;
use sketch::{Sizes, Sketcher};

/// The most constructors or fields that a message names.
const MOST_LABELS: usize = 32;

/// What to call a claim in a message.
pub fn subject_of(program: &Program, claim: &Claim) -> String {
    match claim.kind {
        ClaimKind::Val { term, .. } if program.members(term).is_some() => {
            format!(
                "the group of {}",
                list(program, program.members(term).unwrap_or_default())
            )
        }
        ClaimKind::Val { name, .. } => quoted(program.text(name)),
        ClaimKind::Check { .. } => "this `check`".to_owned(),
        ClaimKind::Eval { .. } => "this `eval`".to_owned(),
    }
}

/// A name or a label, cut if it is very long: it is written once, and may be in any number of messages.
fn shortened(name: &str) -> Cow<'_, str> {
    const LONGEST_NAME: usize = 256;
    escape::shorten(name, LONGEST_NAME, "…")
}

fn quoted(name: &str) -> String {
    format!("`{}`", shortened(name))
}

/// `f`, `g` and `h`, with a count in place of a long tail.
fn list(program: &Program, names: &[Binding]) -> String {
    const MOST_LISTED: usize = 5;
    let listed = if names.len() > MOST_LISTED {
        &names[..MOST_LISTED - 1]
    } else {
        names
    };
    let words = listed.iter().map(|name| quoted(program.text(name.name)));
    enumeration(words.collect(), names.len(), "and")
}

/// `a, b and c`, for the first few of `total` items.
fn enumeration(mut words: Vec<String>, total: usize, conjunction: &str) -> String {
    match total - words.len() {
        0 => {}
        1 => words.push("one other".to_owned()),
        rest => words.push(format!("{rest} others")),
    }
    let last = words.pop().unwrap_or_default();
    if words.is_empty() {
        last
    } else {
        format!("{} {conjunction} {last}", words.join(", "))
    }
}

/// Builds the message for one failure.
struct Explainer<'s, 'a> {
    sketcher: Sketcher<'s, 'a>,
    id: ClaimId,
    claim: &'a Claim,
    outline: Outline<'a>,
    subject: String,
}

/// The derivation that an attempt left, and what is needed to print its types.
pub struct Scene<'s, 'a> {
    pub environment: &'a Environment<'a>,
    pub graph: &'s mut Graph,
    pub draft: &'s Draft<'a>,
    /// Called at most once, as many messages print no type.
    pub glossary: &'s dyn Fn() -> Glossary<'a>,
}

impl<'a> Scene<'_, 'a> {
    /// A label or the name of a binder, as messages show it.
    fn text(&self, label: TextId) -> Cow<'a, str> {
        shortened(self.environment.labels.text(label))
    }

    fn order(&self) -> Order<'_> {
        self.draft.order(self.graph)
    }
}

/// A type of the derivation, without the sizes that the prover gave it.
pub fn describe_type(scene: Scene, ty: NodeId) -> String {
    let [text] = Sketcher::new(scene, Sizes::Hidden).print([ty]);
    text
}

/// Says why the claim is not proved. It only reads the derivation.
pub fn explain(scene: Scene, id: ClaimId, failure: &Failure) -> Diagnostic {
    let program = scene.environment.program;
    let claim = program.claim(id);
    let sizes = if matches!(failure, Failure::Size(_)) {
        Sizes::Shown
    } else {
        Sizes::Hidden
    };
    let mut explainer = Explainer {
        sketcher: Sketcher::new(scene, sizes),
        id,
        claim,
        outline: Outline::new(program, claim),
        subject: subject_of(program, claim),
    };
    explainer.blame_members(failure);
    let mut diagnostic = explainer.failure(failure);
    // Later witnesses are explained in terms of earlier ones.
    for (name, label) in explainer.sketcher.labels.into_iter().rev() {
        let mut texts = diagnostic
            .labels
            .iter()
            .map(|label| &label.text)
            .chain(&diagnostic.notes);
        if texts.any(|text| text.contains(&name)) {
            diagnostic.labels.push(label);
        }
    }
    if diagnostic.labels.is_empty() {
        diagnostic = diagnostic.label(claim.span, "claimed here");
    }
    diagnostic
}

impl<'a> Explainer<'_, 'a> {
    fn program(&self) -> &'a Program {
        self.sketcher.scene.environment.program
    }

    /// In a group, the subject is the members in which the failure lies.
    fn blame_members(&mut self, failure: &Failure) {
        let (program, draft) = (self.program(), self.sketcher.scene.draft);
        let (ClaimKind::Val { term, .. }, Some(_)) = (self.claim.kind, program.group(self.id))
        else {
            return;
        };
        let places: Vec<Span> = match *failure {
            Failure::Clash { origin, .. }
            | Failure::Escape { origin, .. }
            | Failure::Size(Constraint { origin, .. })
            | Failure::Loop(LoopFailure::Subtyping(origin))
            | Failure::TooDeep(origin) => vec![origin.span],
            Failure::NoComponent { span, .. } | Failure::NoUnrolling(span) => vec![span],
            Failure::Loop(LoopFailure::Calls(ref cycle)) => cycle
                .iter()
                .map(|&call| program.span(draft.blocks[call].source))
                .collect(),
            _ => Vec::new(),
        };
        let members = self.outline.members(term);
        let mut concerned: Vec<Binding> = places
            .iter()
            .filter_map(|place| {
                let member = members.get(
                    members.partition_point(|member| program.span(member.term).end < place.end),
                )?;
                (member.name.span.start <= place.start).then_some(member.name)
            })
            .collect();
        concerned.sort_unstable_by_key(|name| name.span);
        concerned.dedup();
        if !concerned.is_empty() {
            self.subject = list(program, &concerned);
        }
    }

    fn is_check(&self) -> bool {
        matches!(self.claim.kind, ClaimKind::Check { .. })
    }

    fn failure(&mut self, failure: &Failure) -> Diagnostic {
        let subject = self.subject.clone();
        let wrong = match self.claim.kind {
            ClaimKind::Check { left, right } if is_plain_data(self.program(), [left, right]) => {
                format!("{subject} does not hold")
            }
            ClaimKind::Check { .. } => format!("{subject} is not proved"),
            _ => format!("{subject} is not well typed"),
        };
        match *failure {
            Failure::Clash { origin, left, right } => {
                let diagnostic = self.clash(Diagnostic::new(wrong), origin, left, right);
                self.with_causes(diagnostic, origin, self.sketcher.scene.graph[right])
            }
            Failure::Escape { origin, unknown, ty } => {
                let [_, ty] = self.sketcher.print([unknown, ty]);
                self.at(origin, Diagnostic::new(wrong)).note(format!("a type `?` would have to be `{ty}`, which only exists once `?` has been chosen")).help("a type that `∀` or `∃` introduces cannot leave its scope: move the quantifier, or annotate the term")
            }
            Failure::NoComponent { span, ty, name } => {
                let [ty] = self.sketcher.print([ty]);
                let name = self.sketcher.scene.text(name);
                Diagnostic::new(wrong).label(span, format!("this has type `{ty}`, which does not start with `∃{name}`"))
            }
            Failure::Size(constraint) => self.size(constraint),
            Failure::Loop(LoopFailure::Subtyping(origin)) => self.at(origin, Diagnostic::new(wrong)).note("the comparison goes round for ever without using up a `μ` on the left or a `ν` on the right"),
            Failure::Loop(LoopFailure::Calls(ref cycle)) => self.bad_cycle(cycle),
            Failure::NoUnrolling(span) => doubt::unproved(&subject).label(span, "`rec[0]` allows no recursive call").help("write `rec` without `[0]`"),
            Failure::TooDeep(origin) => self.gave_up("instantiates quantifiers without end", Some(origin)),
            Failure::Unsolved | Failure::NoGain { .. } => self.gave_up("found types that only depend on each other", None),
            Failure::Limit(limit) => Diagnostic::new(format!("{subject} is not proved: its proof would pass a limit")).note(format!("the limit is on {limit}")),
            Failure::OutOfFuel | Failure::Cancelled => self.gave_up("ran out of fuel", self.sketcher.scene.draft.fuel.focus()),
        }
    }

    fn gave_up(&mut self, cause: &str, origin: Option<Origin>) -> Diagnostic {
        let diagnostic = doubt::gave_up(&self.subject, cause);
        origin
            .map_or(diagnostic.clone(), |origin| self.at(origin, diagnostic))
            .note("this is not a clash: the claim may still be true")
            .help(if self.is_check() {
                "if the left side starts with `∀`, `check` the instance that you mean instead"
            } else {
                "state the type at which a polymorphic value is used, as in `(x : T)`"
            })
    }

    /// The two types that a goal started with.
    fn types_at(&self, origin: Origin) -> Option<(NodeId, NodeId)> {
        match self.sketcher.scene.draft.steps[origin.step].judgment {
            Judgment::Subtyping { left, right, .. } => Some((left, right)),
            Judgment::Typing { .. } => None,
        }
    }

    /// Points at the term whose use a goal checks.
    fn at(&mut self, origin: Origin, diagnostic: Diagnostic) -> Diagnostic {
        // The types there are those of a record that the source does not have.
        if let Some(term) = self.outline.term_at(origin.span)
            && let Some([first, ..]) = self.program().members(term)
        {
            return diagnostic.label(first.span, "in the group that starts here");
        }
        let Some((left, right)) = self.types_at(origin) else {
            return diagnostic.label(origin.span, "in this recursive call");
        };
        let [left, right] = self.sketcher.print([left, right]);
        let text = if left == right {
            format!("this has type `{left}`")
        } else if self.is_check() {
            format!("`{left}` is not shown to be a subtype of `{right}`")
        } else if let Some(noun) = self.kind_of_literal(origin.span, &left) {
            format!("this {noun} is used with type `{right}`")
        } else {
            format!("this has type `{left}` but is used with type `{right}`")
        };
        diagnostic.label(origin.span, text)
    }

    fn size(&mut self, constraint: Constraint) -> Diagnostic {
        let Constraint {
            lower,
            upper,
            demand,
            origin,
            ..
        } = constraint;
        let diagnostic = doubt::misfit(&self.subject);
        let diagnostic = self.at(origin, diagnostic);
        let scene = &self.sketcher.scene;
        let is_unbounded = scene.order().level(lower) == Level::Infinite;
        let is_chosen = matches!(scene.graph[lower], Node::Size(_));
        let [lower, upper] = self.sketcher.print([lower, upper]);
        let note = match demand {
            Demand::Positive => format!("`{upper}` is not known to be above zero here"),
            Demand::Below if is_chosen => format!(
                "this takes a size below `{upper}`, and none that is large enough is known here"
            ),
            Demand::AtMost if is_unbounded => {
                format!("nothing is known of this size, and it must be at most `{upper}`")
            }
            Demand::AtMost => format!("`{lower}` is not known to be at most `{upper}`"),
            Demand::Below | Demand::Bounded => {
                format!("`{lower}` is not known to be below `{upper}`")
            }
        };
        let help = if is_unbounded && demand == Demand::AtMost {
            "if the value comes from another function, state sizes in the type of that one, with `∀α` and `μα`"
        } else {
            "a constructor takes one size more than its parts, and a `case` gives one back: the signature may need an `α+1`"
        };
        diagnostic.note(note).help(help)
    }
}
