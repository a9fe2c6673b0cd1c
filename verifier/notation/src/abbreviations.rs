//! Finds the abbreviation that a type is an instance of.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Abbreviation, Fixpoint, Node, NodeId};

use crate::escape;
use crate::facts::{Facts, Sort, children, is_unit, variable};
use crate::lookalikes::{Lookalikes, State};
use crate::matching::{Arguments, Depth, Matcher, Memo};
use crate::table::Table;

const MAX_PARAMETERS: usize = 48;

/// Of the abbreviations with one path, so many of the latest are tried, and so many of the largest
/// that are no larger than the type.
const CANDIDATES: usize = 64;
/// Work is paid from a store that each phrase adds to, which keeps its total linear.
const INITIAL_FUEL: usize = 1 << 22;
const FUEL_PER_NODE: usize = 1 << 5;
const FUEL_PER_PHRASE: usize = 1 << 9;

/// The ceiling outside definitions.
pub(crate) const NO_CEILING: usize = usize::MAX;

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
    /// That of its body.
    size: u32,
}

/// The abbreviations whose bodies have one path.
#[derive(Default)]
struct End {
    in_order: Vec<usize>,
    /// Empty, unless they are more than can be tried.
    by_size: Vec<usize>,
}

/// A type seen as an abbreviation applied to arguments, ordinals first.
pub(crate) struct Folded {
    pub(crate) abbreviation: usize,
    pub(crate) arguments: Arguments,
    /// What the type has in place of the `∞` of the abbreviation's outer μ or ν.
    pub(crate) size: Option<NodeId>,
}

pub(crate) struct Abbreviations<'c> {
    table: Table<'c>,
    entries: Vec<Entry>,
    /// The first abbreviation of each name.
    by_name: FxHashMap<&'c str, usize>,
    lookalikes: Lookalikes<'c>,
    ends: FxHashMap<State, End>,
    /// How many abbreviations have been defined at the printer's position.
    defined: usize,
    /// A definition may use earlier abbreviations only: those whose origin is below this.
    pub(crate) ceiling: usize,
    fuel: usize,
    matches: Memo,
    candidates: Vec<usize>,
}

impl<'c> Abbreviations<'c> {
    pub(crate) fn new(table: Table<'c>, facts: &mut Facts<'c>) -> Self {
        let all = &table.hints.abbreviations;
        let mut tree = Self {
            table,
            entries: Vec::with_capacity(all.len()),
            by_name: FxHashMap::default(),
            lookalikes: Lookalikes::new(table),
            ends: FxHashMap::default(),
            defined: all.len(),
            ceiling: NO_CEILING,
            fuel: INITIAL_FUEL + FUEL_PER_NODE * table.node_count(),
            matches: Memo::default(),
            candidates: Vec::new(),
        };
        // A name is hashed once, since it may be long and be defined any number of times.
        let (mut firsts, mut latest) = (FxHashMap::default(), FxHashMap::default());
        let mut claims_before = 0;
        let mut states: Vec<[Option<State>; 2]> = Vec::with_capacity(all.len());
        for (index, abbreviation) in all.iter().enumerate() {
            claims_before = claims_before.max(abbreviation.claims_before as usize);
            let first = *firsts.entry(abbreviation.name).or_insert_with(|| {
                *(tree.by_name.entry(table.text(abbreviation.name))).or_insert(index)
            });
            let previous = latest.insert(first, index);
            let origin = tree.hide_namesake(previous.unwrap_or(index), index);
            tree.entries.push(Entry {
                claims_before,
                hidden_by: usize::MAX,
                origin,
                size: facts.of(abbreviation.body).size,
            });
            let ends = match states.get(origin) {
                Some(&ends) => ends,
                None if is_usable(&table, abbreviation, facts) => {
                    tree.insert_both(abbreviation.body, facts)
                }
                None => [None; 2],
            };
            for state in ends.into_iter().flatten() {
                tree.ends.entry(state).or_default().in_order.push(index);
            }
            states.push(ends);
        }
        for end in tree
            .ends
            .values_mut()
            .filter(|end| end.in_order.len() > CANDIDATES)
        {
            end.by_size.clone_from(&end.in_order);
            end.by_size.sort_by_key(|&index| tree.entries[index].size);
        }
        tree
    }

    /// Returns the origin of the abbreviation `index`. `previous` is itself if it has no namesake.
    fn hide_namesake(&mut self, previous: usize, index: usize) -> usize {
        let all = &self.table.hints.abbreviations;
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
        let is_infinite = |size: NodeId| self.table.node(size) == Some(&Node::Infinity);
        let inside = self.inside(body).filter(|&(_, size, _)| is_infinite(size));
        [
            Some(
                self.lookalikes
                    .insert(State::ROOT, body, Depth::default(), facts),
            ),
            inside.map(|(root, _, inner)| {
                self.lookalikes.insert(root, inner, INSIDE_FIXPOINT, facts)
            }),
        ]
    }

    /// For a μ or ν type: the root for its kind, its size and its body.
    fn inside(&self, ty: NodeId) -> Option<(State, NodeId, NodeId)> {
        let &Node::Recursive {
            fixpoint,
            size,
            body,
        } = self.table.node(ty)?
        else {
            return None;
        };
        Some((
            if fixpoint == Fixpoint::Mu {
                State::MU_ROOT
            } else {
                State::NU_ROOT
            },
            size,
            body,
        ))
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
        (self.by_name.get(name)).is_some_and(|&first| first < self.defined)
    }

