//! Questions about one claim that its proof does not answer. Each derives it again, as far as the
//! shapes of its types.

use subcert_syntax::{Binding, ClaimId};

use crate::attempt::plain;
use crate::derivation::Progress;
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
        let provenance = &scene.draft.provenance;
        let mut witnesses = provenance.variables_at(variable.span);
        let witness = witnesses.find(|&witness| provenance.variable(witness) == Some(variable));
        let witness = witness.or_else(|| provenance.variables_at(variable.span).next())?;
        match scene.graph[witness] {
            Node::TermWitness { domain, .. } => Some(describe_type(scene, domain)),
            _ => None,
        }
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

/// Makes one attempt, and says whether its shapes fit.
fn derive<T>(
    environment: &Environment,
    claim: ClaimId,
    inference: Inference,
    read: impl FnOnce(Scene) -> T,
) -> (bool, T) {
    let program = environment.program;
    let visible = (program.abbreviations()).partition_point(|it| it.claims_before <= claim.0);
    let reader = || Reader::new(environment.surveys[claim.index()].projects, 0..visible);
    let method = plain(Strategy::first(inference));
    let glossary = &|| {
        Rules::new(environment, &mut Graph::new(), &mut reader(), FUEL, method).glossary(program)
    };
    let (mut graph, mut reader) = (Graph::new(), reader());
    let mut rules = Rules::new(environment, &mut graph, &mut reader, FUEL, method);
    let failure = rules.derive(claim, None).err();
    let fit = failure.is_none_or(|failure| failure.progress() > Progress::Shapes);
    let (graph, draft) = rules.derivation();
    (
        fit,
        read(Scene {
            environment,
            graph,
            draft,
            glossary,
        }),
    )
}
