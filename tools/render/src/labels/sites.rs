//! The calls of a block as the program writes them. A call step types only the function, so its
//! arguments are found in the steps that follow from it.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Judgment, Node, NodeId, Rule, Step, TextId};
use subcert_notation::current::Printer;
use subcert_notation::{Mention, Named};

use super::outcomes::{self, Outcome};
use super::{Reader, code};
use crate::naming::{CALL_LIMIT, typed};
use crate::ranks;
use crate::remarks::label;

/// How many calls one site may stand for, in the cases of a proof.
const MAX_HEADS: usize = 16;

#[derive(Clone)]
pub(crate) struct Site {
    /// The function with its arguments.
    pub(crate) text: String,
    /// The application that it is passed to, if it has no arguments.
    pub(crate) within: Option<String>,
    /// The field of a recursive record that it calls.
    pub(super) member: Option<TextId>,
    /// The member of a group whose code holds it, if the block has unfolded one.
    pub(crate) host: Option<String>,
    /// In a proof by measures, a phrase for each test that leads to it, and whether its rank needs that.
    pub(crate) tests: Vec<(String, bool)>,
}

/// Each site, with its call step. `written` is the copy of the block's function, if it has one.
pub(super) fn find<'s>(
    reader: &Reader<'s, '_>,
    printer: &mut Printer<'s>,
    steps: &[Step],
    written: Option<NodeId>,
) -> Vec<(usize, Site)> {
    let (certificate, naming) = (reader.catalogue.certificate, &reader.naming);
    let node = |id: NodeId| &certificate.nodes[id.index()];
    let term = |step: usize| typed(&steps[step]).map(node);
    // A record with one typed field is a way to a member only if it is the body of a fixpoint.
    let mut is_body = vec![false; steps.len()];
    for step in steps.iter().filter(|step| step.rule == Rule::Fix) {
        is_body[step.premises[0].index()] = true;
    }
    // The premises whose terms are at the head of a step's. A split on numbers has the same term in all.
    let head_premises = |index: usize| {
        let premises = &steps[index].premises[..];
        let own = match (&steps[index].rule, premises) {
            (Rule::ArrowElim | Rule::Subsume | Rule::ProductElim | Rule::Fix, [_, ..]) => {
                &premises[..1]
            }
            (Rule::ProductIntro, [_, _]) if is_body[index] => &premises[1..],
            (Rule::Arithmetic(_), _) => premises,
            _ => &[],
        };
        own.iter().map(|premise| premise.index())
    };
    // By step: the calls at the head of its term, and the whole application that it starts.
    let mut heads: Vec<Vec<usize>> = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        let mut own = match step.rule {
            Rule::Call(_) => Vec::from_iter(typed(step).map(|_| index)),
            _ => head_premises(index)
                .flat_map(|premise| heads[premise].clone())
                .collect(),
        };
        own.sort_unstable();
        own.dedup();
        own.truncate(MAX_HEADS);
        heads.push(own);
    }
    let mut members: Vec<Option<TextId>> = Vec::with_capacity(steps.len());
    for index in 0..steps.len() {
        members.push(match term(index) {
            Some(&Node::Project(record, label)) if matches!(node(record), Node::Fix(_)) => {
                Some(label)
            }
            _ => head_premises(index).find_map(|premise| members[premise]),
        });
    }
    let mut wholes: Vec<usize> = (0..steps.len()).collect();
    for (index, step) in steps.iter().enumerate().rev() {
        if matches!(
            step.rule,
            Rule::ArrowElim | Rule::Subsume | Rule::Arithmetic(_)
        ) {
            head_premises(index).for_each(|premise| wholes[premise] = wholes[index]);
        }
    }

    // A site ends where a step uses it other than as its head.
    let mut ends = vec![(steps.len() - 1, None)];
    for (index, step) in steps.iter().enumerate() {
        let is_let = |function| matches!(node(function), Node::Lambda(_));
        let is_application = step.rule == Rule::ArrowElim
            && matches!(term(index), Some(&Node::Apply(function, _)) if !is_let(function));
        let is_split = matches!(step.rule, Rule::Arithmetic(_));
        let premises = step.premises.iter().map(|premise| premise.index());
        for premise in premises.filter(|&it| !is_split && head_premises(index).next() != Some(it)) {
            let is_passed = is_application && !matches!(term(premise), Some(Node::Apply(..)));
            ends.push((premise, is_passed.then_some(wholes[index])));
        }
    }
    ends.retain(|&(end, _)| !heads[end].is_empty());
    ends.sort_unstable();
    ends.dedup();

    printer.options.limit = CALL_LIMIT;
    let written = written.map_or_else(Vec::new, |function| naming.follow(steps, function));
    let mut spell = |step: usize| {
        let call = typed(&steps[step])?;
        if let Some(&Some(written)) = written.get(step) {
            if let Some(text) = naming.quotation(written) {
                return Some(text.to_owned());
            }
            naming.give_call(call, written, printer);
        }
        Some(spell(printer, call))
    };
    let has_numbers = steps
        .iter()
        .any(|step| matches!(step.rule, Rule::Arithmetic(_)));
    let outcomes = if has_numbers {
        outcomes::by_step(certificate, steps)
    } else {
        Vec::new()
    };
    let (hosts, mut sites) = (hosts(reader, steps), Vec::new());
    for (end, within) in ends {
        let mut test = |outcome: &Outcome| {
            let scrutinee = code(&spell(outcome.scrutinee)?);
            let phrase = match &label(certificate, outcome.constructor)[..] {
                "Tru" => format!("{scrutinee} holds"),
                "Fls" => format!("{scrutinee} does not hold"),
                other => format!("{scrutinee} gives {}", code(other)),
            };
            Some((phrase, outcome.is_needed))
        };
        let tests = outcomes
            .get(end)
            .into_iter()
            .flatten()
            .filter_map(&mut test)
            .collect();
        if let Some(text) = spell(end) {
            let site = Site {
                text,
                within: within.and_then(&mut spell),
                member: members[end],
                host: hosts[end].map(|(group, it)| reader.names.field(certificate, group, it)),
                tests,
            };
            sites.extend(heads[end].iter().map(|&call| (call, site.clone())));
        }
    }
    keep_common_tests(&mut sites);
    sites
}

