//! Choosing the ordinals of a fixpoint's type to reason by induction on.

use subcert_certificate::{Binder, Fixpoint, NodeId};
use subcert_kernel::closure::MAX_ARITY;

use crate::derivation::{ContextId, Parameter, Role, SizeVariables};
use crate::graph::{Graph, Has, HypothesisId, Node, Side, SizeId};
use crate::rules::strategy::Decoration;
use crate::rules::{Reach, Rules};
use crate::support::{Key, deeper};

/// The other half of a matrix is for carried ordinals.
pub(super) const MOST_PARAMETERS: usize = MAX_ARITY / 2;

/// An inferred type may mention thousands of sizes, and each call would copy them all.
const MOST_DEPENDENTS: usize = 256;

/// Outside a lemma, the layers of a heavier result are not worth inferring.
const HEAVIEST_INFERRED: u32 = 256;

/// Which parameters of a block stand as `α+1`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Successors {
    None,
    /// The outermost ones. With layers, only that of the argument that is matched first.
    Taken,
    /// That of the stream that is the result.
    Produced,
}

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
    successors: Successors,
    /// How many more of the sizes that it consumes are to stay as they are.
    to_skip: usize,
    /// Of the sizes still to come, those that have one parameter between them, as bits.
    shared: u32,
    shared_parameter: Option<NodeId>,
    most_parameters: usize,
}

impl Decorated {
    pub fn add_parameter(
        &mut self,
        graph: &mut Graph,
        argument: NodeId,
        bound: Option<NodeId>,
    ) -> NodeId {
        let index = self.parameters.len() as u32;
        let node = graph.add(Node::OpenParameter(self.hypothesis, index));
        self.parameters.push(Parameter {
            node,
            bound,
            is_positive: false,
            name: None,
        });
        self.arguments.push(argument);
        node
    }

    fn is_full(&self) -> bool {
        self.parameters.len() >= self.most_parameters || self.dependents.len() >= MOST_DEPENDENTS
    }

    /// Whether a size of the type is neither bound in it nor made of a parameter already.
    fn may_replace(&self, graph: &Graph, size: NodeId) -> bool {
        let base = graph.split_offset(size).0;
        graph.traits(size).is_closed() && self.parameters.iter().all(|own| own.node != base)
    }

    /// The parameter for a size that the fixpoint consumes.
    fn consumed(&mut self, graph: &mut Graph, size: NodeId) -> NodeId {
        // The bound keeps what is known of the size outside.
        let bound = (!graph.is_infinite(size)).then(|| graph.plus(size, 1));
        let is_shared = self.shared & 1 == 1;
        let known = self.shared_parameter.filter(|_| is_shared);
        let parameter = known.unwrap_or_else(|| self.add_parameter(graph, size, bound));
        self.shared_parameter = self.shared_parameter.or(is_shared.then_some(parameter));
        self.shared >>= 1;
        parameter
    }

    /// The dependent for a size that the fixpoint produces.
    fn produced(&mut self, graph: &mut Graph, sizes: &mut SizeVariables) -> NodeId {
        let variable = sizes.add(Role::Dependent(self.hypothesis), self.context);
        self.dependents.push(variable);
        graph.add(Node::Size(variable))
    }
}

/// Where a part stands in the whole type, which is on the right.
#[derive(Clone, Copy)]
struct Place {
    side: Side,
    /// To the left of how many arrows.
    order: u8,
    in_fixpoint: bool,
    /// Whether it is under the `∧` of a guard.
    is_guarded: bool,
    /// Whether it is part of a function that is an argument.
    in_callback: bool,
    /// Whether a quantifier here can be moved to the front of the type.
    is_prenex: bool,
}

