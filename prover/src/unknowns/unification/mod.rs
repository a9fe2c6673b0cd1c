//! Unification of regular types, as in ML but with no occurs check.
//!
//! Bounds are solved one unknown at a time, which cannot find types that are recursive through each
//! other. Here types that flow into each other are one *class*, and a class has all the labels that
//! any use mentions. The result is only a guess, so a conflict is passed over rather than reported.

mod spelling;

use std::collections::BTreeMap;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Binder, NodeId, TextId};

use super::Guesser;
use crate::derivation::Outcome;
use crate::graph::{Has, Node};
use crate::support::{Table, index_type};

index_type!(
    /// A type, up to those that it was unified with.
    ClassId
);

/// The keys of an arrow's parts.
const DOMAIN: TextId = TextId(0);
const CODOMAIN: TextId = TextId(1);

/// The outermost connective of a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Free,
    /// That of this type, which has not been looked into yet.
    Unopened(NodeId),
    Arrow,
    Record {
        is_extensible: bool,
    },
    /// It is *closed* if some use allows no other constructors.
    Variant {
        is_closed: bool,
    },
    Abstract,
}

/// How far a class can be relied on to be the type that was meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Authority {
    Free,
    Inferred,
    /// Somebody wrote it, but for its parameters.
    Generic,
    Ground,
}

struct Class {
    parent: Option<ClassId>,
    head: Head,
    parts: BTreeMap<TextId, ClassId>,
    authority: Authority,
    /// The type that it is, unless it is inferred.
    node: Option<NodeId>,
}

#[derive(Default)]
pub struct Unifier {
    classes: Table<ClassId, Class>,
    by_node: FxHashMap<NodeId, ClassId>,
}

impl Unifier {
    pub fn free(&mut self) -> ClassId {
        self.add(Head::Free, Authority::Free, None)
    }

    pub fn arrow(&mut self, domain: ClassId, codomain: ClassId) -> ClassId {
        self.built(Head::Arrow, [(DOMAIN, domain), (CODOMAIN, codomain)])
    }

    pub fn built(
        &mut self,
        head: Head,
        parts: impl IntoIterator<Item = (TextId, ClassId)>,
    ) -> ClassId {
        let class = self.add(head, Authority::Inferred, None);
        self.classes[class].parts.extend(parts);
        class
    }

    fn add(&mut self, head: Head, authority: Authority, node: Option<NodeId>) -> ClassId {
        self.classes.push(Class {
            parent: None,
            head,
            parts: BTreeMap::new(),
            authority,
            node,
        })
    }

    /// The class of a new instance of a closed type, its sizes aside.
    pub fn instance(&mut self, guesser: &mut Guesser, ty: NodeId) -> ClassId {
        let mut ty = guesser.graph.without_sizes(ty);
        while let Some(body) = guesser.below_quantifier(ty) {
            ty = body;
        }
        self.class_of(guesser, ty)
    }

    fn class_of(&mut self, guesser: &mut Guesser, ty: NodeId) -> ClassId {
        if let Some(&known) = self.by_node.get(&ty) {
            return known;
        }
        let graph = &mut *guesser.graph;
        let may_grow = |node| matches!(node, Node::Product { extensible, .. } if extensible);
        let node = graph[ty];
        let (head, authority) = match node {
            Node::Unknown(_) => (Head::Free, Authority::Free),
            _ if may_grow(node) => {
                return self.add(Head::Unopened(ty), Authority::Inferred, None);
            }
            _ if !graph.has(ty, Has::UNKNOWN) => (Head::Unopened(ty), Authority::Ground),
            Node::Recursive { .. } if graph.collect(ty, Has::UNKNOWN, may_grow).is_empty() => {
                (Head::Unopened(ty), Authority::Generic)
            }
            _ => (Head::Unopened(ty), Authority::Inferred),
        };
        let node = (authority != Authority::Inferred).then_some(ty);
        let class = self.add(head, authority, node);
        self.by_node.insert(ty, class);
        class
    }

    fn find(&mut self, mut class: ClassId) -> ClassId {
        while let Some(parent) = self.classes[class].parent {
            self.classes[class].parent = self.classes[parent].parent.or(Some(parent));
            class = parent;
        }
        class
    }

    /// The head of a class, which has its parts from then on.
    fn open(&mut self, guesser: &mut Guesser, class: ClassId) -> Head {
        let Head::Unopened(mut ty) = self.classes[class].head else {
            return self.classes[class].head;
        };
        while guesser.graph.is_contractive(ty) {
            ty = match (guesser.graph[ty], guesser.below_quantifier(ty)) {
                (Node::Recursive { .. }, _) => guesser.graph.instantiate(ty, ty),
                (_, Some(body)) => body,
                (_, None) => break,
            };
        }
        let graph = &*guesser.graph;
        let (head, parts) = match graph[ty] {
            Node::Arrow(from, to) => (Head::Arrow, vec![(DOMAIN, from), (CODOMAIN, to)]),
            Node::Product { fields, extensible } => {
                let is_extensible = extensible;
                let fields = graph.fields(fields).to_vec();
                (Head::Record { is_extensible }, fields)
            }
            Node::Sum(fields) => {
                let constructors = graph.fields(fields).to_vec();
                (Head::Variant { is_closed: true }, constructors)
            }
            _ => (Head::Abstract, Vec::new()),
        };
        for (label, part) in parts {
            let part = self.class_of(guesser, part);
            self.classes[class].parts.insert(label, part);
        }
        self.classes[class].head = head;
        head
    }

