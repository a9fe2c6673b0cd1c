//! The attempts at one typing: lengths alone, and then more measures, one at a time.

use subcert_certificate::current::{Node, NodeId};

use crate::search::{Keys, Offers, Rung, Search};
use crate::shapes::{Extra, Extras};
use crate::support::Stop;
use crate::write::write;
use crate::{Derivation, Obstacle, Prover};

/// The work of looking for one argument, and of writing one. Writing is not charged to the search.
const ATTEMPT_FUEL: u64 = 12_000_000;
const WRITING_FUEL: u64 = 80_000_000;

/// How many arguments may be found and fail to be written.
const MOST_UNWRITTEN: usize = 2;

/// The attempts after the first, cheapest first. Those that would change nothing are left out.
fn later_rungs(offers: Offers) -> Vec<Rung> {
    let first = Rung::FIRST;
    let all = |extra| (0..offers.count(extra)).map(move |position| (extra, position));
    let with = |extras: &[(Extra, usize)]| Rung {
        extras: extras.to_vec(),
        ..Rung::FIRST
    };
    let totals = Extras::from_iter(all(Extra::Total));
    let keys = if offers.has_summaries {
        Keys::Paths
    } else {
        first.keys
    };
    let constants = offers.has_constants;
    // Few ranks rest on a test, and an attempt without their summaries is far cheaper.
    let untested = |rung: &Rung| Rung {
        tests: !offers.has_tests,
        ..rung.clone()
    };

    let singles = [Extra::Field, Extra::Spine, Extra::Tag, Extra::Count]
        .into_iter()
        .flat_map(all);
    let beside_totals = all(Extra::Tags).chain(all(Extra::Field));
    let mut measures = Vec::from_iter(singles.map(|only| with(&[only])));
    measures.extend(beside_totals.map(|extra| with(&[&totals[..], &[extra]].concat())));
    let kinds =
        [Extra::Field, Extra::Spine, Extra::Count].map(|kind| with(&Extras::from_iter(all(kind))));

    let mut rungs = vec![
        untested(&with(&totals)),
        with(&totals),
        Rung {
            keys,
            ..first.clone()
        },
        Rung {
            constants,
            ..first.clone()
        },
    ];
    rungs.extend([false, constants].map(|constants| Rung {
        signs: offers.has_signs,
        constants,
        ..first.clone()
    }));
    rungs.extend(measures.iter().chain(&kinds).map(untested));
    rungs.extend(measures);
    rungs.push(Rung {
        keys,
        constants,
        ..with(&totals)
    });
    rungs.extend(all(Extra::Field).map(|only| Rung {
        keys,
        ..with(&[only])
    }));
    rungs.extend(kinds);

    // What is known of the elements of a list: its greatest, its least, or what a predicate says of its head.
    let with_predicates = |rung: &Rung| Rung {
        predicates: offers.has_predicates,
        ..rung.clone()
    };
    let extremes = [Extra::Greatest, Extra::Least].into_iter().flat_map(all);
    let extremes = Vec::from_iter(extremes.map(|only| with(&[only])));
    rungs.extend(extremes.clone());
    if offers.has_predicates {
        let heads = with(&Extras::from_iter(all(Extra::Field)));
        rungs.push(with_predicates(&Rung { keys, ..heads }));
    }
    rungs.extend(extremes.iter().map(with_predicates));
    let mut distinct = vec![first];
    for rung in rungs {
        distinct.extend((!distinct.contains(&rung)).then_some(rung));
    }
    distinct.split_off(1)
}

impl Prover<'_> {
    /// Derives a typing of a closed term. The obstacle is that of the first attempt that meets one.
    pub(crate) fn climb(
        &mut self,
        term: NodeId,
        ty: NodeId,
    ) -> Result<Derivation, Option<Obstacle>> {
        let (mut rungs, mut tried) = (vec![Rung::FIRST], 0);
        let (mut obstacle, mut unwritten) = (None, 0);
        let inner = self.generic(term, ty);
        while let Some(rung) = rungs.get(tried).cloned()
            && self.fuel.left() > 0
            && unwritten < MOST_UNWRITTEN
            && !(self.is_cancelled)()
        {
            let has_constants = rung.constants;
            let mut search = Search::new(self.table, self.definitions, &self.fuel, rung);
            let found = self.fuel.lend(ATTEMPT_FUEL, || {
                search.argument(term, inner, self.annotations)
            });
            if tried == 0 {
                rungs.extend(later_rungs(search.offers()));
            }
            tried += 1;
            // Fewer cases make fewer paths.
            let coarser = Rung {
                keys: Keys::Tags,
                ..rungs[tried - 1].clone()
            };
            if search.offers().has_met_a_limit && !rungs.contains(&coarser) {
                rungs.insert(tried, coarser);
            }
            match found {
                Ok(argument) => match write(search, argument, (term, ty), WRITING_FUEL) {
                    Ok(derivation) => return Ok(derivation),
                    Err(_) => unwritten += 1,
                },
                // With lemmas for constants, the values at which a stated rank fails are truer.
                Err(Stop::Unranked(own)) if has_constants && own.counterexample.is_some() => {
                    obstacle = Some(*own)
                }
                Err(Stop::Unranked(own)) => obstacle = obstacle.or(Some(*own)),
                Err(Stop::Unsupported) => break,
                Err(Stop::Limit(_)) => self.has_met_a_limit = true,
                Err(Stop::Unwritten(_)) => {}
            }
        }
        Err(obstacle)
    }

    /// A type without its leading `∀`s, at the witnesses that a derivation will open them with.
    fn generic(&mut self, subject: NodeId, mut of: NodeId) -> NodeId {
        while let Node::Forall(..) = self.table[of] {
            (_, of) = self.table.witness(subject, of);
        }
        of
    }
}
