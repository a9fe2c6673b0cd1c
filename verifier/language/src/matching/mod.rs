//! Nested patterns, translated to flat `case`s. docs/patterns.md specifies the result.
//!
//! | module | job |
//! |---|---|
//! | `places` | the parts of the matched value that the rows mention |
//! | `rows` | each pattern as checks on places |
//! | `decide` | the decision tree, with equal subtrees stored once |
//! | `defaults` | which default branches it keeps |
//! | `weights` | the sizes of terms |
//! | `emit` | the tree as a term |

mod decide;
mod defaults;
mod emit;
mod places;
mod rows;
mod weights;

use std::sync::Arc;

pub use decide::{Decisions, Node, NodeId, Test};
pub use places::{Form, PlaceId};

use crate::symbols::Symbols;
use crate::tree::{RawRow, RawTerm, RawTermId, Subject, Tree};
use crate::{Error, Fault, Limit, Span, limits};
use emit::{Emitter, Sharing};
use weights::{Weight, Weights};

type Translated<T> = Result<T, Box<Error>>;

/// A translation may repeat terms if it has at most this many nodes,
const FREE_SIZE: u32 = 10_000;
/// or at most this many for each node of the match as written. Both are part of the language.
const FREE_FACTOR: u32 = 8;

/// The steps taken for the matches of one file.
#[derive(Default)]
pub struct Work(usize);

/// Charges the steps of one match.
struct Meter<'a> {
    work: &'a mut Work,
    span: Span,
}

impl Meter<'_> {
    fn spend(&mut self, steps: usize) -> Translated<()> {
        self.work.0 += steps;
        if self.work.0 > limits::MATCHING_WORK {
            return Err(Limit::MatchingWork.at(self.span));
        }
        Ok(())
    }
}

/// Translates the matches among the terms from `first` on, which are those of one command.
pub(crate) fn translate(
    tree: &mut Tree,
    first: usize,
    symbols: &Symbols,
    work: &mut Work,
) -> Translated<()> {
    let is_match = |(term, _): &(RawTerm, Span)| matches!(term, RawTerm::Match(..));
    if !tree.terms[first..].iter().any(is_match) {
        return Ok(());
    }
    let mut weights = Weights::new(tree, first, symbols);
    // The parts of a term come before it, so inner matches are translated first.
    for id in (first as u32..tree.terms.len() as u32).map(RawTermId) {
        let &(RawTerm::Match(subject, ref rows), span) = tree.term(id) else {
            weights.weigh(tree, id);
            continue;
        };
        let source = Match {
            subject,
            rows: rows.to_vec(),
            span,
            symbols,
        };
        let (term, weight) = source.translate(tree, &mut weights, &mut Meter { work, span })?;
        tree.terms[id.0 as usize].0 = term;
        weights.set(id, weight);
    }
    Ok(())
}

/// A match as written.
struct Match<'a> {
    subject: Subject,
    rows: Vec<RawRow>,
    span: Span,
    symbols: &'a Symbols,
}

impl Match<'_> {
    fn translate(
        &self,
        tree: &mut Tree,
        weights: &mut Weights,
        meter: &mut Meter,
    ) -> Translated<(RawTerm, Weight)> {
        let (places, rows) = rows::read(self, tree, meter)?;
        let mut decisions = decide::decide(places, &rows, meter)?;
        defaults::prune(&mut decisions, meter)?;
        let reached = decisions.rows_reached(|test| test.keeps_default);
        if let Some(dead) = (0..self.rows.len()).find(|row| !reached.contains(row)) {
            let pattern = tree.pattern(self.rows[dead].pattern).1;
            return Err(Fault::DeadRow(decisions, dead).at(pattern));
        }

        let mut parts: Vec<RawTermId> = self.rows.iter().map(|row| row.body).collect();
        if let Subject::Term(scrutinee) = self.subject {
            parts.push(scrutinee);
        }
        let whole = weights.sum(1, parts);
        let written = whole.written.saturating_add(rows.size);
        let allowance = FREE_SIZE.max(written.saturating_mul(FREE_FACTOR));

        let mut emitter = Emitter::new(self, &rows, &decisions, tree, weights, meter)?;
        let mut term = emitter.emit(Sharing::ORDER[0], meter)?;
        for &sharing in &Sharing::ORDER[1..] {
            if emitter.size(term) > allowance {
                term = emitter.emit(sharing, meter)?;
            }
        }
        let translated = emitter.size(term);
        if translated > allowance
            && translated.saturating_sub(whole.translated) > limits::MATCH_SIZE
        {
            return Err(Limit::MatchSize.at(self.span));
        }
        let weight = Weight {
            written,
            translated,
            ..whole
        };
        Ok((RawTerm::Translated(term, Arc::new(decisions)), weight))
    }
}
