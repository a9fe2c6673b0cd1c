//! Lemmas that let a structural recursion go through an earlier definition.
//!
//! Such a lemma has a size for every layer of the helper's type, in its function parameters and in
//! the elements of its result too. It also says when the helper calls its function parameters:
//!
//! ```text
//! fold_left : ∀γ.∀A B.((B → A → B) ∨ γ) → B → (List(A) ∧ γ) → (B ∧ γ)
//! ```
//!
//! That is no consequence of the helper's type, which would allow it to apply them to `abort`.

use std::cmp::Reverse;

use subcert_certificate::{Binder, Fixpoint, NodeId, TextId};
use subcert_language::ClaimId;

use crate::derivation::{Outcome, Site};
use crate::forms::{Form, Signature, Specialisation};
use crate::graph::{Graph, Has, Node, Sort};
use crate::rules::precision::Callee;
use crate::rules::recursion::Use;
use crate::rules::{Aim, Request, Rules};
use crate::source::Definition;
use crate::support::deeper;

/// How many of a helper's arguments are tried as the one that it matches first.
const MOST_GUARDS_TRIED: usize = 8;

/// What a lemma says of a guard `γ`. The helper's function parameters all have `∨ γ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guarding {
    /// There is no guard: the lemma only has sizes.
    Unguarded,
    /// There is none either, but the stream that it gives is read at once, so its size is `α+1`. An
    /// argument may then need only `α`, as the second of `interleave` does.
    Forced,
    /// It calls none before it has matched this argument, which has `∧ γ`.
    Matches {
        argument: usize,
        /// Nor does it return before that, so its result has `∧ γ` too.
        is_strict: bool,
        /// Whether a record or a tuple that holds functions counts as one argument for each field.
        is_spread: bool,
    },
    /// Given so many arguments it has called none, and gives a function that has `∨ γ` too.
    Waits(usize),
}

impl Guarding {
    pub fn has_guard(self) -> bool {
        !matches!(self, Self::Unguarded | Self::Forced)
    }

    /// The type to prove of a helper that has the type `ty`.
    pub(in crate::rules) fn apply(self, graph: &mut Graph, ty: NodeId) -> NodeId {
        if !self.has_guard() {
            return ty;
        }
        let infinity = graph.infinity();
        let guard = graph.anything_below(infinity);
        let guarded = self.guard_from(graph, ty, 0, guard);
        let body = graph.abstract_over(guarded, Sort::Ordinal, &[guard], Has::WITNESS);
        graph.add(Node::Forall(Binder::Ordinal, body))
    }

    /// `ty` is what is left of the helper's type after `position` arguments.
    fn guard_from(
        self,
        graph: &mut Graph,
        ty: NodeId,
        mut position: usize,
        guard: NodeId,
    ) -> NodeId {
        match (graph[ty], self) {
            _ if self == Self::Waits(position) => graph.add(Node::Or(ty, guard)),
            (Node::Forall(_, body), _) => {
                let body = deeper(|| self.guard_from(graph, body, position, guard));
                graph.rebuild(ty, &[body])
            }
            (Node::Arrow(domain, codomain), _) => {
                let domain = self.guard_argument(graph, domain, &mut position, guard);
                let codomain = deeper(|| self.guard_from(graph, codomain, position, guard));
                graph.arrow(domain, codomain)
            }
            (_, Self::Matches { is_strict, .. }) if is_strict => graph.add(Node::And(ty, guard)),
            _ => ty,
        }
    }

    /// Guards the argument at `position`, and moves past it.
    fn guard_argument(
        self,
        graph: &mut Graph,
        ty: NodeId,
        position: &mut usize,
        guard: NodeId,
    ) -> NodeId {
        if matches!(self, Self::Matches { is_spread, .. } if is_spread && holds_function(graph, ty))
        {
            let mut fields = graph.children(ty);
            for field in &mut fields {
                *field = self.guard_argument(graph, *field, position, guard);
            }
            return graph.rebuild(ty, &fields);
        }
        *position += 1;
        match self {
            _ if is_function(graph, ty) => graph.add(Node::Or(ty, guard)),
            Self::Matches { argument, .. } if argument + 1 == *position => {
                graph.add(Node::And(ty, guard))
            }
            _ => ty,
        }
    }
}

fn is_function(graph: &Graph, ty: NodeId) -> bool {
    matches!(graph[ty], Node::Arrow(..))
}

/// Whether the type is a record or a tuple with a function for a field, as a visitor is.
fn holds_function(graph: &Graph, ty: NodeId) -> bool {
    matches!(graph[ty], Node::Product { fields, .. }
        if graph.fields(fields).iter().any(|field| is_function(graph, field.1)))
}

/// Adds the arguments that one of this type counts as, if it is spread.
fn spread(graph: &Graph, ty: NodeId, arguments: &mut Vec<NodeId>) {
    match holds_function(graph, ty) {
        true => (graph.children(ty).iter()).for_each(|&field| spread(graph, field, arguments)),
        false => arguments.push(ty),
    }
}

/// A lemma for each argument that a helper may match first, best first.
fn by_matched_argument(
    graph: &Graph,
    domains: &[NodeId],
    may_return_part: bool,
    is_spread: bool,
) -> Vec<Guarding> {
    let takes_function = domains.iter().any(|&ty| is_function(graph, ty));
    // The tree is likely the largest argument, beside counters and keys.
    let mut data = Vec::from_iter((0..domains.len()).filter(|&at| is_data(graph, domains[at])));
    data.sort_by_key(|&position| Reverse(graph.traits(domains[position]).weight));
    let mut guardings = Vec::new();
    for argument in data.into_iter().take(MOST_GUARDS_TRIED) {
        let variants = [(true, may_return_part), (false, takes_function)];
        let wanted = variants.into_iter().filter(|variant| variant.1);
        guardings.extend(wanted.map(|(is_strict, _)| Guarding::Matches {
            argument,
            is_strict,
            is_spread,
        }));
    }
    guardings
}

