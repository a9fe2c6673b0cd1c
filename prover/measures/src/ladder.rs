//! The attempts at one term: lengths alone, and then more measures, one kind at a time.

use subcert_certificate::current::{Binder, Node, NodeId};
use subcert_linear::Fuel;

use crate::search::{Keys, Search};
use crate::shapes::{Extras, Measures};
use crate::support::{Outcome, Stop};
use crate::write::write;
use crate::{Definitions, Derivation, Obstacle, Table};

/// The work of finding one argument, and of writing it.
const SEARCH_FUEL: u64 = 40_000_000;
const WRITING_FUEL: u64 = 400_000_000;

const NONE: Extras = Extras {
    totals: false,
    fields: false,
    spines: false,
    counts: false,
};
const FINE: Keys = Keys {
    origins: true,
    arguments: false,
};

const RUNGS: [(Extras, Keys); 8] = [
    (NONE, FINE),
    (
        Extras {
            totals: true,
            ..NONE
        },
        FINE,
    ),
    (
        NONE,
        Keys {
            arguments: true,
            ..FINE
        },
    ),
    (
        Extras {
            fields: true,
            ..NONE
        },
        FINE,
    ),
    (
        Extras {
            spines: true,
            ..NONE
        },
        FINE,
    ),
    (
        Extras {
            counts: true,
            ..NONE
        },
        FINE,
    ),
    (
        Extras {
            totals: true,
            fields: true,
            ..NONE
        },
        FINE,
    ),
    (
        NONE,
        Keys {
            origins: false,
            ..FINE
        },
    ),
];

/// Derives a typing of a closed term. The obstacle is that of the first attempt that has one.
pub fn derive(
    table: &mut Table,
    definitions: &mut dyn Definitions,
    fuel: &Fuel,
    term: NodeId,
    ty: NodeId,
) -> Result<Derivation, Option<Obstacle>> {
    let mut obstacle = None;
    for rung in RUNGS {
        let outcome = attempt(table, definitions, fuel, (term, ty), rung);
        match outcome {
            Ok(derivation) => return Ok(derivation),
            Err(Stop::Unranked(own)) => obstacle = obstacle.or(Some(*own)),
            Err(Stop::Unsupported) => break,
            Err(Stop::Limit(_) | Stop::Unwritten(_)) => {}
        }
    }
    Err(obstacle)
}

fn attempt(
    table: &mut Table,
    definitions: &mut dyn Definitions,
    fuel: &Fuel,
    (term, ty): (NodeId, NodeId),
    (extras, keys): (Extras, Keys),
) -> Outcome<Derivation> {
    let mut inner = ty;
    while let Node::Forall(binder, _) = table[inner] {
        let (subject, of) = (term, inner);
        let witness = table.add(match binder {
            Binder::Type => Node::TypeWitness { subject, of },
            Binder::Ordinal => Node::OrdinalWitness { subject, of },
        });
        inner = table.open(inner, witness);
    }
    let mut search = Search::new(table, definitions, fuel, Measures::new(extras), keys);
    let argument = fuel.lend(SEARCH_FUEL, || search.argument(term, inner))?;
    fuel.lend(WRITING_FUEL, || write(search, argument, term, ty))
}
