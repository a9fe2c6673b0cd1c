//! Choosing the ordinals of a fixpoint's type to reason by induction on.

use subcert_certificate::{Binder, Fixpoint, NodeId};
use subcert_kernel::closure::MAX_ARITY;

use crate::derivation::{ContextId, Parameter, Role};
use crate::graph::{Has, HypothesisId, Node, Side, SizeId};
use crate::rules::Rules;
use crate::rules::strategy::Decoration;
use crate::support::{Key, deeper};

/// The other half of a matrix is for carried ordinals.
pub(super) const MOST_PARAMETERS: usize = MAX_ARITY / 2;

/// An inferred type may mention thousands of sizes, and each call would copy them all.
const MOST_DEPENDENTS: usize = 256;

/// A type with parameters in it, for the hypothesis that is added next.
pub(super) struct Decorated {
    pub ty: NodeId,
    pub parameters: Vec<Parameter>,
    /// What to give the parameters to get the original type back, or a subtype of it.
    pub arguments: Vec<NodeId>,
    pub dependents: Vec<SizeId>,
    hypothesis: HypothesisId,
    context: ContextId,
    /// Whether sizes that the fixpoint produces, rather than consumes, become dependents.
    infers_results: bool,
    offset: u32,
    /// Of the sizes still to come, those that have one parameter between them, as bits.
    shared: u32,
    shared_parameter: Option<NodeId>,
}

/// Where a part stands in the whole type, which is on the right.
#[derive(Clone, Copy)]
struct Place {
    side: Side,
    /// To the left of how many arrows.
    order: u8,
    in_fixpoint: bool,
    /// Whether a quantifier here can be moved to the front of the type.
    is_prenex: bool,
}

