//! The definitions made so far, and what each request does to them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use subcert::current::Certified;
use subcert::{Failure, Matched, Message};
use subcert_evaluator::Evaluator;
use subcert_language::{ClaimId, ClaimKind, Expectation, Program, Term};
use subcert_prover::{Control, ProofCache};
use subcert_syntax::{Loader, Session};
use subcert_verifier::driver::{archive, console};
use subcert_verifier::printable;

use super::browse::{Listed, Subject, literal};
use super::entries::Request;
use crate::run::{Execution, Halt, Screen};

const HELP: &str = "\
val x : A = t         prove and define; `val rec` for recursion
type T = A            abbreviate a type; `type rec` for recursion
check A ⊆ B           prove an inclusion
import \"std/nat.typ\"  use the definitions of a file, or of the library
eval t, or just t     evaluate
:type t               show the type of a term
:load FILE            read a file
:browse [M | FILE]    list the definitions in scope, or those of a module or a file
:quit                 leave, as does Ctrl-D

An unfinished command goes on to the next line; an empty line ends the branches of a `case`.
To type a group of recursive definitions, end each line but the last with `and`.
Ctrl-C stops a search or an evaluation, and keeps the definitions made so far.
In ASCII, → ⊆ × λ ∀ ∃ μ ν α are -> < * \\ /\\ \\/ ! ? <alpha>.";

/// How messages call what was typed.
const INPUT: &str = "<input>";

pub struct Toplevel<'a> {
    loader: Loader,
    session: Session,
    /// The entries that have succeeded, as the commands of one source.
    transcript: String,
    proofs: ProofCache,
    evaluator: Evaluator,
    screen: Screen,
    interrupted: &'a AtomicBool,
}

impl<'a> Toplevel<'a> {
    pub fn new(loader: Loader, interrupted: &'a AtomicBool) -> Self {
        Self {
            session: loader.session(),
            loader,
            transcript: String::new(),
            proofs: ProofCache::default(),
            evaluator: Evaluator::new(),
            screen: Screen::new(),
            interrupted,
        }
    }

    /// Carries out a request. One that fails leaves the definitions as they were.
    pub fn serve(&mut self, request: &Request) -> Result<(), Halt> {
        self.interrupted.store(false, Relaxed);
        let checkpoint = self.session.checkpoint();
        let first = ClaimId(self.session.program().claims().len() as u32);
        let result = self.attempt(request, first);
        if result.is_err() || matches!(request, Request::TypeOf(_) | Request::Browse(_)) {
            self.session.roll_back(checkpoint);
            self.evaluator.forget_from(first);
        } else if let Request::Commands(text) = request {
            self.transcript.extend([text, "\n"]);
        } else if let Request::Load(path) = request {
            let path = std::path::absolute(path).unwrap_or_else(|_| path.clone());
            let file = literal(&path.to_string_lossy());
            self.transcript.extend(["include ", &file, "\n"]);
        }
        let ended = self.screen.end_line().map_err(Halt::from);
        self.screen.finish(result.and(ended))
    }

    fn attempt(&mut self, request: &Request, first: ClaimId) -> Result<(), Halt> {
        match request {
            Request::Commands(text) => {
                self.add(|session| Ok(session.add_text(INPUT, text)?))?;
                self.run_from(first, true)
            }
            Request::Load(path) => {
                self.add(|session| {
                    session
                        .add_file(path)
                        .map_err(|error| archive::load_failure(path, error))
                })?;
                self.run_from(first, false)?;
                let program = self.session.program();
                let claims = program.claims()[first.index()..].iter();
                let claims = claims.filter(|claim| program.auxiliary(claim).is_none());
                let claims = console::count(claims.count(), "claim");
                Ok(self
                    .screen
                    .line(&format!("loaded {}: {claims}", path.display()))?)
            }
            Request::TypeOf(text) => {
                self.add(|session| Ok(session.add_text(INPUT, text)?))?;
                // The imported definitions that the term uses come before it.
                let mut claims = (0..)
                    .zip(self.session.program().claims())
                    .skip(first.index());
                let eval = claims.find(|(_, claim)| !claim.included);
                self.show_type(eval.map_or(first, |(id, _)| ClaimId(id)), None)
            }
            Request::Browse(argument) => self.browse(&Subject::of(argument)),
            Request::Help => Ok(self.screen.line(HELP)?),
            Request::Unknown(word) => {
                let message = Message::error(format!("cannot understand `{word}` here"));
                let help =
                    "the top level has `:type TERM`, `:load FILE`, `:browse`, `:help` and `:quit`";
                Err(Failure::invalid(message.help(help)).into())
            }
            Request::Quit => Ok(()),
        }
    }

