//! The attempts at one typing: lengths alone, and then more measures, one at a time.

use subcert_certificate::current::{Binder, Node, NodeId};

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

const FIRST: Rung = Rung {
    extras: Extras::new(),
    keys: Keys::Origins,
    constants: false,
};

/// The attempts after the first, cheapest first. Those that would change nothing are left out.
fn later_rungs(offers: Offers) -> Vec<Rung> {
    let all = |extra| (0..offers.count(extra)).map(move |position| (extra, position));
    let (with, totals) = (
        |extras| Rung { extras, ..FIRST },
        Extras::from_iter(all(Extra::Total)),
    );
    let keys = if offers.has_summaries {
        Keys::Paths
    } else {
        FIRST.keys
    };
    let singles = [Extra::Field, Extra::Spine, Extra::Tag, Extra::Count]
        .into_iter()
        .flat_map(all);
    let mut rungs = vec![
        with(totals.clone()),
        Rung { keys, ..FIRST },
        Rung {
            constants: offers.has_constants,
            ..FIRST
        },
    ];
    rungs.extend(singles.map(|only| with(vec![only])));
    rungs.extend(all(Extra::Field).map(|field| with([&totals[..], &[field]].concat())));
    rungs.push(Rung {
        keys,
        constants: offers.has_constants,
        ..with(totals)
    });
    rungs.extend(all(Extra::Field).map(|only| Rung {
        keys,
        ..with(vec![only])
    }));
    rungs.extend([Extra::Field, Extra::Spine, Extra::Count].map(|kind| with(all(kind).collect())));
    let mut distinct = vec![FIRST];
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
        let (mut rungs, mut tried) = (vec![FIRST], 0);
        let (mut obstacle, mut unwritten, inner) = (None, 0, self.generic(term, ty));
        while let Some(rung) = rungs.get(tried).cloned()
            && self.fuel.left() > 0
            && unwritten < MOST_UNWRITTEN
            && !(self.is_cancelled)()
        {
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
                Err(Stop::Unranked(own)) => obstacle = obstacle.or(Some(*own)),
                Err(Stop::Unsupported) => break,
                Err(Stop::Limit(_) | Stop::Unwritten(_)) => {}
            }
        }
        Err(obstacle)
    }

    /// A type without its leading `∀`s, at the witnesses that a derivation will open them with.
    fn generic(&mut self, subject: NodeId, mut of: NodeId) -> NodeId {
        while let Node::Forall(binder, _) = self.table[of] {
            let witness = self.table.add(match binder {
                Binder::Type => Node::TypeWitness { subject, of },
                Binder::Ordinal => Node::OrdinalWitness { subject, of },
            });
            of = self.table.open(of, witness);
        }
        of
    }
}
