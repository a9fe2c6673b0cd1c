//! The store alone, with goals written by hand.

use super::*;
use crate::derivation::{Origin, blank};
use crate::support::Key;
use subcert_certificate::TextId;

struct Store {
    graph: Graph,
    draft: Draft<'static>,
    origin: Origin,
    unknowns: Unknowns,
}

impl Store {
    fn with<const N: usize>() -> (Self, [(UnknownId, NodeId); N]) {
        let (mut graph, draft, origin) = blank();
        let mut unknowns = Unknowns::default();
        let made = std::array::from_fn(|_| (unknowns.next_id(), unknowns.fresh(&mut graph)));
        (
            Self {
                graph,
                draft,
                origin,
                unknowns,
            },
            made,
        )
    }

    fn wait(&mut self, left: NodeId, right: NodeId) {
        let subject = self.graph.add(Node::Abort);
        let goal =
            self.draft
                .steps
                .goal(ContextId::empty(), self.origin.span, subject, (left, right));
        self.unknowns.suspend(&self.graph, Task::Subtype(goal));
    }

    /// The two sides of each goal that wakes.
    fn solve(&mut self, unknown: UnknownId, ty: NodeId) -> Vec<(NodeId, NodeId)> {
        let mut woken = self.unknowns.solve(&mut self.draft.solutions, unknown, ty);
        let tasks = std::iter::from_fn(|| self.unknowns.next_woken(&mut woken));
        tasks
            .map(|task| (task.goal().left, task.goal().right))
            .collect()
    }

    fn variant(&mut self, labels: &[u32]) -> NodeId {
        let unit = self.graph.unit();
        let fields: Vec<_> = labels.iter().map(|&label| (TextId(label), unit)).collect();
        self.graph.sum(&fields)
    }

    fn guesser(&mut self) -> Guesser<'_, 'static> {
        Guesser::new(
            &mut self.unknowns,
            &mut self.graph,
            &mut self.draft,
            Setting::default(),
        )
    }
}

#[test]
fn a_goal_between_two_unknowns_wakes_once() {
    let (mut store, [(x, x_node), (y, y_node)]) = Store::with();
    let unit = store.graph.unit();
    store.wait(x_node, y_node);
    store.wait(unit, y_node);
    assert_eq!(store.solve(x, unit), [(x_node, y_node)]);
    assert_eq!(store.solve(y, unit), [(unit, y_node)]);
}

#[test]
fn undoing_a_solution_puts_its_goals_back_to_sleep() {
    let (mut store, [(x, node)]) = Store::with();
    let unit = store.graph.unit();
    store.wait(unit, node);
    let mark = store.unknowns.mark();
    store.wait(node, unit);
    assert_eq!(store.solve(x, unit).len(), 2);
    store.unknowns.undo(&mut store.draft, mark);
    assert_eq!(store.draft.solutions.get(x), None);
    assert_eq!(store.solve(x, unit), [(unit, node)]);
}

#[test]
fn the_best_guess_above_two_variants_is_their_join() {
    let (mut store, [(x, node)]) = Store::with();
    for label in [0, 1] {
        let variant = store.variant(&[label]);
        store.wait(variant, node);
    }
    let best = store.guesser().guesses(x)[0];
    assert_eq!(store.guesser().value(x, best), store.variant(&[0, 1]));
}

#[test]
fn an_unknown_with_an_upper_bound_is_guessed_before_one_that_is_only_linked() {
    let (mut store, [(_, linked), (_, other), (bounded, node)]) = Store::with();
    let unit = store.graph.unit();
    store.wait(linked, other);
    store.wait(node, unit);
    let next = store.guesser().next_move(&|_| true, &mut Vec::new());
    assert!(matches!(next, Some(Move::Guess(unknown)) if unknown == bounded));
}

#[test]
fn a_reserved_unknown_is_guessed_only_once_released() {
    let (mut store, []) = Store::with();
    let (unit, node) = (store.graph.unit(), store.unknowns.reserve(&mut store.graph));
    let reserved = UnknownId::at(0);
    store.wait(node, unit);
    assert_eq!(store.guesser().urgency(reserved), None);
    store.unknowns.release(reserved);
    assert_eq!(store.guesser().urgency(reserved), Some(Urgency::Declared));
}
