//! The solver alone, on constraints written by hand.

use super::*;
use crate::derivation::{ContextId, Fact, Level, Origin, blank};
use crate::graph::Side;

struct Problem {
    graph: Graph,
    draft: Draft<'static>,
    origin: Origin,
    solver: SizeSolver,
    context: ContextId,
    /// Two ordinals without bounds.
    ordinals: [NodeId; 2],
}

impl Problem {
    fn new() -> Self {
        let (mut graph, draft, origin) = blank();
        let subject = graph.add(Node::Abort);
        let ordinals = [Side::Left, Side::Right].map(|side| {
            let of = graph.extreme(side);
            graph.add(Node::OrdinalWitness { subject, of })
        });
        let (solver, context) = (SizeSolver::default(), ContextId::empty());
        Self {
            graph,
            draft,
            origin,
            solver,
            context,
            ordinals,
        }
    }

    fn variable(&mut self) -> NodeId {
        self.draft.sizes.fresh(&mut self.graph, self.context)
    }

    fn require(&mut self, lower: NodeId, demand: Demand, upper: NodeId) {
        let (context, origin) = (self.context, self.origin);
        let constraint = Constraint {
            context,
            lower,
            upper,
            demand,
            origin,
        };
        self.solver
            .require(&self.graph, &self.draft.contexts, constraint);
    }

    fn solve_for(&mut self, variable: NodeId) -> Outcome<Level> {
        let interest = Interest {
            needed: vec![variable],
            large: Vec::new(),
        };
        self.solver
            .solve(&mut self.graph, &mut self.draft, &interest)?;
        Ok(self.draft.order(&self.graph).level(variable))
    }
}

#[test]
fn a_variable_rises_only_as_far_as_it_is_pushed() {
    let mut problem = Problem::new();
    let (base, x, y) = (problem.ordinals[0], problem.variable(), problem.variable());
    problem.require(base, Demand::AtMost, x);
    problem.require(x, Demand::Below, y);
    assert_eq!(
        problem.solve_for(y).unwrap(),
        Level::Finite { base, offset: 1 }
    );
}

#[test]
fn only_infinity_is_above_unrelated_ordinals_or_above_itself() {
    let mut problem = Problem::new();
    let ([a, b], x) = (problem.ordinals, problem.variable());
    problem.require(a, Demand::AtMost, x);
    problem.require(b, Demand::AtMost, x);
    assert_eq!(problem.solve_for(x).unwrap(), Level::Infinite);

    let y = problem.variable();
    problem.require(a, Demand::AtMost, y);
    problem.require(y, Demand::Below, y);
    assert_eq!(problem.solve_for(y).unwrap(), Level::Infinite);
}

#[test]
fn a_witness_is_below_its_bound_only_where_the_bound_is_positive() {
    for is_positive in [false, true] {
        let mut problem = Problem::new();
        let bound = problem.ordinals[0];
        let witness = problem.graph.anything_below(bound);
        if is_positive {
            let fact = Fact::Positive(bound);
            problem.context = problem
                .draft
                .contexts
                .assume(&problem.graph, problem.context, fact);
        }
        problem.require(witness, Demand::Below, bound);
        match problem.solve_for(bound) {
            Err(Failure::Size(conflict)) => assert!(!is_positive && conflict.lower == witness),
            outcome => assert!(is_positive && outcome.is_ok()),
        }
    }
}

#[test]
fn an_undone_constraint_no_longer_counts() {
    let mut problem = Problem::new();
    let ([a, b], x) = (problem.ordinals, problem.variable());
    problem.require(a, Demand::AtMost, x);
    let mark = problem.solver.mark();
    problem.require(b, Demand::AtMost, x);
    problem.solver.undo(mark);
    assert_eq!(problem.solve_for(x).unwrap(), Level::exactly(a));
}
