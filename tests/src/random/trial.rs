//! A program that is loaded, proved, checked and run in this process, piece by piece.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use subcert_certificate::current::Certificate;
use subcert_evaluator::{Evaluator, Stop};
use subcert_prover::Verdict;
use subcert_prover::current::Prover;
use subcert_syntax::{ClaimId, Expectation, LoadError, Loader, Session};

pub struct Trial {
    session: Session,
    prover: Prover,
    evaluator: Evaluator,
    /// The claims before this one have been run.
    next_to_run: usize,
    /// That of the last call of [`Self::prove`].
    pub certificate: Option<Certificate>,
}

impl Trial {
    pub fn new() -> Self {
        Self::with_loader(&Loader::new())
    }

    pub fn with_loader(loader: &Loader) -> Self {
        let (prover, evaluator) = (Prover::new(), Evaluator::new());
        Self {
            session: loader.session(),
            prover,
            evaluator,
            next_to_run: 0,
            certificate: None,
        }
    }

    pub fn add(&mut self, text: &str) -> Result<(), LoadError> {
        self.session.add_text("trial.typ", text)
    }

    /// Does some work, and forgets what it added unless `keep` likes its result.
    pub fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
        keep: impl Fn(&T) -> bool,
    ) -> T {
        let checkpoint = self.session.checkpoint();
        let first = ClaimId(self.session.program().claims().len() as u32);
        let result = work(self);
        if !keep(&result) {
            self.session.roll_back(checkpoint);
            self.prover.forget_from(first);
            self.evaluator.forget_from(first);
            self.next_to_run = self.next_to_run.min(first.index());
        }
        result
    }

    /// The verdicts, or the fault if the prover panics or its certificate is refused.
    pub fn prove(&mut self) -> Result<Vec<Verdict>, String> {
        let program = self.session.program();
        let search = AssertUnwindSafe(|| self.prover.prove(program, &Default::default()));
        let outcome = catch_unwind(search).map_err(|_| "the prover panicked")?;
        if let Some(certificate) = &outcome.certificate {
            subcert_kernel::current::check(certificate)
                .map_err(|refusal| format!("the kernel refused the prover's proof: {refusal}"))?;
        }
        self.certificate = outcome.certificate;
        Ok(outcome.verdicts)
    }

    /// Whether every claim is as its flag says.
    pub fn certify(&mut self) -> Result<bool, String> {
        Ok(!self
            .prove()?
            .iter()
            .any(|verdict| matches!(verdict, Verdict::Failed(_))))
    }

    /// The value of a term, which is then forgotten. The claims before it must have been run.
    pub fn value_of(&mut self, term: &str) -> Result<String, Stop> {
        let evaluate = |this: &mut Self| {
            this.add(&format!("eval {term}")).expect(term);
            let (program, claim) = (this.session.program(), ClaimId(this.next_to_run as u32));
            let value = this
                .evaluator
                .run(program, claim, &mut io::sink(), &Default::default())?;
            Ok(value.show(usize::MAX))
        };
        self.attempt(evaluate, |_| false)
    }

    /// Runs the claims that have not been run, proved or not, each for at most so many steps.
    pub fn run(&mut self, steps: u64) -> Result<(), Stop> {
        let program = self.session.program();
        let control = subcert_evaluator::Control {
            steps: Some(steps),
            cancel: None,
        };
        while let Some(claim) = program.claims().get(self.next_to_run) {
            if claim.expectation == Expectation::Holds {
                let id = ClaimId(self.next_to_run as u32);
                self.evaluator.run(program, id, &mut io::sink(), &control)?;
            }
            self.next_to_run += 1;
        }
        Ok(())
    }
}