fn request(callee: Callee, aim: Aim, outermost: Option<TextId>) -> Request {
    let forms = Specialisation {
        arguments: Vec::new(),
        result: Form::Any,
    };
    Request {
        callee,
        forms,
        depth: 0,
        aim,
        outermost,
    }
}

impl Rules<'_> {
    /// The type that unification infers for a definition whose own type is `ty`, if that may be too
    /// narrow. An inferred type may lack the constructors that only a default receives. And the
    /// signature of `equal_by` gives the elements of two lists one type, and so one size.
    pub(in crate::rules) fn type_by_unification(
        &mut self,
        claim: ClaimId,
        ty: NodeId,
    ) -> Outcome<NodeId> {
        if self.strategy.reach().is_none() {
            return Ok(ty);
        }
        let claim = self.environment.program.claim(claim).original;
        let may_be_narrow = match self.environment.definition(claim) {
            Definition::Inferred(..) => true,
            Definition::Declared(_) => has_twin_arguments(self.graph, ty),
            Definition::Unproved => false,
        };
        if !may_be_narrow {
            return Ok(ty);
        }
        let (callee, used) = (
            Callee {
                claim,
                member: None,
            },
            self.used_lemmas.len(),
        );
        let inferred = self
            .use_lemma(&request(callee, Aim::Signature, None))?
            .unwrap_or(ty);
        if self.graph.without_sizes(inferred) != self.graph.without_sizes(ty) {
            return Ok(inferred);
        }
        self.used_lemmas.truncate(used);
        Ok(ty)
    }

    /// The most useful lemma that can be proved for this use of a helper.
    pub(in crate::rules) fn structural_lemma(
        &mut self,
        callee: Callee,
        signature: &Signature,
        usage: &Use,
    ) -> Outcome<Option<NodeId>> {
        let outermost = self.strategy.focus.outermost;
        for guarding in self.guardings(signature, usage) {
            if let Some(ty) = self.use_lemma(&request(callee, Aim::Layers(guarding), outermost))? {
                return Ok(Some(ty));
            }
        }
        Ok(None)
    }

    /// Whether a record is written out, or is known to hold a function under a guard.
    fn may_be_visitor(&self, argument: Site) -> bool {
        let is_guarded = |&field: &NodeId| matches!(self.graph[field], Node::Or(..));
        matches!(self.graph[argument.node], Node::Record(_))
            || (self.evident_type(argument.source))
                .is_some_and(|ty| self.graph.children(ty).iter().any(is_guarded))
    }

    /// The lemmas worth asking for, best first.
    fn guardings(&self, signature: &Signature, usage: &Use) -> Vec<Guarding> {
        let (graph, domains) = (&*self.graph, &signature.domains);
        let first_function = domains.iter().position(|&ty| is_function(graph, ty));
        let is_sized = |ty| graph.has(ty, Has::FINITE_SIZE | Has::UNKNOWN);
        // A type variable of the signature is a witness.
        let may_return_part = graph.has(signature.result, Has::FIXPOINT | Has::WITNESS)
            && usage.expected.is_none_or(is_sized);
        // A map holds its comparison too, so only a record that is given a recursive function counts.
        let mut given = domains.iter().zip(&usage.arguments);
        let has_visitor = given.any(|(&domain, &argument)| {
            holds_function(graph, domain) && self.may_be_visitor(argument)
        });
        let is_useful = first_function.is_some()
            || has_visitor
            || may_return_part
            || signature.reads_codata(graph);
        if !self.strategy.passes_guards() || !is_useful {
            return Vec::new();
        }
        let (mut guardings, given) = (Vec::new(), usage.arguments.len());
        if given > domains.len() && signature.gives_codata(graph) {
            guardings.push(Guarding::Forced);
        }
        if has_visitor {
            let mut fields = Vec::new();
            (domains.iter()).for_each(|&domain| spread(graph, domain, &mut fields));
            guardings.extend(by_matched_argument(graph, &fields, may_return_part, true));
        }
        guardings.extend(by_matched_argument(graph, domains, may_return_part, false));
        if self.assumed_by(usage).is_some()
            && given < domains.len()
            && first_function.is_some_and(|position| position < given)
        {
            // A container that is still to come can bring the guard; one that was given cannot.
            guardings.retain(
                |it| matches!(it, Guarding::Matches { argument, .. } if *argument >= given),
            );
            guardings.push(Guarding::Waits(given));
        }
        guardings.push(Guarding::Unguarded);
        guardings
    }
}

pub(super) fn is_data(graph: &Graph, ty: NodeId) -> bool {
    match graph[ty] {
        Node::Recursive { fixpoint, .. } => fixpoint == Fixpoint::Mu,
        node => matches!(node, Node::Sum(_) | Node::Product { .. }),
    }
}

/// Whether a helper takes a function, and two containers of the same generic type.
fn has_twin_arguments(graph: &mut Graph, ty: NodeId) -> bool {
    if !matches!(graph[ty], Node::Forall(..)) {
        return false;
    }
    let domains = Signature::new(graph, ty).domains;
    let is_twin = |at: usize| {
        let ty = domains[at];
        is_data(graph, ty) && graph.has(ty, Has::WITNESS) && domains[..at].contains(&ty)
    };
    domains.iter().any(|&ty| is_function(graph, ty)) && (0..domains.len()).any(is_twin)
}
