//! Proving each lemma once, whichever claim asks first.
//!
//! A definition has one general lemma, which its own fuel bounds. It may have very many specialised
//! ones, so a claim pays for all those that it leads to, found in the cache or not. Then its verdict
//! does not depend on what other threads have done.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::sizing::best_lemma;
use super::workspace::Workspace;
use crate::derivation::{Failure, Outcome};
use crate::fragment::Proof;
use crate::rules::{Lemmas, Request};
use crate::source::Environment;
use crate::support::{Table, deeper, index_type};

/// The fuel for one claim's specialised lemmas.
const FUEL: u64 = 1 << 23;

index_type!(
    /// What came of one request.
    AnswerId
);

struct Answer {
    proof: Option<Arc<Proof>>,
    /// The fuel of its own attempts, unless it is general.
    cost: u64,
    /// The answers that those asked for, if they or theirs have a cost.
    debts: Vec<AnswerId>,
}

#[derive(Default)]
struct Answers {
    by_request: FxHashMap<Request, AnswerId>,
    table: Table<AnswerId, Answer>,
}

/// The answers of one run, shared between threads.
#[derive(Default)]
pub struct LemmaCache(Mutex<Answers>);

impl LemmaCache {
    fn answers(&self) -> MutexGuard<'_, Answers> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One claim's use of lemmas.
pub struct Account<'a> {
    environment: &'a Environment<'a>,
    cache: &'a LemmaCache,
    paid: RefCell<FxHashSet<AnswerId>>,
    spent: Cell<u64>,
    /// For each lemma being proved, its debts so far.
    debts: RefCell<Vec<Vec<AnswerId>>>,
}

impl<'a> Account<'a> {
    pub fn new(environment: &'a Environment<'a>, cache: &'a LemmaCache) -> Self {
        Self {
            environment,
            cache,
            paid: RefCell::default(),
            spent: Cell::new(0),
            debts: RefCell::default(),
        }
    }

    fn check_fuel(&self) -> Outcome<()> {
        if self.spent.get() > FUEL {
            Err(Failure::OutOfFuel)
        } else {
            Ok(())
        }
    }

    /// Fails only for reasons that are the claim's, and that the cache must not keep.
    fn answer(&self, request: &Request) -> Outcome<AnswerId> {
        let mut workspace = Workspace::new(self.environment, request.callee.claim);
        self.debts.borrow_mut().push(Vec::new());
        let best = best_lemma(&mut workspace, request, self);
        let debts = self.debts.borrow_mut().pop().unwrap_or_default();
        self.check_fuel()?;
        let proof = best?.map(|success| Arc::new(workspace.extract(success)));
        let cost = if request.forms.is_general() {
            0
        } else {
            workspace.spent()
        };
        let Answers { by_request, table } = &mut *self.cache.answers();
        Ok(*by_request
            .entry(request.clone())
            .or_insert_with(|| table.push(Answer { proof, cost, debts })))
    }

    fn pay(&self, answers: &Answers, id: AnswerId) {
        let (mut pending, mut paid) = (vec![id], self.paid.borrow_mut());
        while let Some(id) = pending.pop() {
            if paid.insert(id) {
                self.spent.set(self.spent.get() + answers.table[id].cost);
                pending.extend(&answers.table[id].debts);
            }
        }
    }
}

impl Lemmas for Account<'_> {
    fn prove(&self, request: &Request) -> Outcome<Option<Arc<Proof>>> {
        self.check_fuel()?;
        let known = self.cache.answers().by_request.get(request).copied();
        let id = known.map_or_else(|| deeper(|| self.answer(request)), Ok)?;
        let answers = self.cache.answers();
        self.pay(&answers, id);
        self.check_fuel()?;
        let answer = &answers.table[id];
        if let Some(debts) = self.debts.borrow_mut().last_mut()
            && (answer.cost > 0 || !answer.debts.is_empty())
        {
            debts.push(id);
        }
        Ok(answer.proof.clone())
    }
}
