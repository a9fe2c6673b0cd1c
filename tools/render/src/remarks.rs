//! What a step on records or variants does that its sequent does not show.

use subcert_certificate::current::{
    Certificate, Field, Judgment, Node, NodeId, Rule, Step, TextId,
};
use subcert_notation::{ELLIPSIS, escape};

use crate::rules;

/// How many labels a remark names, and how many characters of each.
const MAX_LABELS: usize = 6;
const MAX_LABEL_LENGTH: usize = 32;

/// The fields that `step` omits, its dead branches, or where it splits an argument. The kernel
/// has accepted `steps`, its block.
pub(crate) fn of(certificate: &Certificate, steps: &[Step], step: &Step) -> Option<String> {
    let Judgment::Typing { term, ty } = step.judgment else {
        return None;
    };
    let first = match steps[step.premises.first()?.index()].judgment {
        Judgment::Typing { ty, .. } | Judgment::Subtyping { left: ty, .. } => ty,
    };
    let reader = Reader { certificate };
    match (&step.rule, reader.node(term)) {
        _ if rules::is_cases(steps, step) => reader.split_place(ty, first),
        (Rule::ProductIntro, Node::Record(fields)) => reader.omitted_fields(fields, first),
        (Rule::SumElim, case) => reader.dead_branches(case, first, step.premises.len() - 1),
        _ => None,
    }
}

struct Reader<'c> {
    certificate: &'c Certificate,
}

impl<'c> Reader<'c> {
    fn omitted_fields(&self, fields: &[Field], product: NodeId) -> Option<String> {
        let typed = self.components(product)?;
        let count = fields.len() - typed.len();
        (count > 0).then(|| format!("omits {}", self.absent(fields, typed, count)))
    }

    /// `live` is the number of branches that have a premise, a default included.
    fn dead_branches(&self, case: &Node, sum: NodeId, live: usize) -> Option<String> {
        let Node::Case {
            branches, default, ..
        } = case
        else {
            return None;
        };
        let constructors = self.components(sum)?;
        let dead = absent(branches, constructors).count();
        let is_default_dead = default.is_some() && live + dead == branches.len();
        let labels = self.absent(branches, constructors, dead);
        match (dead, is_default_dead) {
            (0, false) => None,
            (0, true) => Some("skips the default".to_owned()),
            (_, false) => Some(format!("skips {labels}")),
            (_, true) => Some(format!("skips {labels}, and the default")),
        }
    }

    /// The way to the hole, where the first premise's type differs from the conclusion's.
    fn split_place(&self, conclusion: NodeId, first: NodeId) -> Option<String> {
        let (&Node::Arrow(own, _), &Node::Arrow(emptied, _)) =
            (self.node(conclusion), self.node(first))
        else {
            return None;
        };
        let descend = |(own, emptied)| {
            let mut pairs = self.components(own)?.iter().zip(self.components(emptied)?);
            let (&(label, own), &(_, emptied)) = pairs.find(|(a, b)| a != b)?;
            Some((label, (own, emptied)))
        };
        let mut path = std::iter::successors(descend((own, emptied)), |&(_, pair)| descend(pair));
        let mut remark = "on the argument".to_owned();
        for (depth, (label, _)) in path.by_ref().take(MAX_LABELS).enumerate() {
            remark += if depth == 0 { ", at ." } else { "." };
            remark += &self::label(self.certificate, label);
        }
        Some(remark + path.next().map_or("", |_| ELLIPSIS))
    }

    /// The fields or constructors of a type, under any `∧` and `∨`.
    fn components(&self, mut ty: NodeId) -> Option<&'c [Field]> {
        loop {
            match self.node(ty) {
                Node::And(inner, _) | Node::Or(inner, _) => ty = *inner,
                Node::Product { fields, .. } | Node::Sum(fields) => return Some(fields),
                _ => return None,
            }
        }
    }

    /// Names the first of the `count` labels of `terms` that `types` lacks.
    fn absent(&self, terms: &[Field], types: &[Field], count: usize) -> String {
        let shown = absent(terms, types).take(MAX_LABELS);
        let list =
            Vec::from_iter(shown.map(|label| self::label(self.certificate, label))).join(", ");
        match count.saturating_sub(MAX_LABELS) {
            0 => list,
            more => format!("{list} and {more} more"),
        }
    }

    fn node(&self, id: NodeId) -> &'c Node {
        &self.certificate.nodes[id.index()]
    }
}

/// A field or a constructor, cut short, and quoted unless it is a word.
pub(crate) fn label(certificate: &Certificate, label: TextId) -> String {
    let text = &certificate.texts[label.index()];
    let shown: String = text.chars().take(MAX_LABEL_LENGTH).collect();
    let cut = if shown.len() < text.len() {
        ELLIPSIS
    } else {
        ""
    };
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_'".contains(c);
    if !shown.is_empty() && shown.chars().all(is_plain) {
        shown + cut
    } else {
        escape::quoted(&shown) + cut
    }
}

fn absent(terms: &[Field], types: &[Field]) -> impl Iterator<Item = TextId> {
    let labels = terms.iter().map(|field| field.0);
    labels.filter(|label| types.binary_search_by_key(label, |field| field.0).is_err())
}
