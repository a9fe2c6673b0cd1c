//! The JSON in the page. What there are many of is a tuple, to keep the page small.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use subcert_certificate::current::Rule;
use subcert_notation::current::Printer;

use super::Focus;
use super::call_box::{self, CallBox};
use super::names::{Names, Piece, Place};
use crate::Audit;
use crate::derivation::{self, Derivation, PhraseId, PrintedBlock};
use crate::glossary::Glossary;
use crate::labels::Labels;
use crate::layout::Layout;
use crate::outline;
use crate::rules::RuleName;
use crate::subjects::{Catalogue, Subject, name};
use crate::termination::Explanation;

/// Statements in the list are cut here; a theorem's own page has them in full.
const LISTED_LIMIT: usize = 300;

#[derive(Serialize)]
pub(super) struct Index {
    title: String,
    claims: Vec<Listed>,
    /// The position of the claim that the page opens on.
    start: Option<usize>,
    theorems: usize,
    lemmas: usize,
    blocks: usize,
    steps: usize,
    /// The name and meaning of each rule in use.
    rules: Vec<(&'static str, &'static str)>,
    #[serde(skip)]
    rule_numbers: FxHashMap<RuleName, usize>,
}

#[derive(Serialize)]
struct Listed {
    /// Among the claims; a lemma's is past them all.
    position: usize,
    address: String,
    text: String,
    /// The claim whose proof is shown for this one.
    proof: usize,
    /// A later claim says the same, as when a file is included twice.
    repeated: bool,
    aborts: bool,
    #[serde(rename = "byValue")]
    by_value: bool,
    /// For a lemma, the position of the claim that it is about.
    owner: Option<usize>,
    /// It was asked for, is the file's own, or is a lemma about such a claim.
    own: bool,
}

impl Index {
    pub(super) fn new(
        audit: &Audit,
        printer: &mut Printer,
        shown: &[Subject],
        focus: &Focus,
        title: String,
    ) -> Self {
        let catalogue = &audit.catalogue;
        let proofs: FxHashMap<_, _> = shown.iter().map(|&proof| (proof.theorem, proof)).collect();
        let name_of = |subject: Subject| {
            subject
                .claim
                .and_then(|at| name(&audit.certificate.claims[at]))
        };
        let own_proofs: FxHashMap<_, _> = (shown.iter())
            .map(|&proof| ((proof.theorem, name_of(proof)), proof))
            .collect();
        let lemmas = shown
            .iter()
            .copied()
            .filter(|subject| subject.claim.is_none());
        let mut subjects: Vec<_> = (0..audit.certificate.claims.len())
            .map(|position| catalogue.claim(position))
            .filter(|subject| proofs.contains_key(&subject.theorem))
            .chain(lemmas)
            .collect();
        subjects.sort_by_key(|&subject| catalogue.order(subject));

        let saved = std::mem::replace(&mut printer.options.limit, LISTED_LIMIT);
        let mut seen = FxHashSet::default();
        let mut claims = Vec::new();
        for &subject in subjects.iter().rev() {
            let proof = match subject.claim {
                Some(_) => *(own_proofs.get(&(subject.theorem, name_of(subject))))
                    .unwrap_or(&proofs[&subject.theorem]),
                None => subject,
            };
            let address = catalogue.address(subject, printer.addresses());
            let name = address.split('@').next().map(str::to_owned);
            let (position, owner) = (catalogue.number(subject), catalogue.owner(subject));
            claims.push(Listed {
                position,
                address,
                text: derivation::statement(catalogue, printer, subject).text,
                proof: catalogue.number(proof),
                repeated: !seen.insert((name, subject.theorem)),
                aborts: audit.assumes_abort(subject),
                by_value: audit.is_call_by_value_only(subject),
                owner,
                own: (owner.iter().chain([&position])).any(|number| focus.own.contains(number)),
            });
        }
        claims.reverse();
        printer.options.limit = saved;
        let lemmas = proofs.values().filter(|it| it.claim.is_none()).count();
        let theorems = proofs
            .keys()
            .map(|id| &audit.certificate.theorems[id.index()]);
        let blocks = theorems.flat_map(|theorem| &theorem.blocks);
        Self {
            title,
            claims,
            start: focus.start,
            theorems: proofs.len() - lemmas,
            lemmas,
            blocks: blocks.clone().count(),
            steps: blocks.map(|block| block.steps.len()).sum(),
            rules: Vec::new(),
            rule_numbers: FxHashMap::default(),
        }
    }

