//! The ranks and the lemmas of format 2, in the program's names.
//!
//! A block with a rank `e` has the type `T ∨ ⟨e ≤ r⟩`, for a parameter `r` that `T` lacks. Its
//! other guards are its precondition.

mod entailment;
mod families;
mod forms;
mod summaries;
mod vocabulary;

use rustc_hash::FxHashSet;
use subcert_certificate::current::{Certificate, Node, NodeId, TextId};
use subcert_notation::current::Printer;

pub(crate) use families::Families;
use forms::Atom;
use vocabulary::Vocabulary;

use crate::labels::{Signature, code, enumerate, spell};
use crate::subjects::Catalogue;

/// How many parts of a function are searched for what it captures, and how many guards are read.
const MAX_PARTS: usize = 4096;
const MAX_GUARDS: usize = 64;

/// What a parameter of a block stands for.
pub(crate) enum Parameter {
    Measure(String),
    /// A bound on this rank.
    Rank(String),
}

/// What the type of a block says in measures.
#[derive(Default)]
pub(crate) struct Ranking {
    /// By position, those that have to do with measures.
    pub(crate) parameters: Vec<(usize, Parameter)>,
    /// It is empty if there is none.
    pub(crate) precondition: String,
    /// A sentence on each word in the ranks that a reader could not guess.
    pub(crate) definitions: Vec<String>,
}

/// The one field that a block about a group types, and the type of that.
pub(crate) fn member(
    certificate: &Certificate,
    term: NodeId,
    ty: NodeId,
) -> Option<(TextId, NodeId)> {
    match (
        &certificate.nodes[term.index()],
        &certificate.nodes[ty.index()],
    ) {
        (
            Node::Fix(_),
            Node::Product {
                fields,
                extensible: true,
            },
        ) if fields.len() == 1 => Some(fields[0]),
        _ => None,
    }
}

/// The names of the measures of a function's arguments.
fn of_arguments<'c>(catalogue: &'c Catalogue, signature: &Signature) -> Vocabulary<'c> {
    let (certificate, families) = (catalogue.certificate, catalogue.families());
    let mut vocabulary = Vocabulary::new(certificate, families);
    for (position, ty) in signature.domains().enumerate() {
        for measured in families.measured(certificate, ty) {
            if let atom @ Atom::Variable(_) = Atom::new(certificate, measured.value, 0) {
                vocabulary.learn(
                    atom,
                    signature.term(position, &measured.path),
                    measured.index,
                );
            }
        }
    }
    vocabulary
}

impl Ranking {
    /// If the function `is_alone` on its cycles, a rank is given without a constant that only shifts it.
    pub(crate) fn new(
        catalogue: &Catalogue,
        printer: &mut Printer,
        signature: &Signature,
        (term, ty): (NodeId, NodeId),
        is_alone: bool,
    ) -> Self {
        let certificate = catalogue.certificate;
        let node = |id: NodeId| &certificate.nodes[id.index()];
        let mut ty = member(certificate, term, ty).map_or(ty, |it| it.1);
        let mut guards = Vec::new();
        while let Node::Or(inner, guard) = *node(ty)
            && matches!(node(guard), Node::Linear { .. })
            && guards.len() < MAX_GUARDS
        {
            guards.insert(0, guard);
            ty = inner;
        }
        if guards.is_empty() && !signature.has_measures() {
            return Self::default();
        }
        let mut vocabulary = of_arguments(catalogue, signature);
        let measures = (0..MAX_GUARDS).filter(|&it| vocabulary.knows(Atom::Variable(it)));
        let measures =
            measures.map(|it| (it, Parameter::Measure(vocabulary.name(Atom::Variable(it)))));
        let mut ranking = Self {
            parameters: measures.collect(),
            ..Self::default()
        };
        learn_captured(&mut vocabulary, printer, term, &guards);

        let mut precondition = Vec::new();
        for guard in guards {
            let form = vocabulary.read(guard, 0).shifted(-1);
            let bound = form.terms.iter().find_map(|&term| match term {
                (1, atom @ Atom::Variable(row)) if !vocabulary.knows(atom) => Some(row),
                _ => None,
            });
            let Some(row) = bound else {
                precondition.push(form);
                continue;
            };
            let mut rank = form.negated();
            rank.add(1, Atom::Variable(row));
            if is_alone && !rank.terms.is_empty() && rank.terms.iter().all(|it| it.0 > 0) {
                rank.constant = 0;
            }
            ranking.definitions.extend(vocabulary.definitions(&rank));
            ranking
                .parameters
                .push((row, Parameter::Rank(vocabulary.named(&rank).text())));
        }
        // The proof knows little of a large numeral, and a reader needs no telling that `3600 ≥ 2`.
        precondition.retain(|form| vocabulary.named(form).value().is_none_or(|it| it < 0));
        ranking.precondition = vocabulary.conditions(&precondition);
        ranking
    }
}

