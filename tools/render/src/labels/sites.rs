//! The calls of a block as the program writes them. A call step types only the function, so its
//! arguments are found in the steps that follow from it.

use subcert_certificate::current::{Certificate, Node, NodeId, Rule, Step, TextId};
use subcert_notation::Named;
use subcert_notation::current::Printer;

use crate::naming::{CALL_LIMIT, Naming, typed};

pub(crate) struct Site {
    /// The function with its arguments.
    pub(crate) text: String,
    /// The application that it is passed to, if it has no arguments.
    pub(crate) within: Option<String>,
    /// The field of a recursive record that it calls.
    pub(super) member: Option<TextId>,
}

/// Each site, with its call step. `written` is the copy of the block's function, if it has one.
pub(super) fn find<'s>(
    certificate: &Certificate,
    printer: &mut Printer<'s>,
    naming: &Naming<'s>,
    steps: &[Step],
    written: Option<NodeId>,
) -> Vec<(usize, Site)> {
    let node = |id: NodeId| &certificate.nodes[id.index()];
    let term = |step: usize| typed(&steps[step]).map(node);
    // A record with one typed field is a way to a member only if it is the body of a fixpoint.
    let mut is_body = vec![false; steps.len()];
    for step in steps.iter().filter(|step| step.rule == Rule::Fix) {
        is_body[step.premises[0].index()] = true;
    }
    let head_premise = |index: usize| match (&steps[index].rule, &steps[index].premises[..]) {
        (Rule::ArrowElim | Rule::Subsume | Rule::ProductElim | Rule::Fix, [head, ..]) => {
            Some(head.index())
        }
        (Rule::ProductIntro, [_, member]) if is_body[index] => Some(member.index()),
        _ => None,
    };
    // By step: the call at the head of its term, and the whole application that it starts.
    let mut heads: Vec<Option<usize>> = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        heads.push(match step.rule {
            Rule::Call(_) => typed(step).map(|_| index),
            _ => head_premise(index).and_then(|premise| heads[premise]),
        });
    }
    let mut members: Vec<Option<TextId>> = Vec::with_capacity(steps.len());
    for index in 0..steps.len() {
        members.push(match term(index) {
            Some(&Node::Project(record, label)) if matches!(node(record), Node::Fix(_)) => {
                Some(label)
            }
            _ => head_premise(index).and_then(|premise| members[premise]),
        });
    }
    let mut wholes: Vec<usize> = (0..steps.len()).collect();
    for (index, step) in steps.iter().enumerate().rev() {
        if matches!(step.rule, Rule::ArrowElim | Rule::Subsume) {
            wholes[step.premises[0].index()] = wholes[index];
        }
    }

    // A site ends where a step uses it other than as its head.
    let mut ends = vec![(steps.len() - 1, None)];
    for (index, step) in steps.iter().enumerate() {
        let is_let = |function| matches!(node(function), Node::Lambda(_));
        let is_application = step.rule == Rule::ArrowElim
            && matches!(term(index), Some(&Node::Apply(function, _)) if !is_let(function));
        let premises = step.premises.iter().map(|premise| premise.index());
        for premise in premises.filter(|&premise| Some(premise) != head_premise(index)) {
            let is_passed = is_application && !matches!(term(premise), Some(Node::Apply(..)));
            ends.push((premise, is_passed.then_some(wholes[index])));
        }
    }
    ends.retain(|&(end, _)| heads[end].is_some());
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
    let sites = ends.into_iter().filter_map(|(end, within)| {
        let (text, within) = (spell(end)?, within.and_then(&mut spell));
        let member = members[end];
        Some((
            heads[end]?,
            Site {
                text,
                within,
                member,
            },
        ))
    });
    sites.collect()
}

/// A term, with each witness written as the variable that it stands for.
fn spell(printer: &mut Printer, term: NodeId) -> String {
    let printed = printer.node(term);
    let (mut text, mut done) = (String::new(), 0);
    for mention in printer.mentions() {
        if matches!(mention.target, Named::Node(_)) {
            text += printed[done..mention.bytes.end].trim_end_matches(|c| ('₀'..='₉').contains(&c));
            done = mention.bytes.end;
        }
    }
    text + &printed[done..]
}
