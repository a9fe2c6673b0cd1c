//! Questions about one claim that its proof does not answer. Each derives it again, as far as the
//! shapes of its types.

mod fields;

use subcert_certificate::NodeId;
use subcert_language::{Binding, ClaimId};

pub use fields::fields_at;

use crate::attempt::plain;
use crate::derivation::{Draft, Progress};
use crate::explain::{Scene, describe_type};
use crate::graph::{Graph, Node};
use crate::rules::{Inference, Reader, Rules, Strategy};
use crate::source::Environment;

/// About a tenth of a second.
const FUEL: u64 = 1 << 23;

const INFERENCES: [Inference; 3] = [Inference::Bounds, Inference::Polymorphic, Inference::Eager];

/// Whether the claim is well typed, if sizes and termination are left aside.
pub fn shapes_fit(environment: &Environment, claim: ClaimId) -> bool {
    (INFERENCES.into_iter()).any(|inference| derive(environment, claim, inference, |_| ()).0)
}

/// The type of the variable of a λ. In a claim that is ill typed, it is what was known of it at
/// the clash.
pub fn type_of_variable(
    environment: &Environment,
    claim: ClaimId,
    variable: Binding,
) -> Option<String> {
    let describe = |scene: Scene| {
        let ty = domain_of(scene.graph, scene.draft, variable)?;
        Some(describe_type(scene, ty))
    };
    let mut at_first_clash = None;
    for inference in INFERENCES {
        match derive(environment, claim, inference, describe) {
            (true, ty) => return ty,
            (false, ty) => at_first_clash = at_first_clash.or(ty),
        }
    }
    at_first_clash
}

/// The type that a derivation has given to the variable of a λ, if it got so far.
fn domain_of(graph: &Graph, draft: &Draft, variable: Binding) -> Option<NodeId> {
    let provenance = &draft.provenance;
    let mut witnesses = provenance.variables_at(variable.span);
    let witness = witnesses.find(|&witness| provenance.variable(witness) == Some(variable));
    match graph[witness.or_else(|| provenance.variables_at(variable.span).next())?] {
        Node::TermWitness { domain, .. } => Some(domain),
        _ => None,
    }
}

/// Lends the rules for one attempt at a claim.
fn with_rules<T>(
    environment: &Environment,
    claim: ClaimId,
    inference: Inference,
    attempt: impl FnOnce(&mut Rules) -> T,
) -> T {
    let program = environment.program;
    let visible = (program.abbreviations()).partition_point(|it| it.claims_before <= claim.0);
    let info = environment.infos[program.claim(claim).original.index()];
    let (mut graph, mut reader) = (
        environment.shared.graph(),
        Reader::new(info.projects, 0..visible),
    );
    let method = plain(Strategy::first(inference));
    attempt(&mut Rules::new(
        environment,
        &mut graph,
        &mut reader,
        FUEL,
        method,
    ))
}

/// Makes one attempt, and says whether its shapes fit.
fn derive<T>(
    environment: &Environment,
    claim: ClaimId,
    inference: Inference,
    read: impl FnOnce(Scene) -> T,
) -> (bool, T) {
    with_rules(environment, claim, inference, |rules| {
        let failure = rules.derive(claim, None).err();
        let fit = failure.is_none_or(|failure| failure.progress() > Progress::Shapes);
        let (graph, draft) = rules.derivation();
        let glossary = &|| {
            with_rules(environment, claim, inference, |rules| {
                rules.glossary(environment.program)
            })
        };
        let scene = Scene {
            environment,
            graph,
            draft,
            glossary,
        };
        (fit, read(scene))
    })
}
