//! Proving each lemma once, whichever claim asks first.
//!
//! A claim pays for all the lemmas that it leads to, found in the cache or not. So its verdict does
//! not depend on what other threads have done.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_syntax::ClaimId;

use super::sizing::best_lemma;
use super::workspace::Workspace;
use crate::derivation::{Failure, Outcome};
use crate::fragment::Proof;
use crate::rules::{Lemmas, Request};
use crate::source::Environment;
use crate::support::deeper;

/// The fuel for one claim's lemmas: so much, and so much more for each node of their definitions.
const BASE_FUEL: u64 = 1 << 22;
const FUEL_PER_NODE: u64 = 1 << 12;

/// What came of a request.
struct Answer {
    proof: Option<Arc<Proof>>,
    /// The fuel of its own attempts, and the requests that they made, in order.
    cost: u64,
    requests: Vec<Request>,
}

/// The answers of one run, shared between threads.
#[derive(Default)]
pub struct LemmaCache(Mutex<FxHashMap<Request, Arc<Answer>>>);

impl LemmaCache {
    fn answers(&self) -> MutexGuard<'_, FxHashMap<Request, Arc<Answer>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One claim's use of lemmas.
pub struct Account<'a> {
    environment: &'a Environment<'a>,
    cache: &'a LemmaCache,
    paid: RefCell<FxHashMap<Request, Option<Arc<Proof>>>>,
    credited: RefCell<FxHashSet<ClaimId>>,
    /// None once it is used up.
    fuel: Cell<Option<u64>>,
    /// For each lemma being proved, the requests that it has made.
    requests: RefCell<Vec<Vec<Request>>>,
}

impl<'a> Account<'a> {
    pub fn new(environment: &'a Environment<'a>, cache: &'a LemmaCache) -> Self {
        Self {
            environment,
            cache,
            paid: RefCell::default(),
            credited: RefCell::default(),
            fuel: Cell::new(Some(BASE_FUEL)),
            requests: RefCell::default(),
        }
    }

    fn obtain(&self, request: &Request) -> Outcome<Option<Arc<Proof>>> {
        let fuel = self.fuel.get().ok_or(Failure::OutOfFuel)?;
        if let Some(known) = self.paid.borrow().get(request) {
            return Ok(known.clone());
        }
        let claim = request.callee.claim;
        if self.credited.borrow_mut().insert(claim) {
            let size = self.environment.surveys[claim.index()].size;
            self.fuel.set(Some(
                fuel.saturating_add(size.saturating_mul(FUEL_PER_NODE)),
            ));
        }
        let cached = self.cache.answers().get(request).cloned();
        let answer = match cached {
            Some(answer) => {
                for inner in &answer.requests {
                    deeper(|| self.obtain(inner))?;
                }
                answer
            }
            None => {
                let answer = Arc::new(deeper(|| self.answer(request))?);
                Arc::clone(
                    self.cache
                        .answers()
                        .entry(request.clone())
                        .or_insert(answer),
                )
            }
        };
        self.fuel.set(
            self.fuel
                .get()
                .and_then(|fuel| fuel.checked_sub(answer.cost)),
        );
        self.fuel.get().ok_or(Failure::OutOfFuel)?;
        self.paid
            .borrow_mut()
            .insert(request.clone(), answer.proof.clone());
        Ok(answer.proof.clone())
    }

    /// Fails only for reasons that are the claim's, and that the cache must not keep.
    fn answer(&self, request: &Request) -> Outcome<Answer> {
        let mut workspace = Workspace::new(self.environment, request.callee.claim);
        self.requests.borrow_mut().push(Vec::new());
        let best = best_lemma(&mut workspace, request, self);
        let requests = self.requests.borrow_mut().pop().unwrap_or_default();
        self.fuel.get().ok_or(Failure::OutOfFuel)?;
        let proof = best?.map(|success| Arc::new(workspace.extract(success)));
        Ok(Answer {
            proof,
            cost: workspace.spent(),
            requests,
        })
    }
}

impl Lemmas for Account<'_> {
    fn prove(&self, request: &Request) -> Outcome<Option<Arc<Proof>>> {
        if let Some(requests) = self.requests.borrow_mut().last_mut() {
            requests.push(request.clone());
        }
        self.obtain(request)
    }
}
