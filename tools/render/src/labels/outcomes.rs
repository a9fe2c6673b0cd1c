//! The tests of a program that a call rests on, in a proof by measures.

use subcert_certificate::current::{Certificate, Fact, Judgment, Node, NodeId, Rule, Step, TextId};

/// How many are kept for a step: the innermost.
const MAX_OUTCOMES: usize = 8;
/// How many facts of a context are followed.
const MAX_FACTS: usize = 64;

/// That the scrutinee which a step types has one constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Outcome {
    pub(super) scrutinee: usize,
    pub(super) constructor: TextId,
    /// Whether a call needs a fact that decides it, on some way.
    pub(super) is_needed: bool,
}

/// By step: the outcomes on every way to it.
pub(super) fn by_step(certificate: &Certificate, steps: &[Step]) -> Vec<Vec<Outcome>> {
    let term = |outcome: &Outcome| match steps[outcome.scrutinee].judgment {
        Judgment::Typing { term, .. } | Judgment::Subtyping { term, .. } => {
            (term, outcome.constructor)
        }
    };
    let needs = needs_of_calls(certificate, steps);
    let mut known: Vec<Option<Vec<Outcome>>> = vec![None; steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        let own = known[index].clone().unwrap_or_default();
        for (position, premise) in step.premises.iter().enumerate() {
            let mut given = own.clone();
            given.extend(outcome(certificate, steps, &needs, step).filter(|_| position == 1));
            given.drain(..given.len().saturating_sub(MAX_OUTCOMES));
            let others = known[premise.index()].get_or_insert_with(|| given.clone());
            others.retain_mut(|other| {
                let same = given.iter().find(|it| term(it) == term(other));
                same.inspect(|it| other.is_needed |= it.is_needed).is_some()
            });
        }
    }
    known.into_iter().map(Option::unwrap_or_default).collect()
}

fn context<'c>(certificate: &'c Certificate, step: &Step) -> &'c [NodeId] {
    match &certificate.nodes[step.context.index()] {
        Node::Context(facts) => &facts[..facts.len().min(MAX_FACTS)],
        _ => &[],
    }
}

/// By step: the facts of its context that the ranks of the calls above it rest on.
fn needs_of_calls(certificate: &Certificate, steps: &[Step]) -> Vec<Vec<NodeId>> {
    let mut needs: Vec<Vec<NodeId>> = Vec::with_capacity(steps.len());
    for step in steps {
        let context = context(certificate, step);
        let mut own = Vec::from_iter(
            step.premises
                .iter()
                .flat_map(|it| &needs[it.index()])
                .copied(),
        );
        own.sort_unstable();
        match (&step.rule, step.judgment) {
            (Rule::Call(_), Judgment::Typing { .. }) => own.extend(context),
            (Rule::Arithmetic(facts), _)
                if facts
                    .0
                    .iter()
                    .any(|it| it.1 == Fact::Zero && own.binary_search(&it.2).is_ok()) =>
            {
                own.extend(facts.0.iter().map(|it| it.2));
                // What keeps the other side of a split from making the call counts too.
                let has_exit = step.premises.iter().any(|it| needs[it.index()].is_empty());
                own.extend(context.iter().filter(|_| has_exit));
            }
            _ => {}
        }
        own.retain(|fact| context.contains(fact));
        own.sort_unstable();
        own.dedup();
        needs.push(own);
    }
    needs
}

/// That of a `case` on a computed value, if it has one live branch.
fn outcome(
    certificate: &Certificate,
    steps: &[Step],
    needs: &[Vec<NodeId>],
    step: &Step,
) -> Option<Outcome> {
    let node = |id: NodeId| &certificate.nodes[id.index()];
    let (Rule::SumElim, &[scrutinee, branch]) = (&step.rule, &step.premises[..]) else {
        return None;
    };
    let (scrutinee, branch) = (scrutinee.index(), branch.index());
    let Judgment::Typing { term, ty } = steps[scrutinee].judgment else {
        return None;
    };
    let (Node::Apply(..) | Node::Case { .. }, Node::Sum(only)) = (node(term), node(ty)) else {
        return None;
    };
    let deciding = context(certificate, &steps[scrutinee]);
    let decides =
        |fact: &NodeId| matches!(node(*fact), Node::Linear { .. }) && deciding.contains(fact);
    let &[(constructor, _)] = &only[..] else {
        return None;
    };
    Some(Outcome {
        scrutinee,
        constructor,
        is_needed: needs[branch].iter().any(decides),
    })
}
