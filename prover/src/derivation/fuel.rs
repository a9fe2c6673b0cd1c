//! Fuel, never the clock, ends a search, so verdicts are reproducible.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Failure, Origin, Outcome};
use crate::graph::Graph;
use crate::support::FuelShare;

/// The work that an attempt may still do. A unit is about ten nanoseconds.
pub struct Fuel<'a> {
    left: Cell<u64>,
    cancel: Option<&'a AtomicBool>,
    fuel_share: Option<&'a FuelShare<'a>>,
    focus: Cell<Option<Origin>>,
}

impl<'a> Fuel<'a> {
    pub fn new(amount: u64, cancel: Option<&'a AtomicBool>) -> Self {
        Self {
            left: Cell::new(amount),
            cancel,
            fuel_share: None,
            focus: Cell::new(None),
        }
    }

    /// The same, but cancelled when it has used up its share.
    pub fn with_share(self, fuel_share: Option<&'a FuelShare<'a>>) -> Self {
        Self { fuel_share, ..self }
    }

    /// The same, with nobody to cancel it.
    pub fn detached(self) -> Fuel<'static> {
        Fuel {
            left: self.left,
            cancel: None,
            fuel_share: None,
            focus: self.focus,
        }
    }

    /// Pays for some work, and for what the graph has done since the last payment.
    pub fn spend(&self, graph: &Graph, work: u64) -> Outcome<()> {
        let work = work + graph.take_unpaid_work();
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self
                .fuel_share
                .is_some_and(|fuel_share| !fuel_share.allows(work))
        {
            return Err(Failure::Cancelled);
        }
        self.charge(work);
        if self.left() == 0 {
            return Err(Failure::OutOfFuel);
        }
        Ok(())
    }

    /// Pays for work that cannot be interrupted; the next [`Self::spend`] notices a debt.
    pub fn charge(&self, work: u64) {
        self.left.set(self.left().saturating_sub(work));
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// Notes the goal being worked on, to show if the fuel runs out.
    pub fn focus_on(&self, origin: Origin) {
        self.focus.set(Some(origin));
    }

    pub fn focus(&self) -> Option<Origin> {
        self.focus.get()
    }
}
