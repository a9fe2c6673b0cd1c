//! Mutually recursive types, for the arguments of a group that has no signatures.
//!
//! A meet finds one knot at a time, and would unroll the others. Here unknowns that flow into each
//! other are taken for one, as ML would, which leaves a finite graph of variants and records.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Field, Fixpoint, NodeId, TextId};

use super::Guesser;
use crate::graph::{Node, UnknownId};
use crate::support::deeper;

/// Classes of unknowns, each named by one of them, and how their values are taken apart.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<UnknownId, UnknownId>,
    shapes: FxHashMap<UnknownId, Shape>,
    leaves: FxHashMap<UnknownId, NodeId>,
}

#[derive(Clone, Default)]
struct Shape {
    kind: Kind,
    parts: BTreeMap<TextId, UnknownId>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Unused,
    Variant,
    Record,
    /// A function, or a type that somebody wrote: other guesses know better.
    Other,
}

impl Classes {
    fn find(&self, mut unknown: UnknownId) -> UnknownId {
        while let Some(&parent) = self.parents.get(&unknown) {
            unknown = parent;
        }
        unknown
    }

    fn shape(&self, unknown: UnknownId) -> Option<&Shape> {
        let shape = self.shapes.get(&self.find(unknown))?;
        matches!(shape.kind, Kind::Variant | Kind::Record).then_some(shape)
    }

    /// Adds to a class's shape, and notes the components that must then be one.
    fn absorb(&mut self, class: UnknownId, more: Shape, equal: &mut Vec<(UnknownId, UnknownId)>) {
        let shape = self.shapes.entry(class).or_default();
        shape.kind = match (shape.kind, more.kind) {
            (Kind::Unused, kind) | (kind, Kind::Unused) => kind,
            (ours, theirs) if ours == theirs => ours,
            _ => Kind::Other,
        };
        for (label, part) in more.parts {
            equal.push((*shape.parts.entry(label).or_insert(part), part));
        }
    }

    fn unify(&mut self, mut equal: Vec<(UnknownId, UnknownId)>) {
        while let Some((first, second)) = equal.pop() {
            let (first, second) = (self.find(first), self.find(second));
            // The older unknown names the class, which keeps the way to it short.
            let (kept, dropped) = (first.min(second), first.max(second));
            if kept != dropped {
                self.parents.insert(dropped, kept);
                let shape = self.shapes.remove(&dropped).unwrap_or_default();
                self.absorb(kept, shape, &mut equal);
            }
        }
    }

    /// The variants that the class leads to and that lead back to it, itself included if any do.
    fn variants_on_cycles(&self, root: UnknownId) -> Vec<UnknownId> {
        let mut users: FxHashMap<UnknownId, Vec<UnknownId>> = FxHashMap::default();
        for &class in self.shapes.keys() {
            for &part in self
                .shape(class)
                .iter()
                .flat_map(|shape| shape.parts.values())
            {
                users.entry(self.find(part)).or_default().push(class);
            }
        }
        let (mut pending, mut seen) = (vec![root], FxHashSet::default());
        while let Some(class) = pending.pop() {
            pending.extend(
                users
                    .get(&class)
                    .into_iter()
                    .flatten()
                    .filter(|&&user| seen.insert(user)),
            );
        }
        let mut variants = Vec::from_iter(
            seen.into_iter()
                .filter(|class| self.shapes[class].kind == Kind::Variant),
        );
        variants.sort_unstable();
        variants
    }
}