impl Rules<'_> {
    pub(super) fn start_decoration(&self, ty: NodeId, context: ContextId) -> Decorated {
        // An outermost block carries nothing.
        let most_parameters = match (self.strategy.reach(), self.scope.block) {
            (Some(Reach::Matches | Reach::Helpers), None) => MAX_ARITY,
            _ => MOST_PARAMETERS,
        };
        Decorated {
            ty,
            parameters: Vec::new(),
            arguments: Vec::new(),
            dependents: Vec::new(),
            hypothesis: self.draft.blocks.next_hypothesis(),
            context,
            infers_results: false,
            successors: Successors::None,
            to_skip: 0,
            shared: 0,
            shared_parameter: None,
            most_parameters,
        }
    }

    /// Makes a parameter of each leading `∀α`, of each μ that is consumed and each ν that is produced.
    pub(super) fn decorate(&mut self, ty: NodeId, context: ContextId) -> Decorated {
        self.decorate_at(ty, context, Successors::None)
    }

    /// The same, with `α+1` for some parameters `α`.
    pub(super) fn decorate_at(
        &mut self,
        ty: NodeId,
        context: ContextId,
        successors: Successors,
    ) -> Decorated {
        let skipped = self.strategy.focus.skipped;
        let decorated = self.decorate_window(ty, context, successors, skipped);
        let room = decorated.most_parameters - decorated.parameters.len();
        self.openings.has_more_sizes |= room == 0;
        if skipped == 0 || room == 0 {
            return decorated;
        }
        // The window ends past the last size, so it is moved back.
        let skipped = (skipped - decorated.to_skip).saturating_sub(room);
        self.decorate_window(ty, context, successors, skipped)
    }

    fn decorate_window(
        &mut self,
        ty: NodeId,
        context: ContextId,
        successors: Successors,
        skipped: usize,
    ) -> Decorated {
        let mut decorated = self.start_decoration(ty, context);
        decorated.to_skip = skipped;
        decorated.infers_results = true;
        decorated.successors = successors;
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
            is_guarded: false,
            in_callback: false,
            is_prenex,
        };
        decorated.ty = self.decorate_part(decorated.ty, top, decorated);
    }

    fn decorate_part(&mut self, ty: NodeId, place: Place, decorated: &mut Decorated) -> NodeId {
        let node = self.graph[ty];
        // Only a thorough attempt gives a size to an inner fixpoint that has none.
        let is_left_alone = place.in_fixpoint
            && !self.strategy.is_thorough()
            && !self.graph.has(ty, Has::FINITE_SIZE);
        if is_left_alone
            || !self.graph.has(ty, Has::FIXPOINT)
            || decorated.is_full()
            || self.spend(1).is_err()
        {
            return ty;
        }
        let has_layers = self.strategy.reach().is_some() && self.graph.traits(ty).is_closed();
        match (node, place.side) {
            (Node::Forall(Binder::Ordinal, _), Side::Right)
            | (Node::Exists(Binder::Ordinal, ..), Side::Left)
                if place.is_prenex =>
            {
                let argument = self.draft.sizes.fresh(self.graph, decorated.context);
                let parameter = decorated.add_parameter(self.graph, argument, None);
                decorated.shared >>= 1;
                if let Some(added) = decorated.parameters.last_mut() {
                    added.name = self.graph.name(ty);
                }
                let body = self.graph.instantiate(ty, parameter);
                return deeper(|| self.decorate_part(body, place, decorated));
            }
            (Node::Forall(Binder::Type, _), Side::Right) if has_layers => {
                let body = self.graph.open_generic(ty);
                let body = deeper(|| self.decorate_part(body, place, decorated));
                return self.graph.close_generic(ty, body);
            }
            (Node::Recursive { .. }, _) if has_layers => {
                return self.decorate_layers(ty, place, decorated);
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
                is_guarded: place.is_guarded || matches!(node, Node::And(..)),
                in_callback: place.in_callback
                    || place.order > 0 && matches!(node, Node::Arrow(..)),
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
        let new_size = if !decorated.may_replace(self.graph, size) {
            size
        } else if is_inductive && (is_outermost || self.strategy.is_thorough()) {
            let parameter = decorated.consumed(self.graph, size);
            let is_raised = is_outermost && decorated.successors != Successors::None;
            self.graph.plus(parameter, u32::from(is_raised))
        } else if !is_inductive
            && decorated.infers_results
            && (is_finite || is_outermost && self.strategy.is_thorough())
        {
            decorated.produced(self.graph, &mut self.draft.sizes)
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

    /// Decorates each layer of a closed recursive type.
    fn decorate_layers(&mut self, ty: NodeId, place: Place, decorated: &mut Decorated) -> NodeId {
        let infers_sizes = match self.strategy.reach() {
            _ if place.order > 1 => true,
            Some(Reach::Lemma) => true,
            Some(Reach::Helpers) => self.graph.traits(ty).weight <= HEAVIEST_INFERRED,
            Some(Reach::Matches) | None => false,
        };
        let is_codata =
            matches!(self.graph[ty], Node::Recursive { fixpoint, .. } if fixpoint == Fixpoint::Nu);
        if self.strategy.reach() == Some(Reach::Helpers) && place.order == 1 {
            self.offer_as_outermost(ty);
        }
        let is_raised = match decorated.successors {
            Successors::None => false,
            Successors::Taken => place.is_guarded,
            Successors::Produced => place.order == 0,
        };
        let (sizes, raised) = (&mut self.draft.sizes, &mut self.structure.raised);
        self.graph.resize_layers(ty, |graph, layer| {
            let Node::Recursive { fixpoint, size, .. } = graph[layer] else {
                return layer;
            };
            // The depth to which a stream is read must not be taken for the size of its elements.
            let is_element = fixpoint == Fixpoint::Mu && is_codata;
            if is_element || decorated.is_full() || !decorated.may_replace(graph, size) {
                size
            } else if place.side.is_inductive(fixpoint) {
                if let Some(fewer) = decorated.to_skip.checked_sub(1) {
                    decorated.to_skip = fewer;
                    return size;
                }
                // What the caller's function gives may well be larger than the other arguments.
                decorated.shared &= !u32::from(place.in_callback);
                let (parameter, is_raised) =
                    (decorated.consumed(graph, size), is_raised && layer == ty);
                raised.extend(is_raised.then_some(parameter));
                graph.plus(parameter, u32::from(is_raised))
            } else if infers_sizes || !graph.is_infinite(size) {
                decorated.produced(graph, sizes)
            } else {
                size
            }
        })
    }
}
