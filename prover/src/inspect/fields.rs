//! The fields that a projection could name.

use subcert_certificate::{Binder, NodeId};
use subcert_language::{Binding, ClaimId, ClaimKind, Program, Term, TermId};

use super::{INFERENCES, domain_of, with_rules};
use crate::derivation::{Draft, Failure};
use crate::graph::{Graph, Has, Node};
use crate::rules::Rules;
use crate::source::Environment;

/// How many quantifiers and fixpoints are opened to find a connective. `μX.X` has none.
const MOST_OPENED: usize = 64;

/// The fields of the `r` of a term `r.l`. None if nothing but its uses says what they are.
pub fn fields_at(
    environment: &Environment,
    claim: ClaimId,
    projection: TermId,
) -> Option<Vec<String>> {
    let program = environment.program;
    let &Term::Project(record, label) = program.term(projection) else {
        return None;
    };
    let attempt = |rules: &mut Rules| {
        let ty = match rules.derive(claim, None) {
            Err(Failure::Clash { origin, left, .. }) if origin.span == program.span(record) => left,
            // The field exists, or the derivation has stopped elsewhere.
            _ => type_of_spine(environment, rules, claim, record)?,
        };
        let (graph, draft) = rules.derivation();
        let shape = connective(graph, draft, ty)?;
        let Node::Product { fields, extensible } = graph[shape] else {
            return None;
        };
        let name = |field: &(_, NodeId)| environment.labels.text(field.0).to_owned();
        let names: Vec<String> = graph.fields(fields).iter().map(name).collect();
        let is_made_to_fit = extensible
            && graph.has(ty, Has::UNKNOWN)
            && names.iter().any(|name| name == program.text(label));
        (!is_made_to_fit).then_some(names)
    };
    (INFERENCES.into_iter())
        .find_map(|inference| with_rules(environment, claim, inference, attempt))
}

/// That of a variable or a definition with its arguments and projections. It looks at no argument,
/// so a polymorphic result stays unknown.
fn type_of_spine(
    environment: &Environment,
    rules: &mut Rules,
    claim: ClaimId,
    term: TermId,
) -> Option<NodeId> {
    let program = environment.program;
    let operator = |&term: &TermId| match *program.term(term) {
        Term::Project(operator, _) | Term::Apply(operator, _) => Some(operator),
        _ => None,
    };
    let mut spine: Vec<TermId> = std::iter::successors(Some(term), operator).collect();
    let head = spine.pop()?;
    let mut ty = match *program.term(head) {
        Term::Constant(definition) => rules.type_of_definition(definition).ok()?,
        _ => {
            let (graph, draft) = rules.derivation();
            domain_of(graph, draft, binder_of(program, claim, head)?)?
        }
    };
    let (graph, draft) = rules.derivation();
    for term in spine.into_iter().rev() {
        let shape = connective(graph, draft, ty)?;
        ty = match (program.term(term), graph[shape]) {
            (Term::Apply(..), Node::Arrow(_, codomain)) => codomain,
            (&Term::Project(_, label), Node::Product { fields, .. }) => {
                let is_named = |text| environment.labels.text(text) == program.text(label);
                graph
                    .fields(fields)
                    .iter()
                    .find(|field| is_named(field.0))?
                    .1
            }
            _ => return None,
        };
    }
    Some(ty)
}

/// What binds a term of a claim, if it is a variable.
fn binder_of(program: &Program, claim: ClaimId, variable: TermId) -> Option<Binding> {
    let (&Term::Var(index), ClaimKind::Val { term, .. } | ClaimKind::Eval { term }) =
        (program.term(variable), program.claim(claim).kind)
    else {
        return None;
    };
    let (mut pending, mut binders) = (vec![(term, 0)], Vec::new());
    while let Some((term, depth)) = pending.pop() {
        binders.truncate(depth);
        match *program.term(term) {
            _ if term == variable => return binders.into_iter().rev().nth(index as usize),
            Term::Lambda { binding, .. } | Term::Fix { binding, .. } => binders.push(binding),
            _ => {}
        }
        program.visit_subterms(term, &mut |part| pending.push((part, binders.len())));
    }
    None
}

/// The type below its quantifiers and fixpoints, with `[]` for each quantified type.
fn connective(graph: &mut Graph, draft: &Draft, mut ty: NodeId) -> Option<NodeId> {
    for _ in 0..MOST_OPENED {
        ty = draft.solutions.head(graph, ty);
        ty = match graph[ty] {
            Node::Forall(binder, _) | Node::Exists(binder, ..) => {
                let blank = match binder {
                    Binder::Type => graph.sum(&[]),
                    Binder::Ordinal => graph.infinity(),
                };
                graph.instantiate(ty, blank)
            }
            Node::Recursive { .. } => graph.instantiate(ty, ty),
            Node::And(inner, _) | Node::Or(inner, _) | Node::Guarded(inner, _) => inner,
            _ => return Some(ty),
        };
    }
    None
}