    pub(crate) fn matcher<'a>(&'a mut self, facts: &'a mut Facts<'c>) -> Matcher<'a, 'c> {
        Matcher {
            table: &self.table,
            memo: &mut self.matches,
            facts,
            fuel: &mut self.fuel,
        }
    }

    /// The most specific, then the latest, of the visible abbreviations that `ty` is an instance of.
    pub(crate) fn fold(&mut self, ty: NodeId, facts: &mut Facts<'c>) -> Option<Folded> {
        self.best(State::ROOT, ty, None, facts)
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
        if self.find_candidates(root, ty, facts) {
            return Some(folded(self.candidates[0], Arguments::new()));
        }
        let all = &self.table.hints.abbreviations;
        (0..self.candidates.len()).find_map(|rank| {
            let abbreviation = self.candidates[rank];
            let (pattern, depth) = match (all[abbreviation].body, size) {
                (body, None) => (body, Depth::default()),
                (body, Some(_)) => (self.inside(body)?.2, INSIDE_FIXPOINT),
            };
            let mut arguments = self.matcher(facts).arguments(pattern, ty, depth)?;
            arguments.sort_by_key(|argument| (argument.sort == Sort::Type, argument.parameter));
            (arguments.len() == arity(&all[abbreviation])).then(|| folded(abbreviation, arguments))
        })
    }

    /// Lists the visible abbreviations that `ty` may be an instance of, the best first. Returns
    /// whether it is the very body of the first.
    fn find_candidates(&mut self, root: State, ty: NodeId, facts: &mut Facts) -> bool {
        let entries = &self.entries;
        let is_usable = |index: &usize| {
            let entry = &entries[*index];
            *index < self.defined && entry.hidden_by >= self.defined && entry.origin < self.ceiling
        };
        let latest = |end: &'_ End| {
            let count = end.in_order.partition_point(|&index| index < self.defined);
            count.saturating_sub(CANDIDATES)..count
        };
        self.candidates.clear();
        if let Some(state) = self.lookalikes.exactly(root, ty) {
            let end = &self.ends[&state];
            (self.candidates).extend(end.in_order[latest(end)].iter().copied().rfind(is_usable));
            if !self.candidates.is_empty() {
                return true;
            }
        }
        for state in self.lookalikes.of(root, ty, &mut self.fuel) {
            let end = &self.ends[state];
            let latest = &end.in_order[latest(end)];
            let Some(left) = self.fuel.checked_sub(1 + latest.len()) else {
                break;
            };
            self.fuel = left;
            self.candidates
                .extend(latest.iter().copied().filter(is_usable));
            if !end.by_size.is_empty() {
                // `ty` may be the inside of a μ or ν, which with its size makes two more nodes.
                let size = facts.of(ty).size.saturating_add(2);
                let count = end
                    .by_size
                    .partition_point(|&index| entries[index].size <= size);
                let largest = &end.by_size[count.saturating_sub(CANDIDATES)..count];
                self.candidates
                    .extend(largest.iter().copied().filter(is_usable));
            }
        }
        let all = &self.table.hints.abbreviations;
        (self.candidates).sort_by_key(|&index| {
            (
                Reverse(entries[index].size),
                arity(&all[index]),
                Reverse(index),
            )
        });
        self.candidates.dedup();
        false
    }
}

fn arity(abbreviation: &Abbreviation) -> usize {
    abbreviation.ordinals.len() + abbreviation.types.len()
}

/// Whether a node is a type that could be worth a name.
pub(crate) fn can_be_abbreviated(node: &Node) -> bool {
    use Node::{Arrow, Exists, Family, Forall, Product, Recursive, Sum, TypeWitness};
    matches!(
        node,
        Arrow(..) | Product { .. } | Sum(_) | Forall(..) | Exists(..)
    ) || matches!(node, Recursive { .. } | TypeWitness { .. } | Family(_))
}

/// Whether a hint is well formed, determines its arguments, and says more than SubML's own syntax.
fn is_usable(table: &Table, abbreviation: &Abbreviation, facts: &mut Facts) -> bool {
    let node = |id: NodeId| table.node(id);
    let summary = facts.of(abbreviation.body);
    let uses_exactly = |sort, count: usize| {
        let free = summary.free(sort);
        free.bound as usize == count && (0..free.bound).all(|index| free.may_contain(index))
    };
    let arity = arity(abbreviation);
    let is_parameter = |(child, _)| node(child).and_then(variable).is_some();
    let is_generic =
        |body: &Node| children(body).count() == arity && children(body).all(is_parameter);
    let is_worthwhile = |body: &Node| match body {
        Node::Arrow(..) => !is_generic(body),
        Node::Product { fields, .. } => {
            let is_tuple = fields
                .first()
                .is_some_and(|field| table.text(field.0) == "1");
            !(is_unit(Some(body)) || is_tuple && is_generic(body))
        }
        _ => can_be_abbreviated(body),
    };
    arity <= MAX_PARAMETERS
        && escape::is_uppercase_name(table.text(abbreviation.name))
        && uses_exactly(Sort::Type, abbreviation.types.len())
        && uses_exactly(Sort::Ordinal, abbreviation.ordinals.len())
        && node(abbreviation.body).is_some_and(is_worthwhile)
}
