//! Finds the abbreviation that a type is an instance of.
//!
//! The bodies are kept in a discrimination tree, so a type meets only the few that look like it.

use std::cmp::Reverse;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::{Abbreviation, Certificate, Node, NodeId};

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
            ends: vec![Vec::new()],
            defined: all.len(),
            defining: None,
            fuel: INITIAL_FUEL,
            pending: Vec::new(),
            candidates: Vec::new(),
        };
        let mut claims_before = 0;
        let mut states: Vec<Option<State>> = Vec::with_capacity(all.len());
        for (index, abbreviation) in all.iter().enumerate() {
            claims_before = claims_before.max(abbreviation.claims_before as usize);
            let origin = table.hide_namesake(index);
            table.entries.push(Entry {
                claims_before,
                hidden_by: usize::MAX,
                origin,
            });
            let state = states.get(origin).copied().unwrap_or_else(|| {
                is_usable(certificate, abbreviation, facts)
                    .then(|| table.insert(abbreviation.body, facts))
            });
            if let Some(state) = state {
                table.ends[state].push(index);
            }
            states.push(state);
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

    fn insert(&mut self, body: NodeId, facts: &mut Facts) -> State {
        let mut state = ROOT;
        let mut pending = vec![(body, Depth::default())];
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
        self.candidates.clear();
        if let Some(&state) = self.edges.get(&(ROOT, Edge::Exactly(ty))) {
            self.collect(state);
            if let Some(&abbreviation) = self.candidates.first() {
                return Some(Folded {
                    abbreviation,
                    arguments: Vec::new(),
                });
            }
        }
        self.pending.clear();
        self.follow_head(ROOT, ty);

        let all = &self.certificate.hints.abbreviations;
        let arity = |index: usize| all[index].ordinals.len() + all[index].types.len();
        if self.candidates.len() > 1 {
            let size = |index: usize, facts: &mut Facts| facts.of(all[index].body).size;
            (self.candidates).sort_by_key(|&i| (Reverse(size(i, facts)), arity(i), Reverse(i)));
        }
        (0..self.candidates.len()).find_map(|rank| {
            let abbreviation = self.candidates[rank];
            let mut arguments = self.matcher(facts).arguments(all[abbreviation].body, ty)?;
            arguments.sort_by_key(|argument| (argument.sort == Sort::Type, argument.parameter));
            (arguments.len() == arity(abbreviation)).then_some(Folded {
                abbreviation,
                arguments,
            })
        })
    }

    /// Collects what the tree holds below `state` for the pending nodes.
    fn search(&mut self, state: State) {
        let Some(fuel) = self.fuel.checked_sub(1) else {
            return;
        };
        self.fuel = fuel;
        self.collect(state);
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
        self.fuel = self.fuel.saturating_sub(latest.len());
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
