//! A block's steps as an outline: each conclusion, then its premises.

use subcert_certificate::current::{Judgment, Rule, Step};

/// How a row hangs from its conclusion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Branch {
    /// It is a conclusion or an only premise, and is not indented further.
    Only,
    Inner,
    Last,
}

#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) step: usize,
    /// How many rules with several premises lie between it and the conclusion.
    pub(crate) indent: usize,
    pub(crate) branch: Branch,
    /// An earlier row has this step with its premises, which keeps the outline linear.
    pub(crate) is_repeat: bool,
}

/// The premises of a step that are drawn. Most typing rules ask for a subtyping, which mostly
/// holds by reflexivity: such a premise says nothing, and is left out as in the paper.
pub(crate) fn premises(steps: &[Step], step: usize) -> Vec<usize> {
    let is_typing = matches!(steps[step].judgment, Judgment::Typing { .. });
    let all = steps[step].premises.iter().map(|premise| premise.index());
    all.filter(|&premise| !(is_typing && steps[premise].rule == Rule::Reflexivity))
        .collect()
}

/// The conclusion, then any other step that is no premise: its calls count all the same.
pub(crate) fn roots(steps: &[Step]) -> Vec<usize> {
    let mut is_premise = vec![false; steps.len()];
    for premise in steps.iter().flat_map(|step| &step.premises) {
        is_premise[premise.index()] = true;
    }
    (0..steps.len())
        .rev()
        .filter(|&step| !is_premise[step])
        .collect()
}

pub(crate) fn rows(steps: &[Step]) -> Vec<Row> {
    let mut rows = Vec::with_capacity(steps.len());
    let mut is_shown = vec![false; steps.len()];
    let mut pending: Vec<_> = roots(steps)
        .into_iter()
        .rev()
        .map(|root| (root, 0, Branch::Only))
        .collect();
    while let Some((step, indent, branch)) = pending.pop() {
        let was_shown = std::mem::replace(&mut is_shown[step], true);
        let is_repeat = was_shown && !steps[step].premises.is_empty();
        rows.push(Row {
            step,
            indent,
            branch,
            is_repeat,
        });
        if is_repeat {
            continue;
        }
        match premises(steps, step)[..] {
            [] => {}
            [only] => pending.push((only, indent, Branch::Only)),
            [ref inner @ .., last] => {
                pending.push((last, indent + 1, Branch::Last));
                pending.extend(
                    inner
                        .iter()
                        .rev()
                        .map(|&step| (step, indent + 1, Branch::Inner)),
                );
            }
        }
    }
    rows
}
