//! A block's steps as an outline: each conclusion, then its premises.

use subcert_certificate::{Step, StepId};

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

/// Every step has a row, even one that the conclusion does not need.
pub(crate) fn rows(steps: &[Step]) -> Vec<Row> {
    let mut rows = Vec::with_capacity(steps.len());
    let mut is_shown = vec![false; steps.len()];
    let mut pending = Vec::new();
    for root in (0..steps.len()).rev() {
        if !is_shown[root] {
            pending.push((root, 0, Branch::Only));
        }
        while let Some((step, indent, branch)) = pending.pop() {
            let is_repeat = std::mem::replace(&mut is_shown[step], true);
            rows.push(Row {
                step,
                indent,
                branch,
                is_repeat,
            });
            match &steps[step].premises[..] {
                _ if is_repeat => {}
                [only] => pending.push((only.index(), indent, Branch::Only)),
                [inner @ .., last] => {
                    pending.push((last.index(), indent + 1, Branch::Last));
                    let hang = |premise: &StepId| (premise.index(), indent + 1, Branch::Inner);
                    pending.extend(inner.iter().rev().map(hang));
                }
                [] => {}
            }
        }
    }
    rows
}