/// By step: the innermost recursive record that the block unfolds for one field, and that field.
/// The record that the block is about does not count.
fn hosts(reader: &Reader, steps: &[Step]) -> Vec<Option<(NodeId, TextId)>> {
    let unfolded = |step: &Step| match (&step.rule, step.judgment) {
        (Rule::Fix, Judgment::Typing { term, ty }) => {
            let (field, _) = ranks::member(reader.catalogue.certificate, term, ty)?;
            Some((term, field))
        }
        _ => None,
    };
    let mut hosts = vec![None; steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        let own = unfolded(step).filter(|_| index + 1 < steps.len());
        for premise in &step.premises {
            hosts[premise.index()] = own.or(hosts[index]);
        }
    }
    hosts
}

/// Calls that read alike are explained once, so each keeps the tests that hold at all of them.
fn keep_common_tests(sites: &mut [(usize, Site)]) {
    let mut common: FxHashMap<String, Vec<(String, bool)>> = FxHashMap::default();
    for (_, Site { text, tests, .. }) in &*sites {
        let known = common.entry(text.clone()).or_insert_with(|| tests.clone());
        known.retain_mut(|(phrase, is_needed)| {
            let same = tests.iter().find(|it| it.0 == *phrase);
            same.inspect(|it| *is_needed |= it.1).is_some()
        });
    }
    for (_, site) in sites {
        site.tests.clone_from(&common[&site.text]);
    }
}

/// A term, with each witness written as the variable that it stands for. Two with one name keep their numbers.
pub(crate) fn spell(printer: &mut Printer, term: NodeId) -> String {
    let printed = printer.node(term);
    let (mut text, mut done) = (String::new(), 0);
    let stem = |mention: &Mention| {
        printed[mention.bytes.clone()].trim_end_matches(|c| ('₀'..='₉').contains(&c))
    };
    let witnesses = || {
        printer
            .mentions()
            .iter()
            .filter(|it| matches!(it.target, Named::Node(_)))
    };
    for mention in witnesses() {
        if witnesses().all(|other| other.target == mention.target || stem(other) != stem(mention)) {
            text = text + &printed[done..mention.bytes.start] + stem(mention);
            done = mention.bytes.end;
        }
    }
    text + &printed[done..]
}
