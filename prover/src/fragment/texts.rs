//! From the labels of a program to the texts of its certificate.

use std::cell::Cell;

use subcert_certificate::current::{Certificate, ClaimKind, NodeId, TextId};

use super::Labels;
use super::renumber::edit_labels;

thread_local! {
    /// By label, its place among those in use. A message has a certificate of its own, which must
    /// not cost as much as all the labels. So this is never cleared, and a place only counts if
    /// the label is found there.
    static PLACES: Cell<Vec<TextId>> = const { Cell::new(Vec::new()) };
}

/// Lists the labels that a certificate uses as its texts, in order, and refers to them by that list.
pub fn list_texts(
    certificate: &mut Certificate,
    labelled: &[NodeId],
    labels: &Labels,
    copy: fn(&str) -> String,
) {
    let (mut places, mut used) = (PLACES.take(), Vec::new());
    places.resize(places.len().max(labels.symbols().len()), TextId(0));
    edit_texts(certificate, labelled, &mut |label| {
        let place = &mut places[label.index()];
        if used.get(place.index()) != Some(&label) {
            *place = TextId(used.len() as u32);
            used.push(label);
        }
        label
    });
    used.sort_unstable();
    for (label, place) in used.iter().zip((0..).map(TextId)) {
        places[label.index()] = place;
    }
    certificate.texts = Vec::from_iter(used.into_iter().map(|label| copy(labels.text(label))));
    edit_texts(certificate, labelled, &mut |label| places[label.index()]);
    PLACES.set(places);
}

fn edit_texts(
    certificate: &mut Certificate,
    labelled: &[NodeId],
    text: &mut impl FnMut(TextId) -> TextId,
) {
    edit_labels(&mut certificate.nodes, labelled, text);
    let claims = certificate
        .claims
        .iter_mut()
        .filter_map(|claim| match &mut claim.kind {
            ClaimKind::Val(name) => Some(name),
            ClaimKind::Check | ClaimKind::Eval => None,
        });
    let binders = certificate
        .hints
        .binders
        .iter_mut()
        .map(|binder| &mut binder.name);
    let abbreviations = certificate.hints.abbreviations.iter_mut();
    let abbreviations = abbreviations.flat_map(|hint| {
        [&mut hint.name]
            .into_iter()
            .chain(&mut hint.ordinals)
            .chain(&mut hint.types)
    });
    claims
        .chain(binders)
        .chain(abbreviations)
        .for_each(|name| *name = text(*name));
}
