//! Finds the abbreviation that a type is an instance of.
//!
//! The bodies are kept in a discrimination tree, so a type meets only the few that look like it.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::{Abbreviation, Certificate, Fixpoint, Node, NodeId};

use crate::facts::{Facts, Sort, children, is_unit, variable};
use crate::matching::{Argument, Depth, Matcher, fields};
use crate::{escape, text};

const MAX_PARAMETERS: usize = 48;
/// The tree looks at this many nodes of a body, and at this many children of each.
const PATH_LENGTH: usize = 24;
const CHILDREN: usize = 4;
/// How many of the latest abbreviations with one path are tried.
const CANDIDATES: usize = 64;
/// Work is paid from a store that each phrase adds to, which keeps its total linear.
const INITIAL_FUEL: usize = 1 << 22;
const FUEL_PER_PHRASE: usize = 1 << 9;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edge {
    /// A part without parameters, which only that very node matches.
    Exactly(NodeId),
    Head(u64),
    Parameter,
}

type State = usize;
const ROOT: State = 0;
/// The roots for the bodies `F` of the abbreviations of `μX.F` and of `νX.F`.
const MU_ROOT: State = 1;
const NU_ROOT: State = 2;
const INSIDE_FIXPOINT: Depth = Depth {
    types: 1,
    ordinals: 0,
};

#[derive(Clone, Copy)]
struct Entry {
    claims_before: usize,
    /// The next abbreviation of that name.
    hidden_by: usize,
    /// The first of a run of equal definitions, as left by including a file again.
    origin: usize,
}

/// A type seen as an abbreviation applied to arguments, ordinals first.
pub(crate) struct Folded {
    pub(crate) abbreviation: usize,
    pub(crate) arguments: Vec<Argument>,
    /// What the type has in place of the `∞` of the abbreviation's outer μ or ν.
    pub(crate) size: Option<NodeId>,
}

pub(crate) struct Abbreviations<'c> {
    certificate: &'c Certificate,
    entries: Vec<Entry>,
    /// The first and the last abbreviation of each name.
    by_name: FxHashMap<&'c str, (usize, usize)>,
    edges: FxHashMap<(State, Edge), State>,
    /// By state: the abbreviations whose path ends there, in order.
    ends: Vec<Vec<usize>>,
    /// How many abbreviations have been defined at the printer's position.
    defined: usize,
    /// While an abbreviation is being defined, it may use earlier ones only.
    pub(crate) defining: Option<usize>,
    fuel: usize,
    /// By root and type, the part of `reached` with the states whose abbreviations look like it.
    searches: FxHashMap<(State, NodeId), Range<usize>>,
    reached: Vec<State>,
    pending: Vec<NodeId>,
    candidates: Vec<usize>,
}

impl<'c> Abbreviations<'c> {
    pub(crate) fn new(certificate: &'c Certificate, facts: &mut Facts<'c>) -> Self {
        let all = &certificate.hints.abbreviations;
        let mut table = Self {
            certificate,
            entries: Vec::with_capacity(all.len()),
            by_name: FxHashMap::default(),
            edges: FxHashMap::default(),
            ends: vec![Vec::new(); NU_ROOT + 1],
            defined: all.len(),
            defining: None,
            fuel: INITIAL_FUEL,
            searches: FxHashMap::default(),
            reached: Vec::new(),
            pending: Vec::new(),
            candidates: Vec::new(),
        };
        let mut claims_before = 0;
        let mut states: Vec<[Option<State>; 2]> = Vec::with_capacity(all.len());
        for (index, abbreviation) in all.iter().enumerate() {
            claims_before = claims_before.max(abbreviation.claims_before as usize);
            let origin = table.hide_namesake(index);
            table.entries.push(Entry {
                claims_before,
                hidden_by: usize::MAX,
                origin,
            });
            let ends = match states.get(origin) {
                Some(&ends) => ends,
                None if is_usable(certificate, abbreviation, facts) => {
                    table.insert_both(abbreviation.body, facts)
                }
                None => [None; 2],
            };
            for state in ends.into_iter().flatten() {
                table.ends[state].push(index);
            }
            states.push(ends);
        }
        table
    }

    /// Returns the origin of the abbreviation `index`.
    fn hide_namesake(&mut self, index: usize) -> usize {
        let all = &self.certificate.hints.abbreviations;
        let name = text(self.certificate, all[index].name);
        let (_, last) = self.by_name.entry(name).or_insert((index, index));
        let previous = std::mem::replace(last, index);
        let Some(entry) = self.entries.get_mut(previous) else {
            return index;
        };
        entry.hidden_by = index;
        let meaning = |a: &Abbreviation| (a.body, a.ordinals.len(), a.types.len());
        if meaning(&all[previous]) == meaning(&all[index]) {
            entry.origin
        } else {
            index
        }
    }