    /// Extends the program, and shows the warnings about what is new.
    fn add(
        &mut self,
        extend: impl FnOnce(&mut Session) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let known = self.session.program().warnings().len();
        let first = ClaimId(self.session.program().claims().len() as u32);
        extend(&mut self.session)?;
        console::show(&Message::warnings(self.session.program())[known..]);
        console::show(&crate::pipeline::lints(self.session.program(), first));
        Ok(())
    }

    /// Proves what is new, and has the kernel check it all.
    fn certify(&mut self) -> Result<(Certified, Vec<Matched>), Failure> {
        let program = self.session.program();
        let mut outcome = console::with_progress("proving", "claims", |progress| {
            let report = |done, total| progress.set(done, total);
            let control = Control {
                cancel: Some(self.interrupted),
                progress: Some(&report),
            };
            self.proofs.prove(program, &control)
        });
        subcert_loops::revise(program, &mut outcome.verdicts, Some(self.interrupted));
        // What a search that was cut short says of a claim means nothing.
        if self.interrupted.load(Relaxed) {
            return Err(Failure::invalid(Message::error(
                "the search was interrupted",
            )));
        }
        subcert::certify(program, outcome)
    }

    /// Proves and evaluates the claims from `first` on. `echo` asks for a line about each of
    /// those that were typed.
    fn run_from(&mut self, first: ClaimId, echo: bool) -> Result<(), Halt> {
        let end = self.session.program().claims().len() as u32;
        if first.0 == end {
            return Ok(());
        }
        let (certified, matched) = self.certify()?;
        let program = self.session.program();
        let mut execution = Execution::new(program, &certified, &matched);
        execution.control.cancel = Some(self.interrupted);
        execution.literals = true;
        for id in (first.0..end).map(ClaimId) {
            let claim = program.claim(id);
            if execution.is_proved(id) {
                execution.run(id, &mut self.evaluator, &mut self.screen, !claim.included)?;
            }
            let is_typed = !claim.included && program.auxiliary(claim).is_none();
            if echo && is_typed && !matches!(claim.kind, ClaimKind::Eval { .. }) {
                let line = execution
                    .statement(id)
                    .unwrap_or_else(|| match claim.expectation {
                        Expectation::Fails => "not proved, as expected".into(),
                        _ => "not proved".into(),
                    });
                self.screen.line(&line)?;
            }
        }
        Ok(())
    }

    fn browse(&mut self, subject: &Subject) -> Result<(), Halt> {
        self.add(|session| Ok(session.add_text(INPUT, &subject.import())?))?;
        let listed = subject.list(&self.loader, &self.transcript);
        if listed.is_empty() {
            return Ok(self.screen.line(&printable(&subject.nothing()))?);
        }
        for item in listed {
            match item {
                Listed::Declared(line) => self.screen.line(&printable(&line))?,
                Listed::Inferred { name, term } => {
                    self.add(|session| Ok(session.add_text(INPUT, &format!("eval {term}"))?))?;
                    let eval = ClaimId(self.session.program().claims().len() as u32 - 1);
                    self.show_type(eval, Some(&format!("val {name}")))?;
                }
            }
        }
        Ok(())
    }

    /// Shows the type of an `eval`, after `heading` or else its term.
    fn show_type(&mut self, eval: ClaimId, heading: Option<&str>) -> Result<(), Halt> {
        let (certified, matched) = self.certify()?;
        let program = self.session.program();
        let claim = program.claim(eval);
        let term = program
            .sources()
            .snippet(claim.span)
            .trim_start_matches("eval")
            .trim();
        let typed = named_definition(program, claim.kind).unwrap_or(eval);
        if let Some(ty) = Execution::new(program, &certified, &matched).type_of(typed, eval) {
            self.screen
                .line(&format!("{} : {ty}", heading.unwrap_or(term)))?;
        }
        Ok(())
    }
}

/// A definition is shown with its own type, not with one inferred from a use of it.
fn named_definition(program: &Program, kind: ClaimKind) -> Option<ClaimId> {
    match kind {
        ClaimKind::Eval { term } => match *program.term(term) {
            Term::Constant(definition) => Some(definition),
            _ => None,
        },
        _ => None,
    }
}
