//! The one account of what each kind of node is made of: its tag, its sort, its *head* and its
//! children. Identities, substitution, renumbering and printing all read a node through it, so a
//! new kind is described here and nowhere else.

use crate::current::{Binder, Field, Node, NodeId, Statement, TextId, TheoremId};

/// What a node denotes. The first three have variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    Term,
    Type,
    Ordinal,
    Context,
    Sequent,
}

impl From<Binder> for Sort {
    #[inline]
    fn from(binder: Binder) -> Sort {
        match binder {
            Binder::Type => Sort::Type,
            Binder::Ordinal => Sort::Ordinal,
        }
    }
}

/// The variables that a child may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// Those of its parent.
    Same,
    /// Those of its parent, and the one of this sort that its parent binds.
    Under(Sort),
    /// None.
    Closed,
    /// Only the parameters of its parent, which is a general sequent.
    Parameters,
}

/// A node that another refers to, with what its place there asks of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Child {
    pub node: NodeId,
    pub sort: Sort,
    pub scope: Scope,
}

/// An item of a head, which is all that a node holds beside its tag and its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// A length, a flag, a tag, a digit, or a signed number in two's complement.
    Number(u32),
    /// The de Bruijn index of a variable.
    Variable(u32),
    Text(TextId),
    Theorem(TheoremId),
}