    /// Where the paths end for the whole body, and for the inside of its outer μ or ν.
    fn insert_both(&mut self, body: NodeId, facts: &mut Facts) -> [Option<State>; 2] {
        let is_infinite =
            |size: NodeId| self.certificate.nodes.get(size.index()) == Some(&Node::Infinity);
        let inside = self.inside(body).filter(|&(_, size, _)| is_infinite(size));
        [
            Some(self.insert(ROOT, body, Depth::default(), facts)),
            inside.map(|(root, _, inner)| self.insert(root, inner, INSIDE_FIXPOINT, facts)),
        ]
    }

    /// For a μ or ν type: the root for its kind, its size and its body.
    fn inside(&self, ty: NodeId) -> Option<(State, NodeId, NodeId)> {
        let &Node::Recursive {
            fixpoint,
            size,
            body,
        } = self.certificate.nodes.get(ty.index())?
        else {
            return None;
        };
        Some((
            if fixpoint == Fixpoint::Mu {
                MU_ROOT
            } else {
                NU_ROOT
            },
            size,
            body,
        ))
    }

    fn insert(&mut self, mut state: State, body: NodeId, depth: Depth, facts: &mut Facts) -> State {
        let mut pending = vec![(body, depth)];
        for _ in 0..PATH_LENGTH {
            let Some((id, depth)) = pending.pop() else {
                break;
            };
            let edge = match self.certificate.nodes.get(id.index()) {
                Some(node) if !depth.closes(id, facts) => {
                    let inner = children(node).take(CHILDREN);
                    pending.extend(inner.map(|(child, binder)| (child, depth.under(binder))));
                    variable(node).map_or_else(|| head(node), |_| Edge::Parameter)
                }
                _ => Edge::Exactly(id),
            };
            state = *self.edges.entry((state, edge)).or_insert_with(|| {
                self.ends.push(Vec::new());
                self.ends.len() - 1
            });
        }
        state
    }

    pub(crate) fn move_to(&mut self, position: usize) {
        self.defined = (self.entries).partition_point(|entry| entry.claims_before <= position);
    }

    pub(crate) fn show_first(&mut self, count: usize) {
        self.defined = count;
    }

    pub(crate) fn refuel(&mut self) {
        self.fuel += FUEL_PER_PHRASE;
    }

    pub(crate) fn origin(&self, index: usize) -> usize {
        self.entries[index].origin
    }

    pub(crate) fn is_visible(&self, index: usize) -> bool {
        index < self.defined && self.entries[index].hidden_by >= self.defined
    }

    /// Whether `name` is that of a type at the printer's position.
    pub(crate) fn defines(&self, name: &str) -> bool {
        (self.by_name.get(name)).is_some_and(|&(first, _)| first < self.defined)
    }

