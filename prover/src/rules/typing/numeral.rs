//! A numeral is a number, and a string is a list. Their own types, which spell out every `S` and
//! every cell, would only reach messages and inferred types, and make them unreadable.
//!
//! A small numeral is a chain of constructors, typed as any other. A large one is one node, and its
//! rule is an induction that costs the same for every number.

use subcert_certificate::current::{Field, Fixpoint, NodeId, Rule, TextId};
use subcert_language::{Numeral, Term};

use super::Typed;
use crate::derivation::{Inference, Outcome, Site, StepId};
use crate::graph::Node;
use crate::rules::Rules;
use crate::sizes::{Selection, loosen};
use crate::source::Spelling;

/// The `S` of a large numeral that a nested pattern can rely on.
const FOLLOWED: u32 = 8;

impl Rules<'_> {
    /// Gives a chain the type `μN.[S of N | Z]`, and a string that of a list, unless their
    /// constructors are being followed.
    pub(super) fn numeral_or_string(&mut self, site: Site) -> Outcome<Option<Typed>> {
        let (Node::Construct(label, _), 0) = (self.graph[site.node], self.depth()) else {
            return Ok(None);
        };
        let text = self.environment.program.sources().snippet(self.span(site));
        let is_digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        // Every part of a literal has the literal's place, the number in `Unicode 233` too.
        let is_quoted = text.starts_with(['"', '\'']);
        let labels = self.environment.labels;
        let ty = match labels.text(label) {
            "Z" | "S" if is_digits || is_quoted => (labels.find("Z").zip(labels.find("S")))
                .map(|(zero, successor)| self.numbers(zero, successor)),
            "Cons" if self.is_string(site) => self.lists(),
            _ => None,
        };
        let Some(ty) = ty else {
            return Ok(None);
        };
        let ty = loosen(
            self.graph,
            &mut self.draft,
            ty,
            Selection::All,
            site.context,
        );
        Ok(Some(Typed {
            ty,
            step: self.data(site, ty)?,
        }))
    }

    /// Gives a [`Node::Numeral`] the type `[S of … [S of μN.[S of N | Z]]]`, with as many `S` as
    /// `expected` demands, and a few if constructors are being followed.
    pub(super) fn by_digits(&mut self, site: Site, expected: Option<NodeId>) -> Outcome<Typed> {
        let Node::Numeral {
            zero, successor, ..
        } = self.graph[site.node]
        else {
            unreachable!("only a numeral has digits");
        };
        let numbers = self.numbers(zero, successor);
        let demanded = expected.map_or(0, |ty| self.leading_successors(ty, successor));
        let followed = if self.depth() > 0 { FOLLOWED } else { 0 };
        let known = demanded.max(followed);

        let fields = self.graph.add_fields(&[]);
        let (empty, unit) = (self.graph.add(Node::Record(fields)), self.graph.unit());
        let payload = self.introduction(site, (empty, unit), unit, Rule::ProductIntro, None)?;
        let first = self.graph.add(Node::Construct(zero, empty));
        let shape = self.graph.sum(&[(zero, unit)]);
        let base =
            self.introduction(site, (first, numbers), shape, Rule::SumIntro, Some(payload))?;

        let step = self.adder(site, successor, numbers, &[numbers])?;
        let mut types = vec![numbers];
        for count in 0..known as usize {
            types.push(self.graph.sum(&[(successor, types[count])]));
        }
        let last = self.adder(site, successor, numbers, &types[1..])?;

        let (ty, rule) = (types[known as usize], Inference::Rule(Rule::Numeral));
        let step =
            (self.draft.steps).typed(site.context, (site.node, ty), rule, &[base, step, last]);
        Ok(Typed { ty, step })
    }

    /// How many variants with an `S` are nested in a type, before any that is recursive. Every
    /// numeral has that many.
    fn leading_successors(&self, mut ty: NodeId, successor: TextId) -> u32 {
        let mut count = 0;
        while count < Numeral::LAST_ASCII
            && let Node::Sum(constructors) = self.graph[self.head(ty)]
            && let Some(payload) = self.graph.field(constructors, successor)
        {
            (ty, count) = (payload, count + 1);
        }
        count
    }

    /// Types `λx.S (… (S x))`. It has an `S` for each of `results`, which are their types from the
    /// innermost on.
    fn adder(
        &mut self,
        site: Site,
        successor: TextId,
        domain: NodeId,
        results: &[NodeId],
    ) -> Outcome<StepId> {
        let variable = self.graph.add(Node::Var(0));
        let body = (results.iter()).fold(variable, |less, _| {
            self.graph.add(Node::Construct(successor, less))
        });
        let function = self.graph.add(Node::Lambda(body));
        let codomain = results.last().copied().unwrap_or(domain);
        let witness = self.graph.term_witness(function, domain, codomain);

        let (mut term, mut ty) = (witness, domain);
        let mut step = (self.draft.steps).typed(site.context, (term, ty), Inference::Variable, &[]);
        for &result in results {
            let shape = self.graph.sum(&[(successor, ty)]);
            (term, ty) = (self.graph.add(Node::Construct(successor, term)), result);
            step = self.introduction(site, (term, ty), shape, Rule::SumIntro, Some(step))?;
        }
        let arrow = self.graph.arrow(domain, codomain);
        self.introduction(
            site,
            (function, arrow),
            arrow,
            Rule::ArrowIntro { witness },
            Some(step),
        )
    }

    /// An introduction rule for a term with no source: `shape ⊂ ty`, then the typing of its part.
    fn introduction(
        &mut self,
        site: Site,
        (term, ty): (NodeId, NodeId),
        shape: NodeId,
        rule: Rule,
        part: Option<StepId>,
    ) -> Outcome<StepId> {
        self.spend(8)?;
        let goal = (self.draft.steps).goal(site.context, self.span(site), term, (shape, ty));
        self.subtype(goal)?;
        let premises = Vec::from_iter([goal.step].into_iter().chain(part));
        Ok((self.draft.steps).typed(site.context, (term, ty), Inference::Rule(rule), &premises))
    }

    /// Whether a `case` is far down the chain of a pattern such as `2000`. There is one for each `S`,
    /// so contexts that kept what each has shown would make the proof quadratic. They keep enough
    /// for a call on any smaller numeral that is a chain too.
    pub(super) fn is_deep_in_numeral(&self, scrutinee: Site) -> bool {
        let text = self
            .environment
            .program
            .sources()
            .snippet(self.span(scrutinee));
        matches!(self.term(scrutinee), Term::Var(_))
            && self.reader.spelling != Spelling::Chain
            && text
                .parse()
                .is_ok_and(|it: u32| it > Numeral::LONGEST_CHAIN)
            && (self.draft.contexts).is_deeper(scrutinee.context, Numeral::LONGEST_CHAIN as usize)
    }

    /// Whether a list is written as a string. In `"a" :: l`, the head has a place of its own.
    fn is_string(&self, site: Site) -> bool {
        let (program, place) = (self.environment.program, self.span(site));
        let &Term::Construct(_, cell) = self.term(site) else {
            return false;
        };
        program.sources().snippet(place).starts_with('"')
            && matches!(program.term(cell), Term::Record(fields)
                if fields.iter().all(|field| program.span(field.1) == place))
    }

    pub(in crate::rules) fn numbers(&mut self, zero: TextId, successor: TextId) -> NodeId {
        let constructors = [
            (successor, self.graph.add(Node::TypeVar(0))),
            (zero, self.graph.unit()),
        ];
        self.inductive("N", &constructors)
    }

    /// `μL.[Cons of {hd : ?; tl : L} | Nil]`. The characters bound the unknown from below.
    fn lists(&mut self) -> Option<NodeId> {
        let [cons, nil, head, tail] =
            ["Cons", "Nil", "hd", "tl"].map(|name| self.environment.labels.find(name));
        let fields = [
            (head?, self.unknowns.fresh(self.graph)),
            (tail?, self.graph.add(Node::TypeVar(0))),
        ];
        let cell = self.graph.product(&fields, false);
        let constructors = [(cons?, cell), (nil?, self.graph.unit())];
        Some(self.inductive("L", &constructors))
    }

    fn inductive(&mut self, variable: &str, constructors: &[Field]) -> NodeId {
        let (body, size) = (self.graph.sum(constructors), self.graph.infinity());
        self.graph.add_named(
            Node::Recursive {
                fixpoint: Fixpoint::Mu,
                size,
                body,
            },
            self.environment.labels.find(variable),
        )
    }
}
