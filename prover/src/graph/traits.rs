//! Facts about a node that are cached when it is interned, so that walks can skip it.

use bitflags::bitflags;
use subcert_certificate::{Fixpoint, TextId};

use super::{Node, Sort};

bitflags! {
    /// What a node contains. Only the first two flags see inside choice operators.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Has: u16 {
        /// Something that a certificate cannot hold.
        const PROVISIONAL = 1;
        /// A fixpoint term.
        const RECURSION = 1 << 1;
        /// A type unknown, solved or not.
        const UNKNOWN = 1 << 2;
        /// A size variable.
        const SIZE_VARIABLE = 1 << 3;
        /// An ordinal other than ∞.
        const FINITE_SIZE = 1 << 4;
        /// A μ or ν type.
        const FIXPOINT = 1 << 5;
        /// A choice operator.
        const WITNESS = 1 << 6;
        /// A bound type variable to the left of an arrow.
        const NEGATIVE_VARIABLE = 1 << 7;
        /// A subterm in evaluation position that is not weakly normal.
        const COMPUTATION = 1 << 8;
        /// A finite size that rules would have to stay below, were the type on the left.
        const LIMIT_ON_LEFT = 1 << 9;
        /// The same, were the type on the right.
        const LIMIT_ON_RIGHT = 1 << 10;
        /// A fixpoint that has a free variable, outside the closed parts.
        const OPEN_FIXPOINT = 1 << 11;
        /// A closed fixpoint that [nests](super::Graph::nests).
        const NESTING = 1 << 12;
    }
}

/// The cached facts about one node.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    pub has: Has,
    /// By [`Sort`]: one more than the largest free de Bruijn index.
    loose: [u32; 3],
    /// The size as a tree, a choice operator counting for one. It saturates.
    pub weight: u32,
    /// See [`super::Graph::name`].
    pub(super) name: Option<TextId>,
}

impl Traits {
    /// Takes in the facts of the child of `node` at `position`.
    #[inline(always)]
    pub fn add_child(&mut self, node: Node, position: usize, mut child: Self) {
        if node.reverses(position) {
            child.reverse();
        }
        if let (Node::Recursive { fixpoint, .. }, 0) = (node, position)
            && child.has.contains(Has::FINITE_SIZE)
        {
            self.has |= match fixpoint {
                Fixpoint::Mu => Has::LIMIT_ON_RIGHT,
                Fixpoint::Nu => Has::LIMIT_ON_LEFT,
            };
        }
        if let Some(sort) = node.binds(position) {
            child.loose[sort as usize] = child.loose(sort).saturating_sub(1);
        }
        self.has |= child.has;
        self.weight = self.weight.saturating_add(child.weight);
        for (loose, child) in self.loose.iter_mut().zip(child.loose) {
            *loose = child.max(*loose);
        }
    }

    /// The facts of `node`, once those of all its children are in.
    #[inline]
    pub fn completed(mut self, node: Node) -> Self {
        if node.is_witness() || matches!(node, Node::Sequent(_)) {
            let has = (self.has & (Has::PROVISIONAL | Has::RECURSION)) | Has::WITNESS;
            self = Self {
                has,
                ..Self::default()
            };
        }
        self.weight = self.weight.saturating_add(1);
        self.add_own(node);
        self
    }

    fn reverse(&mut self) {
        let had = self.has;
        self.has
            .set(Has::LIMIT_ON_LEFT, had.contains(Has::LIMIT_ON_RIGHT));
        self.has
            .set(Has::LIMIT_ON_RIGHT, had.contains(Has::LIMIT_ON_LEFT));
        if self.loose(Sort::Type) > 0 {
            self.has |= Has::NEGATIVE_VARIABLE;
        }
    }

    fn add_own(&mut self, node: Node) {
        match node {
            Node::Var(index) => self.loose[Sort::Term as usize] = index + 1,
            Node::TypeVar(index) => self.loose[Sort::Type as usize] = index + 1,
            Node::OrdinalVar(index) => {
                self.loose[Sort::Ordinal as usize] = index + 1;
                self.has |= Has::FINITE_SIZE;
            }
            Node::Lambda(_) => self.has -= Has::COMPUTATION,
            Node::Apply(..) | Node::Project(..) | Node::Case { .. } | Node::Print(_) => {
                self.has |= Has::COMPUTATION;
            }
            Node::Fix(_) => self.has |= Has::COMPUTATION | Has::RECURSION,
            Node::Recursive { .. } if !self.is_closed() => {
                self.has |= Has::FIXPOINT | Has::OPEN_FIXPOINT;
            }
            Node::Recursive { .. } if self.has.contains(Has::OPEN_FIXPOINT) => {
                self.has = (self.has | Has::NESTING) - Has::OPEN_FIXPOINT;
            }
            Node::Recursive { .. } => self.has |= Has::FIXPOINT,
            Node::Forall(..) | Node::Exists(_, _, None) if self.is_closed() => {
                self.has -= Has::OPEN_FIXPOINT;
            }
            Node::And(..) | Node::Or(..) => self.has |= Has::LIMIT_ON_LEFT | Has::LIMIT_ON_RIGHT,
            Node::OrdinalWitness { .. } | Node::Parameter { .. } => self.has |= Has::FINITE_SIZE,
            Node::Unknown(_) => self.has |= Has::PROVISIONAL | Has::UNKNOWN,
            Node::Size(_) => self.has |= Has::PROVISIONAL | Has::SIZE_VARIABLE | Has::FINITE_SIZE,
            Node::OpenParameter(..) => {
                self.has |= Has::PROVISIONAL | Has::FINITE_SIZE | Has::WITNESS;
            }
            Node::Guarded(..) | Node::Scheme(_) | Node::Exists(_, _, Some(_)) => {
                self.has |= Has::PROVISIONAL
            }
            _ => {}
        }
    }

    /// One more than the largest free index of the sort.
    pub fn loose(self, sort: Sort) -> u32 {
        self.loose[sort as usize]
    }

    /// Whether no variable is free.
    pub fn is_closed(self) -> bool {
        self.loose == [0; 3]
    }
}
