//! Leaving out of the matrices the entries that termination does not need.
//!
//! The closure of full matrices holds every permutation that the calls can make of their arguments.
//! Most call graphs have a lexicographic ranking instead. It is found in polynomial time, and
//! leaves one entry for each of its levels. A cycle decreases after pruning just if it did before.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use subcert_certificate::{Entry, Relation};
use subcert_kernel::closure::{Edge, MAX_ARITY};

/// How often the search for one thread may look at each call, on average.
const VISITS_PER_CALL: usize = 32;

/// The entries to keep of each edge's matrix, sorted by row and then column.
pub fn needed_entries(edges: &[Edge]) -> Vec<Vec<Entry>> {
    let mut kept = vec![Vec::new(); edges.len()];
    let mut pending = vec![(Vec::from_iter(0..edges.len()), 0)];
    while let Some((calls, level)) = pending.pop() {
        let ends = |&call: &usize| (edges[call].from, edges[call].to);
        for component in cycles(&calls, ends) {
            let component = in_order_of_reach(edges, &component);
            let thread = (level < MAX_ARITY).then(|| best_thread(edges, &component));
            let Some(thread) = thread.flatten() else {
                for (call, entry) in entries_that_may_descend(edges, &component) {
                    kept[call].push(entry);
                }
                continue;
            };
            // A path that takes the calls that decrease the thread for ever is accounted for.
            let mut others = Vec::new();
            for (call, entry) in component.into_iter().zip(thread) {
                kept[call].push(entry);
                others.extend((!is_strict(&entry)).then_some(call));
            }
            pending.push((others, level + 1));
        }
    }
    for entries in &mut kept {
        entries.sort_unstable_by_key(|entry| (entry.row, entry.column));
        entries.dedup();
    }
    kept
}

fn is_strict(entry: &Entry) -> bool {
    entry.relation == Relation::Less
}