impl Rules<'_> {
    pub(super) fn start_decoration(&self, ty: NodeId, context: ContextId) -> Decorated {
        Decorated {
            ty,
            parameters: Vec::new(),
            arguments: Vec::new(),
            dependents: Vec::new(),
            hypothesis: self.draft.blocks.next_hypothesis(),
            context,
            infers_results: false,
            offset: 0,
            shared: 0,
            shared_parameter: None,
        }
    }

    /// Makes a parameter of each leading `∀α`, of each μ that is consumed and each ν that is produced.
    pub(super) fn decorate(&mut self, ty: NodeId, context: ContextId) -> Decorated {
        self.decorate_at(ty, context, 0)
    }

    /// The same, with `α+offset` for each parameter `α` of a fixpoint.
    pub(super) fn decorate_at(&mut self, ty: NodeId, context: ContextId, offset: u32) -> Decorated {
        let mut decorated = self.start_decoration(ty, context);
        decorated.infers_results = true;
        decorated.offset = offset;
        decorated.shared = self
            .sizing
            .shared
            .get(decorated.hypothesis.position())
            .copied()
            .unwrap_or(0);
        self.decorate_rest(&mut decorated, true);
        decorated
    }

    /// Like [`Self::decorate`], but no parameter is bounded, as none can be under a `∀`.
    pub(super) fn decorate_scheme(&mut self, ty: NodeId, context: ContextId) -> Decorated {
        let mut decorated = self.decorate(ty, context);
        decorated
            .parameters
            .iter_mut()
            .for_each(|parameter| parameter.bound = None);
        decorated
    }

    /// Decorates the sizes that are not parameters yet.
    pub(super) fn decorate_rest(&mut self, decorated: &mut Decorated, is_prenex: bool) {
        let top = Place {
            side: Side::Right,
            order: 0,
            in_fixpoint: false,
            is_prenex,
        };
        decorated.ty = self.decorate_part(decorated.ty, top, decorated);
    }

    pub(super) fn add_parameter(
        &mut self,
        decorated: &mut Decorated,
        argument: NodeId,
        bound: Option<NodeId>,
    ) -> NodeId {
        let node = self.graph.add(Node::OpenParameter(
            decorated.hypothesis,
            decorated.parameters.len() as u32,
        ));
        decorated.parameters.push(Parameter {
            node,
            bound,
            is_positive: false,
            name: None,
        });
        decorated.arguments.push(argument);
        node
    }

    fn decorate_part(&mut self, ty: NodeId, place: Place, decorated: &mut Decorated) -> NodeId {
        let node = self.graph[ty];
        // Only a thorough attempt gives a size to an inner fixpoint that has none.
        let is_left_alone = place.in_fixpoint
            && !self.strategy.is_thorough()
            && !self.graph.has(ty, Has::FINITE_SIZE);
        if is_left_alone
            || !self.graph.has(ty, Has::FIXPOINT)
            || decorated.parameters.len() >= MOST_PARAMETERS
            || decorated.dependents.len() >= MOST_DEPENDENTS
            || self.spend(1).is_err()
        {
            return ty;
        }
        match (node, place.side) {
            (Node::Forall(Binder::Ordinal, _), Side::Right)
            | (Node::Exists(Binder::Ordinal, ..), Side::Left)
                if place.is_prenex =>
            {
                let argument = self.draft.sizes.fresh(self.graph, decorated.context);
                let parameter = self.add_parameter(decorated, argument, None);
                if let Some(added) = decorated.parameters.last_mut() {
                    added.name = self.graph.name(ty);
                }
                let body = self.graph.instantiate(ty, parameter);
                return deeper(|| self.decorate_part(body, place, decorated));
            }
            (Node::Recursive { .. }, _) => return self.decorate_recursive(ty, place, decorated),
            _ => {}
        }
        let is_prenex = place.is_prenex
            && match (node, place.side) {
                (Node::Arrow(..) | Node::Forall(..), side) => side == Side::Right,
                (Node::Exists(..), side) => side == Side::Left,
                _ => matches!(node, Node::Product { .. } | Node::Guarded(..)),
            };
        let mut parts = self.graph.children(ty);
        for (position, part) in parts.iter_mut().enumerate() {
            let reverses = node.reverses(position);
            let inner = Place {
                side: place.side.reversed_if(reverses),
                order: place.order.saturating_add(u8::from(reverses)),
                is_prenex,
                ..place
            };
            *part = deeper(|| self.decorate_part(*part, inner, decorated));
        }
        self.graph.rebuild(ty, &parts)
    }

    fn decorate_recursive(
        &mut self,
        ty: NodeId,
        place: Place,
        decorated: &mut Decorated,
    ) -> NodeId {
        let Node::Recursive {
            fixpoint,
            size,
            body,
        } = self.graph[ty]
        else {
            return ty;
        };
        let decoration = self.strategy.decoration;
        let is_inductive = place.side.is_inductive(fixpoint);
        // In `νX.μY.F` as an argument, only the unfolding shows the μ that the first steps consume.
        let mut result = body;
        while let Node::Arrow(_, codomain) = self.graph[result] {
            result = codomain;
        }
        let hides_mu = matches!(
            self.graph[result],
            Node::Recursive {
                fixpoint: Fixpoint::Mu,
                ..
            }
        ) && fixpoint == Fixpoint::Nu;
        if hides_mu
            && !is_inductive
            && !place.in_fixpoint
            && self.graph[size] == Node::Infinity
            && self.graph.traits(ty).is_closed()
            && !self.graph.has(ty, Has::NEGATIVE_VARIABLE)
        {
            self.openings.met_hidden_mu = true;
            if decoration == Decoration::Inductive {
                let unfolded = self.graph.instantiate(ty, ty);
                return deeper(|| self.decorate_part(unfolded, place, decorated));
            }
        }
        let is_outermost = !place.in_fixpoint && place.order <= 1;
        let is_finite = !self.graph.is_infinite(size);
        let base = self.graph.split_offset(size).0;
        let is_free = self.graph.traits(size).is_closed()
            && decorated
                .parameters
                .iter()
                .all(|parameter| parameter.node != base);
        let new_size = if !is_free {
            size
        } else if is_inductive && (is_outermost || self.strategy.is_thorough()) {
            // The bound keeps what is known of the size outside.
            let bound = is_finite.then(|| self.graph.plus(size, 1));
            let is_shared = decorated.shared & 1 == 1;
            let known = decorated.shared_parameter.filter(|_| is_shared);
            let parameter = known.unwrap_or_else(|| self.add_parameter(decorated, size, bound));
            decorated.shared_parameter = decorated
                .shared_parameter
                .or(is_shared.then_some(parameter));
            decorated.shared >>= 1;
            self.graph
                .plus(parameter, if is_outermost { decorated.offset } else { 0 })
        } else if !is_inductive
            && decorated.infers_results
            && (is_finite || is_outermost && self.strategy.is_thorough())
        {
            let role = Role::Dependent(decorated.hypothesis);
            let variable = self.draft.sizes.add(role, decorated.context);
            decorated.dependents.push(variable);
            self.graph.add(Node::Size(variable))
        } else {
            size
        };
        let inner = Place {
            in_fixpoint: true,
            is_prenex: false,
            ..place
        };
        let body = deeper(|| self.decorate_part(body, inner, decorated));
        self.graph.rebuild(ty, &[new_size, body])
    }
}