impl Guesser<'_, '_> {
    /// The type of a variant that is recursive through other variants, if the unknown is one.
    pub(super) fn mutual_type(&mut self, unknown: UnknownId) -> Option<NodeId> {
        let mut classes = self.classes_from(unknown)?;
        let variants = classes.variants_on_cycles(classes.find(unknown));
        if variants.len() < 2 || !variants.contains(&classes.find(unknown)) {
            return None;
        }
        // Partners that hand one value round, such as `even` and `odd`, take it at one type.
        let mut by_labels = FxHashMap::default();
        let alike = variants.iter().map(|&class| {
            let labels = Vec::from_iter(classes.shapes[&class].parts.keys().copied());
            (*by_labels.entry(labels).or_insert(class), class)
        });
        classes.unify(alike.collect());
        let root = classes.find(unknown);
        let recursive = FxHashSet::from_iter(classes.variants_on_cycles(root));
        self.spell_out(root, &mut classes, &recursive, &mut Vec::new())
    }

    fn classes_from(&mut self, root: UnknownId) -> Option<Classes> {
        let (mut classes, mut equal) = (Classes::default(), Vec::new());
        let (mut pending, mut seen) = (vec![root], FxHashSet::from_iter([root]));
        while let Some(unknown) = pending.pop() {
            self.draft.fuel.spend(self.graph, 8).ok()?;
            let bounds = self.bounds(unknown);
            let mut next = bounds.upper.links.to_vec();
            equal.extend(next.iter().map(|&link| (unknown, link)));
            let is_written = !bounds.upper.types.is_empty();
            let uses = bounds
                .upper
                .shapes
                .into_iter()
                .chain(bounds.open_cases.into_iter().map(|case| case.0));
            let written = is_written.then(|| Shape {
                kind: Kind::Other,
                parts: BTreeMap::new(),
            });
            for shape in uses.map(|ty| self.shape_of(ty)).chain(written) {
                next.extend(shape.parts.values());
                classes.absorb(unknown, shape, &mut equal);
            }
            pending.extend(next.into_iter().filter(|&other| seen.insert(other)));
        }
        classes.unify(equal);
        Some(classes)
    }

    fn shape_of(&self, ty: NodeId) -> Shape {
        let (kind, fields) = match self.graph[ty] {
            Node::Sum(constructors) => (Kind::Variant, self.graph.fields(constructors)),
            Node::Product { fields, .. } => (Kind::Record, self.graph.fields(fields)),
            _ => (Kind::Other, Default::default()),
        };
        let parts = fields.iter().map(|&(label, part)| {
            Some((
                label,
                self.graph
                    .as_unknown(self.draft.solutions.head(self.graph, part))?,
            ))
        });
        match parts.collect() {
            Some(parts) => Shape { kind, parts },
            None => Shape {
                kind: Kind::Other,
                parts: BTreeMap::new(),
            },
        }
    }

    /// `open` holds the variants whose μ is around this place. What leads to none stays unknown.
    fn spell_out(
        &mut self,
        class: UnknownId,
        classes: &mut Classes,
        recursive: &FxHashSet<UnknownId>,
        open: &mut Vec<UnknownId>,
    ) -> Option<NodeId> {
        self.draft
            .fuel
            .spend(self.graph, 8 + open.len() as u64)
            .ok()?;
        let class = classes.find(class);
        if let Some(index) = open.iter().rev().position(|&bound| bound == class) {
            return Some(self.graph.add(Node::TypeVar(index as u32)));
        }
        let shape = classes
            .shape(class)
            .filter(|shape| shape.kind == Kind::Record || recursive.contains(&class));
        let Some(Shape { kind, parts }) = shape.cloned() else {
            return Some(
                *classes
                    .leaves
                    .entry(class)
                    .or_insert_with(|| self.unknowns.fresh(self.graph)),
            );
        };
        let outside = open.len();
        open.extend((kind == Kind::Variant).then_some(class));
        let mut fields = Vec::<Field>::new();
        for (label, part) in parts {
            fields.push((
                label,
                deeper(|| self.spell_out(part, classes, recursive, open))?,
            ));
        }
        open.truncate(outside);
        Some(if kind == Kind::Variant {
            let (body, size) = (self.graph.sum(&fields), self.graph.infinity());
            self.graph.recursive(Fixpoint::Mu, size, body)
        } else {
            self.graph.product(&fields, true)
        })
    }
}