/// The arcs that lie on cycles, grouped by strongly connected component.
fn cycles<A: Copy>(arcs: &[A], ends: impl Fn(&A) -> (usize, usize)) -> Vec<Vec<A>> {
    let (mut graph, mut nodes) = (DiGraph::<(), ()>::new(), FxHashMap::default());
    let mut node = |vertex| *nodes.entry(vertex).or_insert_with(|| graph.add_node(()));
    let links: Vec<(NodeIndex, NodeIndex)> = arcs
        .iter()
        .map(ends)
        .map(|(from, to)| (node(from), node(to)))
        .collect();
    graph.extend_with_edges(&links);
    let components = kosaraju_scc(&graph);
    let mut component_of = vec![0; graph.node_count()];
    for (component, members) in components.iter().enumerate() {
        for member in members {
            component_of[member.index()] = component;
        }
    }
    let mut groups = vec![Vec::new(); components.len()];
    for (&arc, (from, to)) in arcs.iter().zip(links) {
        if component_of[from.index()] == component_of[to.index()] {
            groups[component_of[from.index()]].push(arc);
        }
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The calls of a component, each after one that reaches its caller, but for the first caller's.
fn in_order_of_reach(edges: &[Edge], component: &[usize]) -> Vec<usize> {
    let mut by_caller = BTreeMap::<usize, Vec<usize>>::new();
    for &call in component {
        by_caller.entry(edges[call].from).or_default().push(call);
    }
    let mut ordered = by_caller.pop_first().map_or_else(Vec::new, |first| first.1);
    let mut next = 0;
    while let Some(&call) = ordered.get(next) {
        ordered.extend(by_caller.remove(&edges[call].to).unwrap_or_default());
        next += 1;
    }
    ordered
}

/// A *thread* is one ordinal of each block, which no call increases and some call decreases. Gives
/// each call's entry for the thread that most calls decrease.
fn best_thread(edges: &[Edge], component: &[usize]) -> Option<Vec<Entry>> {
    let mut rows = Vec::from_iter(edges[component[0]].entries.iter().map(|entry| entry.row));
    rows.dedup();
    let threads = rows
        .into_iter()
        .filter_map(|row| thread_from(edges, component, row));
    threads.min_by_key(|thread| thread.iter().filter(|entry| !is_strict(entry)).count())
}

/// A thread through one row of the first caller, by a backtracking search of bounded length.
fn thread_from(edges: &[Edge], component: &[usize], row: u8) -> Option<Vec<Entry>> {
    // By block: its ordinal, and the position of the call that chose it.
    let mut chosen = FxHashMap::from_iter([(edges[component[0]].from, (row, None))]);
    // By call so far: the position of its entry.
    let mut taken: Vec<usize> = Vec::new();
    let mut first_untried = 0;
    for _ in 0..VISITS_PER_CALL * component.len() {
        if let Some(&call) = component.get(taken.len()) {
            let Edge { from, to, entries } = edges[call];
            let (row, column) = (chosen[&from].0, chosen.get(&to).map(|choice| choice.0));
            let fits = |entry: Entry| entry.row == row && column.is_none_or(|c| c == entry.column);
            if let Some(position) = (first_untried..entries.len()).find(|&at| fits(entries[at])) {
                let choice = (entries[position].column, Some(taken.len()));
                chosen.entry(to).or_insert(choice);
                taken.push(position);
                first_untried = 0;
                continue;
            }
        } else {
            let entries = component.iter().zip(&taken);
            let thread = Vec::from_iter(entries.map(|(&call, &at)| edges[call].entries[at]));
            if thread.iter().any(is_strict) {
                return Some(thread);
            }
        }
        first_untried = taken.pop()? + 1;
        let callee = edges[component[taken.len()]].to;
        if chosen[&callee].1 == Some(taken.len()) {
            chosen.remove(&callee);
        }
    }
    None
}

/// Where there is no thread, as when arguments trade places: the entries that lie on a cycle of
/// ordinals along with a strict one.
fn entries_that_may_descend(edges: &[Edge], component: &[usize]) -> Vec<(usize, Entry)> {
    let entries_of = |&call: &usize| edges[call].entries.iter().map(move |&entry| (call, entry));
    let entries = Vec::from_iter(component.iter().flat_map(entries_of));
    let ordinal = |block: usize, position: u8| block * MAX_ARITY + usize::from(position);
    let mut groups = cycles(&entries, |&(call, entry)| {
        let Edge { from, to, .. } = edges[call];
        (ordinal(from, entry.row), ordinal(to, entry.column))
    });
    groups.retain(|group| group.iter().any(|(_, entry)| is_strict(entry)));
    groups.concat()
}

#[cfg(test)]
mod tests {
    use subcert_kernel::closure::check;

    use super::*;

    type Call = (usize, usize, Vec<Entry>);

    /// Each pair is a column, and its row with `<` or `=`.
    fn call(from: usize, to: usize, entries: &[(u8, char, u8)]) -> Call {
        let entry = |&(column, sign, row): &(u8, char, u8)| Entry {
            row,
            column,
            relation: match sign {
                '<' => Relation::Less,
                _ => Relation::AtMost,
            },
        };
        let mut entries = Vec::from_iter(entries.iter().map(entry));
        entries.sort_by_key(|entry| (entry.row, entry.column));
        (from, to, entries)
    }

    fn edges(calls: &[Call]) -> Vec<Edge<'_>> {
        let edges = calls.iter();
        Vec::from_iter(edges.map(|&(from, to, ref entries)| Edge { from, to, entries }))
    }

    fn pruned(calls: &[Call]) -> Vec<Call> {
        let kept = calls.iter().zip(needed_entries(&edges(calls)));
        Vec::from_iter(kept.map(|(call, entries)| (call.0, call.1, entries)))
    }

    #[test]
    fn a_counter_is_all_that_is_left_beside_permuted_registers() {
        let calls = [
            call(0, 1, &[(0, '=', 0)]),
            call(1, 1, &[(0, '=', 1), (1, '<', 0), (2, '<', 2)]),
            call(1, 1, &[(0, '=', 0), (1, '=', 0), (2, '<', 2)]),
        ];
        let counter = call(1, 1, &[(2, '<', 2)]);
        assert_eq!(pruned(&calls), [call(0, 1, &[]), counter.clone(), counter]);
    }

    #[test]
    fn a_lexicographic_order_keeps_a_later_argument_only_where_the_earlier_stays() {
        let inner = call(0, 0, &[(0, '=', 0), (1, '<', 1)]);
        let calls = [call(0, 0, &[(0, '<', 0), (1, '=', 1)]), inner.clone()];
        assert_eq!(pruned(&calls), [call(0, 0, &[(0, '<', 0)]), inner]);
    }

    #[test]
    fn a_thread_is_followed_past_a_copy_that_leads_nowhere() {
        let calls = [
            call(0, 1, &[(0, '<', 0), (1, '<', 0)]),
            call(1, 0, &[(0, '=', 1), (1, '=', 0)]),
        ];
        let thread = [call(0, 1, &[(1, '<', 0)]), call(1, 0, &[(0, '=', 1)])];
        assert_eq!(pruned(&calls), thread);
    }

    #[test]
    fn arguments_that_trade_places_keep_their_entries() {
        let calls = [call(0, 0, &[(0, '=', 1), (1, '<', 0), (2, '=', 2)])];
        assert_eq!(pruned(&calls), [call(0, 0, &[(0, '=', 1), (1, '<', 0)])]);
    }

    #[test]
    fn pruning_never_changes_the_verdict_on_random_graphs() {
        let mut accepted = 0;
        for seed in 0..3000 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (blocks, count) = (rng.usize(1..4), rng.usize(1..6));
            let mut random_call = || {
                let mut entries = Vec::new();
                for cell in 0..9 {
                    let sign = ['<', '=', '=', ' ', ' ', ' '][rng.usize(..6)];
                    entries.extend((sign != ' ').then_some((cell % 3, sign, cell / 3)));
                }
                call(rng.usize(..blocks), rng.usize(..blocks), &entries)
            };
            let calls = Vec::from_iter((0..count).map(|_| random_call()));
            let verdict = |calls: &[Call]| check(&[3; 3], &edges(calls)).is_ok();
            assert_eq!(verdict(&pruned(&calls)), verdict(&calls), "{calls:?}");
            accepted += usize::from(verdict(&calls));
        }
        assert!((500..2500).contains(&accepted), "{accepted}");
    }
}
