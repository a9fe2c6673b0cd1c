//! What a block knows of the sizes of earlier definitions.

use rustc_hash::FxHashSet;
use subcert_certificate::current::{Binder, Judgment, Node, NodeId, Rule, Step};
use subcert_notation::Named;
use subcert_notation::current::Printer;

use super::code;
use super::sizes::Signature;
use crate::ranks;
use crate::subjects::{Catalogue, Subject};

/// How many are described for a block, and where a type is cut, in bytes.
const MAX_HELPERS: usize = 4;
const TYPE_LIMIT: usize = 120;
/// How many leading quantifiers of a type are passed over.
const MAX_QUANTIFIERS: usize = 16;

/// A sentence for each lemma that `steps` use, and for each definition that they use at a size.
/// A lemma about an argument that has no value tells a reader nothing.
pub(super) fn describe(
    catalogue: &Catalogue,
    printer: &mut Printer,
    subject: Subject,
    steps: &[Step],
) -> Vec<String> {
    let certificate = catalogue.certificate;
    let node = |id: NodeId| &certificate.nodes[id.index()];
    let sized = steps
        .iter()
        .filter_map(|step| match (&step.rule, step.judgment) {
            (&Rule::ForallLeft { instance }, Judgment::Subtyping { term, left, .. }) => {
                let is_size = matches!(node(left), Node::Forall(Binder::Ordinal, _));
                (is_size && *node(instance) != Node::Infinity).then_some(term)
            }
            _ => None,
        });
    // In a proof by measures, those instances are numbers, and only lemmas have them.
    let has_numbers = steps
        .iter()
        .any(|step| matches!(step.rule, Rule::Arithmetic(_)));
    let sized: FxHashSet<NodeId> = sized.filter(|_| !has_numbers).collect();

    printer.options.limit = TYPE_LIMIT;
    let mut seen = FxHashSet::default();
    let sentences = steps.iter().filter_map(|step| {
        let (Rule::Definition, Judgment::Typing { term, ty }) = (&step.rule, step.judgment) else {
            return None;
        };
        let lemma = catalogue.cited(subject, step);
        if lemma.is_none() && !sized.contains(&term) || !seen.insert((term, ty)) {
            return None;
        }
        let under_quantifier = |&ty: &NodeId| match *node(ty) {
            Node::Forall(_, body) => Some(body),
            _ => None,
        };
        let bodies = std::iter::successors(Some(ty), under_quantifier);
        let body = bodies.take(MAX_QUANTIFIERS).last()?;
        let name = printer.node(term);
        let Named::Claim(definer) = printer.mentions().first()?.target else {
            return None;
        };
        let definition = catalogue.code(catalogue.claim(definer));
        let mut signature = Signature::new(catalogue, printer, definition, body);
        if signature.is_vacuous() {
            return None;
        }
        if catalogue.lender(definition, definer).is_some() {
            signature.forget_names();
        }
        if let Some(lemma) = lemma.filter(|_| signature.has_measures()) {
            let address = catalogue.address(lemma, printer.addresses());
            let short = name.rsplit('.').next()?;
            return Some(match ranks::summary(catalogue, short, &signature) {
                Some(facts) => format!("The lemma {} says that {facts}.", code(&address)),
                None => format!("The proof uses the lemma {}.", code(&address)),
            });
        }
        let printed = printer.node(ty);
        let source = match lemma {
            Some(lemma) => {
                let address = catalogue.address(lemma, printer.addresses());
                format!("the lemma {}", code(&format!("{address} : {printed}")))
            }
            None => code(&format!("{name} : {printed}")),
        };
        Some(match signature.result_bound() {
            Some(bound) => format!("{} returns {bound} here, by {source}.", code(&name)),
            None => format!("The proof uses {source}."),
        })
    });
    sentences.take(MAX_HELPERS).collect()
}