    pub(crate) fn matcher<'a>(&'a mut self, facts: &'a mut Facts<'c>) -> Matcher<'a, 'c> {
        Matcher {
            certificate: self.certificate,
            facts,
            fuel: &mut self.fuel,
        }
    }

    /// The most specific, then the latest, of the visible abbreviations that `ty` is an instance of.
    pub(crate) fn fold(&mut self, ty: NodeId, facts: &mut Facts<'c>) -> Option<Folded> {
        self.best(ROOT, ty, None, facts)
    }

    /// Like [`fold`](Self::fold), for a μ or ν type that is an instance but for its size.
    pub(crate) fn fold_resized(&mut self, ty: NodeId, facts: &mut Facts<'c>) -> Option<Folded> {
        let (root, size, body) = self.inside(ty)?;
        self.best(root, body, Some(size), facts)
    }

    fn best(
        &mut self,
        root: State,
        ty: NodeId,
        size: Option<NodeId>,
        facts: &mut Facts<'c>,
    ) -> Option<Folded> {
        let folded = |abbreviation, arguments| Folded {
            abbreviation,
            arguments,
            size,
        };
        self.candidates.clear();
        if let Some(&state) = self.edges.get(&(root, Edge::Exactly(ty))) {
            self.collect(state);
            if let Some(&abbreviation) = self.candidates.first() {
                return Some(folded(abbreviation, Vec::new()));
            }
        }
        for found in self.lookalikes(root, ty).take(self.fuel) {
            self.collect(self.reached[found]);
        }

        let all = &self.certificate.hints.abbreviations;
        let arity = |index: usize| all[index].ordinals.len() + all[index].types.len();
        let key = |&index: &usize| {
            (
                Reverse(facts.of(all[index].body).size),
                arity(index),
                Reverse(index),
            )
        };
        self.candidates.sort_by_key(key);
        (0..self.candidates.len()).find_map(|rank| {
            let abbreviation = self.candidates[rank];
            let (pattern, depth) = match (all[abbreviation].body, size) {
                (body, None) => (body, Depth::default()),
                (body, Some(_)) => (self.inside(body)?.2, INSIDE_FIXPOINT),
            };
            let mut arguments = self.matcher(facts).arguments(pattern, ty, depth)?;
            arguments.sort_by_key(|argument| (argument.sort == Sort::Type, argument.parameter));
            (arguments.len() == arity(abbreviation)).then(|| folded(abbreviation, arguments))
        })
    }

    fn lookalikes(&mut self, root: State, ty: NodeId) -> Range<usize> {
        if let Some(known) = self.searches.get(&(root, ty)) {
            return known.clone();
        }
        let start = self.reached.len();
        self.follow_head(root, ty);
        self.searches.insert((root, ty), start..self.reached.len());
        start..self.reached.len()
    }

    /// Notes the ends of the paths that the pending nodes follow from `state`.
    fn search(&mut self, state: State) {
        let Some(fuel) = self.fuel.checked_sub(1) else {
            return;
        };
        self.fuel = fuel;
        if !self.ends[state].is_empty() {
            self.reached.push(state);
        }
        let Some(id) = self.pending.pop() else {
            return;
        };
        for edge in [Edge::Exactly(id), Edge::Parameter] {
            if let Some(&next) = self.edges.get(&(state, edge)) {
                self.search(next);
            }
        }
        self.follow_head(state, id);
        self.pending.push(id);
    }

    fn follow_head(&mut self, state: State, id: NodeId) {
        if let Some(node) = self.certificate.nodes.get(id.index())
            && let Some(&next) = self.edges.get(&(state, head(node)))
        {
            let height = self.pending.len();
            (self.pending).extend(children(node).take(CHILDREN).map(|(child, _)| child));
            self.search(next);
            self.pending.truncate(height);
        }
    }

    /// Adds the visible abbreviations that end at `state` to the candidates, latest first.
    fn collect(&mut self, state: State) {
        let all = &self.ends[state];
        let defined = &all[..all.partition_point(|&index| index < self.defined)];
        let ceiling = self.defining.map_or(usize::MAX, |index| self.origin(index));
        let latest = defined.iter().rev().take(CANDIDATES);
        self.fuel = self.fuel.saturating_sub(1 + latest.len());
        self.candidates.extend(latest.filter(|&&index| {
            let entry = self.entries[index];
            entry.hidden_by >= self.defined && entry.origin < ceiling
        }));
    }
}

/// A hash of a node without its children. Collisions only cost a failed match.
fn head(node: &Node) -> Edge {
    let mut hasher = FxBuildHasher.build_hasher();
    let fields = fields(node);
    (discriminant(node), fields.len()).hash(&mut hasher);
    for (label, _) in fields.iter().take(CHILDREN).chain(fields.last()) {
        label.hash(&mut hasher);
    }
    Edge::Head(hasher.finish())
}

/// Whether a hint is well formed, determines its arguments, and says more than SubML's own syntax.
fn is_usable(certificate: &Certificate, abbreviation: &Abbreviation, facts: &mut Facts) -> bool {
    let node = |id: NodeId| certificate.nodes.get(id.index());
    let summary = facts.of(abbreviation.body);
    let uses_exactly = |sort, count: usize| {
        let free = summary.free(sort);
        free.bound as usize == count && (0..free.bound).all(|index| free.may_contain(index))
    };
    let arity = abbreviation.ordinals.len() + abbreviation.types.len();
    let is_parameter = |(child, _)| node(child).and_then(variable).is_some();
    let is_generic =
        |body: &Node| children(body).count() == arity && children(body).all(is_parameter);
    let is_worthwhile = |body: &Node| match body {
        Node::Arrow(..) => !is_generic(body),
        Node::Product { fields, .. } => {
            let is_tuple = fields
                .first()
                .is_some_and(|field| text(certificate, field.0) == "1");
            !(is_unit(Some(body)) || is_tuple && is_generic(body))
        }
        Node::Sum(_)
        | Node::Forall(..)
        | Node::Exists(..)
        | Node::Recursive { .. }
        | Node::TypeWitness { .. } => true,
        _ => false,
    };
    arity <= MAX_PARAMETERS
        && escape::is_uppercase_name(text(certificate, abbreviation.name))
        && uses_exactly(Sort::Type, abbreviation.types.len())
        && uses_exactly(Sort::Ordinal, abbreviation.ordinals.len())
        && node(abbreviation.body).is_some_and(is_worthwhile)
}
