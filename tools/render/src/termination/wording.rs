//! The sentences of an explanation.

use rustc_hash::FxHashSet;
use subcert_certificate::{Entry, Relation};
use subcert_notation::ELLIPSIS;

use super::descent::{Descent, Measure};
use crate::labels::{Function, Labels, Site, Size, code, enumerate};

/// How many functions, sizes, measures or clauses a sentence names.
pub(super) const MAX_NAMED: usize = 4;

/// The items in their order, each once.
pub(super) fn distinct(items: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let items = items.into_iter();
    items.filter(|item| seen.insert(item.clone())).collect()
}

pub(super) fn sentence(text: &str) -> String {
    let mut rest = text.chars();
    let first = rest.next().into_iter().flat_map(char::to_uppercase);
    first.chain(rest).chain(['.']).collect()
}

/// What the functions of a cycle, which have these `names`, recurse on.
pub(super) fn summary(labels: &Labels, names: &[String], descent: &Descent) -> String {
    let sizes = |measure: &Measure| -> Vec<&Size> {
        let rows = measure.rows.iter();
        let sizes = rows.filter_map(|&(block, row)| labels.function(block)?.sizes.get(row));
        sizes.collect()
    };
    let mut measures = distinct(descent.measures.iter().map(|measure| {
        let mut words = distinct(sizes(measure).iter().map(|size| size.words.clone()));
        if measure.is_single {
            words.truncate(MAX_NAMED);
            words.join(" / ")
        } else if words.len() > 1 {
            format!("{} together", enumerate(&words, MAX_NAMED))
        } else {
            words.concat()
        }
    }));
    if measures.len() > MAX_NAMED {
        measures.truncate(MAX_NAMED);
        measures.push("others".to_owned());
    }
    let first = descent.measures.first().map(sizes).unwrap_or_default();
    let is_productive = first.iter().all(|size| size.is_depth);
    let verb = match (is_productive, names.len()) {
        (true, 1) => "is productive: it recurses",
        (true, _) => "are productive: they recurse",
        (false, 1) => "recurses",
        (false, _) => "call each other, and recurse",
    };
    let (names, measures) = (enumerate(names, MAX_NAMED), measures.join(", then on "));
    let mut summary = sentence(&format!("{names} {verb} on {measures}"));
    let decreases = |entries: &Vec<Entry>| entries.iter().any(|it| it.relation == Relation::Less);
    if descent.measures.iter().any(|measure| !measure.is_single) {
        summary += " An endless chain of calls would pass on a size that shrinks for ever.";
    } else if !descent.entries.values().all(decreases) {
        summary += " Not every call makes something smaller, but every cycle of calls does.";
    }
    summary
}

/// `when x is C, `, if a block is about only some of the arguments of its function.
pub(super) fn circumstances(caller: &Function) -> String {
    let mut text = String::new();
    let known = caller.case.iter();
    let known = known.map(|it| format!("{} is {}", it.words, code(&it.pattern)));
    if !caller.case.is_empty() {
        text += &format!("when {}, ", enumerate(&Vec::from_iter(known), MAX_NAMED));
    }
    if caller.has_copies && !caller.precondition.is_empty() {
        text += &format!("when {}, ", caller.precondition);
    }
    text
}

/// `, since less i n holds`, for a call that is ranked.
pub(super) fn grounds(site: &Site) -> String {
    let needed = Vec::from_iter(site.tests.iter().filter(|it| it.1).map(|it| it.0.clone()));
    match needed.is_empty() {
        true => String::new(),
        false => format!(", since {}", enumerate(&needed, MAX_NAMED)),
    }
}

pub(super) fn call(site: &Site) -> String {
    match &site.within {
        Some(within) => format!("{}, as used in {},", code(&site.text), code(within)),
        None => code(&site.text),
    }
}

/// What these entries of a call's matrix say. If it `names_owners`, each size comes with its function.
pub(super) fn effect(
    (caller, callee): (&Function, &Function),
    entries: &[Entry],
    names_owners: bool,
) -> String {
    let size = |function: &Function, row: u8| {
        let mut size = function.sizes[usize::from(row)].clone();
        if names_owners {
            size.words += &format!(" of {}", function.words());
        }
        size
    };
    let mut clauses = distinct(entries.iter().map(|entry| {
        clause(
            &size(caller, entry.row),
            &size(callee, entry.column),
            entry.relation,
        )
    }));
    if clauses.len() > MAX_NAMED {
        clauses.truncate(MAX_NAMED);
        clauses.push(ELLIPSIS.to_owned());
    }
    enumerate(&clauses, MAX_NAMED + 1)
}

fn clause(old: &Size, new: &Size, relation: Relation) -> String {
    let is_same = old.words == new.words && old.offset == new.offset;
    let exact = |size: &Size| match size.offset {
        offset if offset > 0 && old.offset != new.offset => format!("{} less {offset}", size.words),
        _ => size.words.clone(),
    };
    let (words, new_words, old_words) = (&old.words, exact(new), exact(old));
    if old.is_rank {
        return match (is_same, relation) {
            (true, Relation::Less) => format!("{words} goes down"),
            (true, Relation::AtMost) => format!("{words} does not grow"),
            (false, Relation::Less) => format!("the new {new_words} is below the old {words}"),
            (false, Relation::AtMost) => format!("the new {new_words} is at most the old {words}"),
        };
    }
    match (is_same, old.is_depth, relation) {
        (true, true, Relation::Less) => "is observed less deeply than its caller".to_owned(),
        (true, true, Relation::AtMost) => "is observed no more deeply than its caller".to_owned(),
        (true, _, Relation::Less) => format!("makes {words} smaller"),
        (true, _, Relation::AtMost) => format!("keeps {words} from growing"),
        (_, _, Relation::Less) => format!("makes {new_words} smaller than {old_words} was"),
        (_, _, Relation::AtMost) => format!("makes {new_words} no larger than {old_words} was"),
    }
}