/// Names the measures of the variables and the constants that a function has from outside.
fn learn_captured(
    vocabulary: &mut Vocabulary,
    printer: &mut Printer,
    term: NodeId,
    guards: &[NodeId],
) {
    let (certificate, families) = (vocabulary.certificate, vocabulary.families);
    let node = |id: NodeId| &certificate.nodes[id.index()];
    let (mut pending, mut seen) = ([guards, &[term]].concat(), FxHashSet::default());
    while let Some(id) = pending.pop()
        && seen.len() < MAX_PARTS
    {
        match *node(id) {
            _ if !seen.insert(id) => {}
            Node::TermWitness { domain, .. } => {
                for measured in families.measured(certificate, domain) {
                    let name = spell(printer, id) + &vocabulary.path(&measured.path);
                    vocabulary.learn(Atom::Node(measured.value, 0), name, measured.index);
                }
            }
            // The witness that a value has some measures: its own is the outermost `∃`'s.
            Node::OrdinalWitness { subject, of } => {
                let under = |&ty: &NodeId| match *node(ty) {
                    Node::Exists(_, body) => Some(body),
                    _ => None,
                };
                let layers =
                    Vec::from_iter(std::iter::successors(Some(of), under).take(MAX_GUARDS));
                let own = Node::OrdinalVar((layers.len() as u32).wrapping_sub(2));
                let all = families.measured(certificate, layers[layers.len() - 1]);
                if let Some(measured) = all.iter().find(|it| *node(it.value) == own) {
                    vocabulary.learn(Atom::Node(id, 0), spell(printer, subject), measured.index);
                }
            }
            // A large numeral is measured under its first constructors, which are then added.
            Node::Linear {
                constant,
                ref terms,
                divisor: 1,
            } if terms.len() == 1 && terms[0].0 == 1 => {
                if let Some(numeral) = numeral_above(certificate, terms[0].1, constant) {
                    vocabulary.learn_number(Atom::Node(id, 0), printer.node(numeral));
                }
                pending.push(terms[0].1);
            }
            Node::Parameter { .. } => {}
            ref other => pending.extend(other.children().take(MAX_PARTS)),
        }
    }
}

/// The numeral that has so many constructors above the value that a witness measures.
fn numeral_above(certificate: &Certificate, witness: NodeId, count: i32) -> Option<NodeId> {
    let node = |id: NodeId| &certificate.nodes[id.index()];
    let &Node::OrdinalWitness { subject, .. } = node(witness) else {
        return None;
    };
    let whole = |&part: &NodeId| match *node(part) {
        Node::Case { scrutinee, .. } => Some(scrutinee),
        _ => None,
    };
    let mut wholes = std::iter::successors(Some(subject), whole).take(MAX_GUARDS);
    wholes
        .nth(count.try_into().ok()?)
        .filter(|&it| matches!(node(it), Node::Numeral { .. }))
}

/// "for `r = less m n`, `r` is `Tru` if `m < n`; …", if a lemma gives a helper's result measures.
pub(crate) fn summary(
    catalogue: &Catalogue,
    helper: &str,
    signature: &Signature,
) -> Option<String> {
    let (mut arguments, mut special) = (Vec::new(), Vec::new());
    for (position, ty) in signature.domains().enumerate() {
        let name = signature.term(position, &[]);
        let numeral = numeral(catalogue.certificate, ty);
        special.extend((numeral.is_none() && is_special(catalogue, ty)).then(|| code(&name)));
        arguments.push(numeral.map_or(name, |it| it.to_string()));
    }
    let name = ["r", "result", "result'"]
        .into_iter()
        .find(|&it| arguments.iter().all(|own| own != it))?;
    let phrases = summaries::phrases(of_arguments(catalogue, signature), signature.result(), name)?;
    let mut call = code(
        &[vec![format!("{name} = {helper}")], arguments]
            .concat()
            .join(" "),
    );
    // The lemma about `length` only says that it is the measure of that name.
    if phrases == [call.clone()] {
        return None;
    }
    if !special.is_empty() {
        call += &format!(
            " with the {} that it gets here",
            enumerate(&special, MAX_GUARDS)
        );
    }
    (!phrases.is_empty()).then(|| format!("for {call}, {}", phrases.join("; ")))
}

/// The one number of a type `[S of [S of [Z]]]`.
fn numeral(certificate: &Certificate, mut ty: NodeId) -> Option<usize> {
    for count in 0..MAX_PARTS {
        let Node::Sum(only) = &certificate.nodes[ty.index()] else {
            break;
        };
        match (only.len(), &certificate.texts[only.first()?.0.index()][..]) {
            (1, "Z") => return Some(count),
            (1, "S") => ty = only[0].1,
            _ => break,
        }
    }
    None
}

/// Whether a parameter's type is that of one constant, or of a function with a summary of its own.
fn is_special(catalogue: &Catalogue, ty: NodeId) -> bool {
    let node = |id: NodeId| &catalogue.certificate.nodes[id.index()];
    let inner = |&ty: &NodeId| match *node(ty) {
        Node::Forall(_, inner) | Node::Arrow(_, inner) => Some(inner),
        _ => None,
    };
    match std::iter::successors(Some(ty), inner)
        .take(MAX_GUARDS)
        .last()
    {
        Some(result) if result != ty => catalogue.families().has_index(result),
        _ => matches!(node(ty), Node::Sum(only) if only.len() == 1),
    }
}
