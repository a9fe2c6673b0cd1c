//! Shorthands for the nodes that rules mention.

use smallvec::SmallVec;
use subcert_certificate::{Binder, Field, Fixpoint, NodeId, TextId};

use super::{Graph, Node, Side, UnknownId};

impl Graph {
    pub fn infinity(&mut self) -> NodeId {
        self.add(Node::Infinity)
    }

    /// `ordinal + count`
    pub fn plus(&mut self, ordinal: NodeId, count: u32) -> NodeId {
        (0..count).fold(ordinal, |below, _| self.add(Node::Successor(below)))
    }

    /// An ordinal as a base that is no successor, and an offset.
    pub fn split_offset(&self, mut ordinal: NodeId) -> (NodeId, u32) {
        let mut offset = 0;
        while let Node::Successor(below) = self[ordinal] {
            (ordinal, offset) = (below, offset + 1);
        }
        (ordinal, offset)
    }

    /// Whether the ordinal is `∞` or one of its successors.
    pub fn is_infinite(&self, ordinal: NodeId) -> bool {
        self[self.split_offset(ordinal).0] == Node::Infinity
    }

    /// Whether the ordinal is above zero in every context.
    pub fn is_evidently_positive(&self, ordinal: NodeId) -> bool {
        matches!(self[ordinal], Node::Infinity | Node::Successor(_))
    }

    pub fn as_unknown(&self, ty: NodeId) -> Option<UnknownId> {
        match self[ty] {
            Node::Unknown(unknown) => Some(unknown),
            _ => None,
        }
    }

    /// Some ordinal below `bound`, provided that `bound` is positive.
    pub fn anything_below(&mut self, bound: NodeId) -> NodeId {
        let no_fields = self.add_fields(&[]);
        let subject = self.add(Node::Record(no_fields));
        let body = self.add(Node::TypeVar(0));
        let of = self.recursive(Fixpoint::Mu, bound, body);
        self.add(Node::OrdinalWitness { subject, of })
    }

    pub fn arrow(&mut self, domain: NodeId, codomain: NodeId) -> NodeId {
        self.add(Node::Arrow(domain, codomain))
    }

    pub fn product(&mut self, sorted: &[Field], extensible: bool) -> NodeId {
        let fields = self.add_fields(sorted);
        self.add(Node::Product { fields, extensible })
    }

    pub fn sum(&mut self, sorted: &[Field]) -> NodeId {
        let fields = self.add_fields(sorted);
        self.add(Node::Sum(fields))
    }

    pub fn recursive(&mut self, fixpoint: Fixpoint, size: NodeId, body: NodeId) -> NodeId {
        self.add(Node::Recursive {
            fixpoint,
            size,
            body,
        })
    }

    /// For two μ types or two ν types: the size that `mono` needs to be the smaller, then the other.
    pub fn ordered_sizes(&self, left: NodeId, right: NodeId) -> Option<(NodeId, NodeId)> {
        let parts = |ty| match self[ty] {
            Node::Recursive { fixpoint, size, .. } => Some((fixpoint, size)),
            _ => None,
        };
        match (parts(left)?, parts(right)?) {
            ((Fixpoint::Mu, smaller), (Fixpoint::Mu, larger))
            | ((Fixpoint::Nu, larger), (Fixpoint::Nu, smaller)) => Some((smaller, larger)),
            _ => None,
        }
    }

    /// [`Self::ordered_sizes`], if the sizes are all that differs.
    pub fn only_sizes_differ(&self, left: NodeId, right: NodeId) -> Option<(NodeId, NodeId)> {
        self.ordered_sizes(left, right)
            .filter(|_| self.children(left)[1] == self.children(right)[1])
    }

    /// The recursive type `ty` at another size.
    pub fn resize(&mut self, ty: NodeId, size: NodeId) -> NodeId {
        let mut parts = self.children(ty);
        parts[0] = size;
        self.rebuild(ty, &parts)
    }

    /// `{}`
    pub fn unit(&mut self) -> NodeId {
        self.product(&[], false)
    }

    /// The type that is a subtype of all when on the left (`∀X.X`), and a supertype of all when
    /// on the right (`∃X.X`).
    pub fn extreme(&mut self, side: Side) -> NodeId {
        let variable = self.add(Node::TypeVar(0));
        self.add(match side {
            Side::Left => Node::Forall(Binder::Type, variable),
            Side::Right => Node::Exists(Binder::Type, variable, None),
        })
    }

    /// Whether `ty` is [`Self::extreme`] on that side.
    pub fn is_extreme(&self, side: Side, ty: NodeId) -> bool {
        match (side, self[ty]) {
            (Side::Left, Node::Forall(Binder::Type, body))
            | (Side::Right, Node::Exists(Binder::Type, body, _)) => self[body] == Node::TypeVar(0),
            _ => false,
        }
    }

    /// Whether unfolding the type reaches a connective: `μX.X` never does.
    pub fn is_contractive(&self, ty: NodeId) -> bool {
        self.empty_cycle(ty).is_none()
    }

    /// The fixpoint that unfolding the type returns to for ever, without passing a connective.
    pub fn empty_cycle(&self, mut ty: NodeId) -> Option<Fixpoint> {
        let mut binders = SmallVec::<[Option<Fixpoint>; 8]>::new();
        loop {
            match self[ty] {
                Node::Recursive { fixpoint, body, .. } => {
                    binders.push(Some(fixpoint));
                    ty = body;
                }
                Node::Forall(binder, body) | Node::Exists(binder, body, _) => {
                    binders.extend((binder == Binder::Type).then_some(None));
                    ty = body;
                }
                Node::TypeVar(index) => return *binders.iter().rev().nth(index as usize)?,
                _ => return None,
            }
        }
    }

    /// `ε_{x∈domain}(body ∉ codomain)`, where `function` is `λx.body`.
    pub fn term_witness(&mut self, function: NodeId, domain: NodeId, codomain: NodeId) -> NodeId {
        self.add(Node::TermWitness {
            function,
            domain,
            codomain,
        })
    }

    /// The counterexample to `left ⊂ right`, if there is one.
    pub fn counterexample(&mut self, left: NodeId, right: NodeId) -> NodeId {
        let identity = self.identity();
        self.term_witness(identity, left, right)
    }

    /// The argument on which `function` fails to have the type `domain → codomain`.
    pub fn bad_argument(&mut self, function: NodeId, domain: NodeId, codomain: NodeId) -> NodeId {
        let variable = self.add(Node::Var(0));
        let call = self.add(Node::Apply(function, variable));
        let expanded = self.add(Node::Lambda(call));
        self.term_witness(expanded, domain, codomain)
    }

    /// `case scrutinee of constructor x → x`
    pub fn payload(&mut self, scrutinee: NodeId, constructor: TextId) -> NodeId {
        let identity = self.identity();
        let branches = self.add_fields(&[(constructor, identity)]);
        self.add(Node::Case {
            scrutinee,
            branches,
            default: None,
        })
    }

    fn identity(&mut self) -> NodeId {
        let variable = self.add(Node::Var(0));
        self.add(Node::Lambda(variable))
    }
}