    fn rule(&mut self, name: RuleName) -> usize {
        *self.rule_numbers.entry(name).or_insert_with(|| {
            self.rules.push((name.text, name.meaning));
            self.rules.len() - 1
        })
    }
}

/// The rule, context, term, subtype, type, choices, premises, the block called, the remark, and
/// the position of the lemma used.
type Step<'a> = (
    usize,
    PhraseId,
    PhraseId,
    Option<PhraseId>,
    PhraseId,
    &'a [PhraseId],
    Vec<usize>,
    Option<u32>,
    Option<PhraseId>,
    Option<usize>,
);

#[derive(Serialize)]
struct Block<'a> {
    /// Its name in the call graph.
    title: String,
    /// What its ordinals measure, if it is about a function.
    rows: Vec<String>,
    sequent: Option<PhraseId>,
    ordinals: &'a [PhraseId],
    parameters: usize,
    steps: Vec<Step<'a>>,
    roots: Vec<usize>,
}

#[derive(Serialize)]
struct Call<'a> {
    from: usize,
    to: usize,
    steps: &'a [usize],
    /// One string per row: `<` for −1, `=` for 0, `.` for ∞.
    matrix: Vec<String>,
    #[serde(flatten)]
    drawn: CallBox<'a>,
}

#[derive(Serialize)]
pub(super) struct Proof<'a> {
    identity: String,
    why: Option<Explanation>,
    claim: PhraseId,
    term: Option<PhraseId>,
    borrowed_names: Option<&'a str>,
    phrases: Vec<Vec<Piece<'a>>>,
    witnesses: Vec<Vec<Piece<'a>>>,
    names: Vec<(&'a str, Option<Place>)>,
    blocks: Vec<Block<'a>>,
    calls: Vec<Call<'a>>,
    layout: Option<Layout>,
}

impl<'a> Proof<'a> {
    pub(super) fn new(
        audit: &Audit,
        subject: Subject,
        derivation: &'a Derivation,
        glossary: &'a Glossary,
        labels: &'a Labels,
        why: Option<Explanation>,
        index: &mut Index,
    ) -> Self {
        let mut names = Names::new(derivation, glossary);
        let phrases = (derivation.phrases.iter())
            .map(|phrase| names.split(&phrase.text, &phrase.mentions))
            .collect();
        let witnesses = (derivation.witnesses.iter())
            .map(|one| names.split(&one.text, &one.mentions))
            .collect();
        let calls = derivation.edges.iter().map(|edge| Call {
            from: edge.from,
            to: edge.to,
            steps: &edge.steps,
            matrix: edge
                .matrix
                .cells(['<', '=', '.'])
                .iter()
                .map(String::from_iter)
                .collect(),
            drawn: CallBox::new(labels, edge),
        });
        let calls: Vec<_> = calls.collect();
        let blocks: Vec<_> = (derivation.blocks.iter().enumerate())
            .map(|(number, printed)| block(number, printed, labels, &audit.catalogue, index))
            .collect();
        let sizes = (blocks
            .iter()
            .map(|block| call_box::block_size(&block.title)))
        .chain(calls.iter().map(|call| call.drawn.size));
        Self {
            layout: Layout::with_sizes(blocks.len(), &derivation.edges, sizes),
            why,
            identity: audit.identity(subject).to_string(),
            claim: derivation.claim,
            term: derivation.term.filter(|_| audit.is_definition(subject)),
            borrowed_names: derivation.borrowed_names.as_deref(),
            phrases,
            witnesses,
            names: names.all,
            blocks,
            calls,
        }
    }
}

fn block<'a>(
    number: usize,
    block: &'a PrintedBlock,
    labels: &Labels,
    catalogue: &Catalogue,
    index: &mut Index,
) -> Block<'a> {
    let steps =
        block
            .steps
            .iter()
            .zip(&block.inferences)
            .enumerate()
            .map(|(number, (step, inference))| {
                let callee = match &step.rule {
                    Rule::Call(call) => Some(call.block.0),
                    _ => None,
                };
                (
                    index.rule(inference.rule),
                    inference.context,
                    inference.term,
                    inference.left,
                    inference.ty,
                    &inference.choices[..],
                    outline::premises(block.steps, number),
                    callee,
                    inference.remark,
                    (inference.cited).map(|lemma| catalogue.number(lemma)),
                )
            });
    Block {
        title: match labels.title(number) {
            Some(title) => format!("{number}: {title}"),
            None => format!("block {number}"),
        },
        rows: labels.rows(number),
        sequent: block.sequent,
        ordinals: &block.ordinals,
        parameters: block.parameters,
        steps: steps.collect(),
        roots: outline::roots(block.steps),
    }
}