    pub fn is_arrow(&mut self, guesser: &mut Guesser, class: ClassId) -> bool {
        let class = self.find(class);
        self.open(guesser, class) == Head::Arrow
    }

    /// Makes two classes one. Of two with the same authority, the second says how it is written.
    pub fn unify(&mut self, guesser: &mut Guesser, first: ClassId, second: ClassId) -> Outcome<()> {
        let mut pending = vec![(first, second)];
        while let Some((first, second)) = pending.pop() {
            guesser.draft.fuel.spend(guesser.graph, 4)?;
            let mut pair = [self.find(first), self.find(second)];
            pair.sort_by_key(|&class| self.classes[class].authority);
            let [dropped, kept] = pair;
            match self.classes[dropped].authority {
                _ if dropped == kept => continue,
                Authority::Ground => continue,
                Authority::Free => {}
                Authority::Inferred | Authority::Generic => {
                    pending.extend(self.absorb(guesser, kept, dropped));
                }
            }
            self.classes[dropped].parent = Some(kept);
        }
        Ok(())
    }

    /// Adds what is known of one class to another, and gives the parts that must then be one.
    fn absorb(
        &mut self,
        guesser: &mut Guesser,
        kept: ClassId,
        dropped: ClassId,
    ) -> Vec<(ClassId, ClassId)> {
        let heads = (self.open(guesser, kept), self.open(guesser, dropped));
        let parts = mem::take(&mut self.classes[dropped].parts);
        let kept = &mut self.classes[kept];
        kept.head = match heads {
            (Head::Record { is_extensible: a }, Head::Record { is_extensible: b }) => {
                let is_extensible = a && b;
                Head::Record { is_extensible }
            }
            (Head::Variant { is_closed: a }, Head::Variant { is_closed: b }) => {
                Head::Variant { is_closed: a || b }
            }
            (Head::Arrow, Head::Arrow) => Head::Arrow,
            _ => return Vec::new(),
        };
        let mut equal = Vec::new();
        for (label, part) in parts {
            match kept.parts.get(&label) {
                Some(&own) => equal.push((part, own)),
                None if kept.authority == Authority::Inferred => _ = kept.parts.insert(label, part),
                None => {}
            }
        }
        equal
    }

    /// How many labels the head of a type has, if it has those of the class. The type may be open.
    pub fn width_of(
        &mut self,
        guesser: &mut Guesser,
        class: ClassId,
        mut ty: NodeId,
    ) -> Option<usize> {
        let class = self.find(class);
        let head = self.open(guesser, class);
        let graph = &*guesser.graph;
        while let Node::Recursive { body, .. } = graph[ty] {
            ty = body;
        }
        let ((Head::Variant { .. }, Node::Sum(fields))
        | (Head::Record { .. }, Node::Product { fields, .. })) = (head, graph[ty])
        else {
            return None;
        };
        let mut labels = self.classes[class].parts.keys();
        let has_all = labels.all(|&label| graph.field(fields, label).is_some());
        has_all.then_some(graph.fields(fields).len())
    }

    /// Whether unifying a class with that of a defined type would meet no conflict.
    pub fn fits(
        &mut self,
        guesser: &mut Guesser,
        class: ClassId,
        defined: ClassId,
    ) -> Outcome<bool> {
        let (mut pending, mut seen) = (vec![(class, defined)], FxHashSet::default());
        while let Some((class, defined)) = pending.pop() {
            guesser.draft.fuel.spend(guesser.graph, 4)?;
            let (class, defined) = (self.find(class), self.find(defined));
            if class == defined || !seen.insert((class, defined)) {
                continue;
            }
            let is_exact = match (self.open(guesser, class), self.open(guesser, defined)) {
                (Head::Free, _) | (_, Head::Free) => continue,
                (Head::Arrow, Head::Arrow) => true,
                (Head::Record { is_extensible }, Head::Record { .. }) => !is_extensible,
                (Head::Variant { is_closed }, Head::Variant { .. }) => is_closed,
                _ => return Ok(false),
            };
            let (asked, offered) = (&self.classes[class].parts, &self.classes[defined].parts);
            if is_exact && asked.len() != offered.len() {
                return Ok(false);
            }
            for (label, &part) in asked {
                let Some(&other) = offered.get(label) else {
                    return Ok(false);
                };
                pending.push((part, other));
            }
        }
        Ok(true)
    }
}

impl Guesser<'_, '_> {
    /// The body of a `∀` in a type that has no sizes, with a new unknown for its variable.
    fn below_quantifier(&mut self, ty: NodeId) -> Option<NodeId> {
        match self.graph[ty] {
            Node::Forall(Binder::Ordinal, body) => Some(body),
            Node::Forall(Binder::Type, _) => {
                let variable = self.unknowns.fresh(self.graph);
                Some(self.graph.instantiate(ty, variable))
            }
            _ => None,
        }
    }
}