/// Writes the account twice: once to read a node, and once, with `mut`, to edit it.
macro_rules! shape {
    ($Slot:ident, $method:ident $(, $mut:tt)?) => {
        /// A part of a node. `Optional` and `Ordinals` add nothing to the head, so a kind with several
        /// of them gives the length of all but one as a number. Otherwise identities would collide.
        #[allow(dead_code, reason = "an edit reads only the children and the texts")]
        enum $Slot<'a> {
            Plain(Atom),
            Text(&'a $($mut)? TextId),
            /// Their number and the digits are in the head.
            Digits(&'a [u32]),
            One(&'a $($mut)? NodeId, Sort, Scope),
            Optional(&'a $($mut)? Option<NodeId>, Sort, Scope),
            Ordinals(&'a $($mut)? [NodeId], Scope),
            /// Their number and the labels are in the head.
            Fields(&'a $($mut)? [Field], Sort),
            /// Ordinals. Their number and the coefficients are in the head.
            Terms(&'a $($mut)? [(i32, NodeId)]),
            /// Ordinals over parameters. Their number, and which are there, are in the head.
            Bounds(&'a $($mut)? [Option<NodeId>]),
        }

        impl Node {
            /// Visits the parts of the node in order, and gives its tag and its sort.
            #[inline(always)]
            fn $method<'a>(&'a $($mut)? self, mut visit: impl FnMut($Slot<'a>)) -> (u8, Sort) {
                use {Scope::*, Sort::*, $Slot::*};
                let number = |number: u32| Plain(Atom::Number(number));
                let variable = |index: u32| Plain(Atom::Variable(index));
                let same = |id, sort| One(id, sort, Same);
                let closed = |id, sort| One(id, sort, Closed);
                let under = |bound, id, sort| One(id, sort, Under(bound));
                macro_rules! is {
                    ($tag:literal, $sort:expr) => { ($tag, $sort) };
                    ($tag:literal, $sort:expr, $a:expr) => {{ visit($a); is!($tag, $sort) }};
                    ($tag:literal, $sort:expr, $a:expr, $b:expr) => {{
                        visit($a);
                        is!($tag, $sort, $b)
                    }};
                    ($tag:literal, $sort:expr, $a:expr, $b:expr, $c:expr) => {{
                        visit($a);
                        is!($tag, $sort, $b, $c)
                    }};
                }
                match self {
                    Node::Var(index) => is!(0, Term, variable(*index)),
                    Node::Lambda(body) => is!(1, Term, under(Term, body, Term)),
                    Node::Apply(t, u) => is!(2, Term, same(t, Term), same(u, Term)),
                    Node::Record(fields) => is!(3, Term, Fields(fields, Term)),
                    Node::Project(t, label) => is!(4, Term, same(t, Term), Text(label)),
                    Node::Construct(label, t) => is!(5, Term, Text(label), same(t, Term)),
                    Node::Case { scrutinee, branches, default } => is!(6, Term,
                        same(scrutinee, Term), Fields(branches, Term), Optional(default, Term, Same)),
                    Node::Fix(body) => is!(7, Term, under(Term, body, Term)),
                    Node::Constant(theorem) => is!(8, Term, Plain(Atom::Theorem(*theorem))),
                    Node::Print(text) => is!(9, Term, Text(text)),
                    Node::Abort => is!(10, Term),
                    Node::TermWitness { function, domain, codomain } => is!(11, Term,
                        closed(function, Term), closed(domain, Type), closed(codomain, Type)),

                    Node::TypeVar(index) => is!(12, Type, variable(*index)),
                    Node::Arrow(a, b) => is!(13, Type, same(a, Type), same(b, Type)),
                    Node::Product { fields, extensible } => is!(14, Type,
                        number((*extensible).into()), Fields(fields, Type)),
                    Node::Sum(constructors) => is!(15, Type, Fields(constructors, Type)),
                    Node::Forall(binder, body) => is!(16, Type,
                        number(*binder as u32), under((*binder).into(), body, Type)),
                    Node::Exists(binder, body) => is!(17, Type,
                        number(*binder as u32), under((*binder).into(), body, Type)),
                    Node::Recursive { fixpoint, size, body } => is!(18, Type,
                        number(*fixpoint as u32), same(size, Ordinal), under(Type, body, Type)),
                    Node::And(a, k) => is!(19, Type, same(a, Type), same(k, Ordinal)),
                    Node::Or(a, k) => is!(20, Type, same(a, Type), same(k, Ordinal)),
                    Node::TypeWitness { subject, of } => is!(21, Type,
                        closed(subject, Term), closed(of, Type)),

                    Node::OrdinalVar(index) => is!(22, Ordinal, variable(*index)),
                    Node::Infinity => is!(23, Ordinal),
                    Node::Successor(k) => is!(24, Ordinal, same(k, Ordinal)),
                    Node::OrdinalWitness { subject, of } => is!(25, Ordinal,
                        closed(subject, Term), closed(of, Type)),
                    Node::Parameter { sequent, index, bound } => is!(26, Ordinal,
                        closed(sequent, Sequent), number(*index), Optional(bound, Ordinal, Closed)),

                    Node::Context(members) => is!(27, Context, Ordinals(members, Closed)),
                    Node::Sequent(sequent) => {
                        let (count, kind) = (sequent.positives.len(), sequent.statement.tag());
                        visit(Bounds(&$($mut)? sequent.bounds));
                        visit(number(count as u32));
                        visit(Ordinals(&$($mut)? sequent.positives, Parameters));
                        visit(Ordinals(&$($mut)? sequent.carried, Closed));
                        let (first, sort, second) = match &$($mut)? sequent.statement {
                            Statement::Typing { term, ty } => (term, Term, ty),
                            Statement::Subtyping { left, right } => (left, Type, right),
                        };
                        is!(28, Sequent,
                            number(kind), One(first, sort, Parameters), One(second, Type, Parameters))
                    }

                    Node::Linear { constant, terms, divisor } => is!(29, Ordinal,
                        number(constant.cast_unsigned()), Terms(terms), number(*divisor)),
                    Node::Family(body) => is!(30, Type, under(Ordinal, body, Type)),
                    Node::At(a, k) => is!(31, Type, same(a, Type), same(k, Ordinal)),
                    Node::Conditional(k, a, b) => is!(32, Type,
                        same(k, Ordinal), same(a, Type), same(b, Type)),
                    Node::Indexed(t, k) => is!(33, Term, closed(t, Term), closed(k, Ordinal)),
                    Node::Numeral { zero, successor, digits } => is!(34, Term,
                        Text(zero), Text(successor), Digits(digits)),
                }
            }
        }
    };
}

shape!(Slot, visit);
shape!(SlotMut, visit_mut, mut);

/// The most parts that a node has: those of a general sequent.
const MOST_SLOTS: usize = 7;

impl Slot<'_> {
    /// How many places it has for children. That of an absent bound is empty.
    #[inline(always)]
    fn places(&self) -> usize {
        match self {
            Slot::Plain(_) | Slot::Text(_) | Slot::Digits(_) => 0,
            Slot::One(..) => 1,
            Slot::Optional(node, ..) => node.is_some().into(),
            Slot::Ordinals(list, _) => list.len(),
            Slot::Fields(list, _) => list.len(),
            Slot::Terms(list) => list.len(),
            Slot::Bounds(list) => list.len(),
        }
    }

    /// The child in one of those places.
    #[inline(always)]
    fn child(&self, place: usize) -> Option<Child> {
        let (node, sort, scope) = match *self {
            Slot::Plain(_) | Slot::Text(_) | Slot::Digits(_) => return None,
            Slot::One(&node, sort, scope) => (node, sort, scope),
            Slot::Optional(&node, sort, scope) => (node?, sort, scope),
            Slot::Ordinals(list, scope) => (*list.get(place)?, Sort::Ordinal, scope),
            Slot::Fields(list, sort) => (list.get(place)?.1, sort, Scope::Same),
            Slot::Terms(list) => (list.get(place)?.1, Sort::Ordinal, Scope::Same),
            Slot::Bounds(list) => ((*list.get(place)?)?, Sort::Ordinal, Scope::Parameters),
        };
        Some(Child { node, sort, scope })
    }

    /// Whether both have the same part of a head, and as many children.
    #[inline(always)]
    fn same_head(&self, other: &Slot) -> bool {
        fn alike<T, K: Eq>(a: &[T], b: &[T], key: fn(&T) -> K) -> bool {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| key(a) == key(b))
        }
        match (self, other) {
            (Slot::Plain(a), Slot::Plain(b)) => a == b,
            (Slot::Text(a), Slot::Text(b)) => a == b,
            (Slot::Digits(a), Slot::Digits(b)) => a == b,
            (Slot::One(..), Slot::One(..)) => true,
            (Slot::Optional(a, ..), Slot::Optional(b, ..)) => a.is_some() == b.is_some(),
            (Slot::Ordinals(a, _), Slot::Ordinals(b, _)) => a.len() == b.len(),
            (Slot::Fields(a, _), Slot::Fields(b, _)) => alike(a, b, |field| field.0),
            (Slot::Terms(a), Slot::Terms(b)) => alike(a, b, |term| term.0),
            (Slot::Bounds(a), Slot::Bounds(b)) => alike(a, b, Option::is_some),
            _ => false,
        }
    }

    /// Adds its part of the head.
    #[inline(always)]
    fn describe(&self, head: &mut Vec<Atom>) {
        fn list<T>(head: &mut Vec<Atom>, items: &[T], atom: impl Fn(&T) -> Atom) {
            head.push(Atom::Number(items.len() as u32));
            head.extend(items.iter().map(atom));
        }
        match *self {
            Slot::One(..) | Slot::Optional(..) | Slot::Ordinals(..) => {}
            Slot::Plain(atom) => head.push(atom),
            Slot::Text(&text) => head.push(Atom::Text(text)),
            Slot::Digits(digits) => list(head, digits, |&digit| Atom::Number(digit)),
            Slot::Fields(fields, _) => list(head, fields, |field| Atom::Text(field.0)),
            Slot::Terms(terms) => list(head, terms, |term| Atom::Number(term.0.cast_unsigned())),
            Slot::Bounds(bounds) => list(head, bounds, |it| Atom::Number(it.is_some().into())),
        }
    }
}

impl Node {
    /// The number of its kind, in the binary encoding and in identities.
    #[inline]
    pub fn tag(&self) -> u8 {
        self.visit(drop).0
    }

    /// What it denotes.
    #[inline]
    pub fn sort(&self) -> Sort {
        self.visit(drop).1
    }

    /// The version of the format that brought its kind in.
    #[inline]
    pub fn format_version(&self) -> u32 {
        match self.tag() {
            0..29 => 1,
            29..35 => 2,
            // No file may hold a kind that has not been given a version.
            _ => u32::MAX,
        }
    }

    /// The theorem that its head names, as that of a constant does.
    #[inline]
    pub fn theorem(&self) -> Option<TheoremId> {
        let mut named = None;
        self.visit(|slot| {
            if let Slot::Plain(Atom::Theorem(theorem)) = slot {
                named = Some(theorem);
            }
        });
        named
    }

    /// All that it holds beside its tag and its children, as `docs/format.md` lists it.
    pub fn head(&self) -> Vec<Atom> {
        let mut head = Vec::new();
        self.visit(|slot| slot.describe(&mut head));
        head
    }

    /// Whether the two nodes are equal but for the nodes that their children are.
    pub fn same_head(&self, other: &Node) -> bool {
        self.pair_children(other, |_, _| {})
    }

    /// Gives `pair` each of its children with the one that `other` has in that place, and says
    /// whether they have the [same head](Self::same_head). If not, the pairs mean nothing.
    #[inline]
    pub fn pair_children(&self, other: &Node, mut pair: impl FnMut(Child, NodeId)) -> bool {
        let mut slots = [const { None }; MOST_SLOTS];
        let mut empty = slots.iter_mut();
        let (tag, _) = other.visit(|slot| empty.next().map_or((), |place| *place = Some(slot)));
        let (mut slots, mut same) = (slots.iter(), true);
        let (own_tag, _) = self.visit(
            #[inline(always)]
            |own| match slots.next() {
                Some(Some(theirs)) if own.same_head(theirs) => {
                    for place in 0..own.places() {
                        if let (Some(a), Some(b)) = (own.child(place), theirs.child(place)) {
                            pair(a, b.node);
                        }
                    }
                }
                _ => same = false,
            },
        );
        same && tag == own_tag
    }

    /// The nodes that it refers to, in the order of the encoding.
    #[inline]
    pub fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + '_ {
        self.typed_children().map(|child| child.node)
    }

    /// Its [children](Self::children), each with its sort and its scope.
    #[inline]
    pub fn typed_children(&self) -> impl DoubleEndedIterator<Item = Child> + Clone + '_ {
        (0..self.places()).filter_map(|place| self.child(place))
    }

    #[inline]
    fn places(&self) -> usize {
        let mut places = 0;
        self.visit(|slot| places += slot.places());
        places
    }

    #[inline]
    fn child(&self, place: usize) -> Option<Child> {
        let (mut found, mut start) = (None, 0);
        self.visit(
            #[inline(always)]
            |slot| {
                if (start..start + slot.places()).contains(&place) {
                    found = slot.child(place - start);
                }
                start += slot.places();
            },
        );
        found
    }

    /// The sort of the one variable that it binds, if it is a binder.
    pub fn binds(&self) -> Option<Sort> {
        let mut bound = None;
        self.visit(|slot| {
            if let Slot::One(_, _, Scope::Under(sort)) = slot {
                bound = Some(sort);
            }
        });
        bound
    }

    /// Whether it is of a kind that holds labels, or a printed string.
    #[inline]
    pub fn has_texts(&self) -> bool {
        let mut found = false;
        self.visit(|slot| found |= matches!(slot, Slot::Text(_) | Slot::Fields(..)));
        found
    }

    /// Replaces each of its children and each of its texts, in order.
    #[inline]
    pub fn edit(
        &mut self,
        mut child: impl FnMut(NodeId) -> NodeId,
        mut text: impl FnMut(TextId) -> TextId,
    ) {
        let mut edit = |id: &mut NodeId| *id = child(*id);
        self.visit_mut(
            #[inline(always)]
            |slot| match slot {
                SlotMut::Plain(_) | SlotMut::Digits(_) => {}
                SlotMut::Text(id) => *id = text(*id),
                SlotMut::One(id, ..) => edit(id),
                SlotMut::Optional(id, ..) => id.iter_mut().for_each(&mut edit),
                SlotMut::Ordinals(list, _) => list.iter_mut().for_each(&mut edit),
                SlotMut::Terms(list) => list.iter_mut().for_each(|term| edit(&mut term.1)),
                SlotMut::Bounds(list) => list.iter_mut().flatten().for_each(&mut edit),
                SlotMut::Fields(list, _) => list.iter_mut().for_each(|(label, id)| {
                    edit(id);
                    *label = text(*label);
                }),
            },
        );
    }
}
