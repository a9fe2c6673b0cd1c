//! Evaluates the claims of a program, for `run` and for the top level.

use std::io::{self, Write};
use std::path::Path;

use subcert::current::Certified;
use subcert::{Failure, Matched, Message, Program};
use subcert_certificate::Statement;
use subcert_evaluator::{Control, Evaluator, Stop, Value};
use subcert_notation::current::Printer;
use subcert_syntax::{ClaimId, ClaimKind, Diagnostic, Expectation, Span};
use subcert_verifier::driver::console;

use super::Screen;
use super::ahead::Evaluated;

/// The most bytes shown of one value.
const VALUE_LIMIT: usize = 8_000;

/// The text of a value, with numerals and strings if it is to have `literals`.
pub fn shown(value: &Value, literals: bool) -> String {
    match literals {
        true => value.show_with_numerals(VALUE_LIMIT),
        false => value.show(VALUE_LIMIT),
    }
}

/// Why there is no going on.
pub enum Halt {
    Failed(Failure),
    /// Nobody reads the output any more.
    Unread,
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::Unread,
            _ => Self::Failed(Failure::io(
                "write to",
                Path::new("standard output"),
                &error,
            )),
        }
    }
}

pub struct Execution<'a> {
    pub control: Control<'a>,
    /// Whether to show `S (S Z)` as `2`, and lists of characters as strings.
    pub literals: bool,
    program: &'a Program,
    /// None if the program was not proved.
    certified: Option<&'a Certified>,
    matched: &'a [Matched],
    /// Made on first use: a quiet run shows no type.
    printer: Option<Printer<'a>>,
}

impl<'a> Execution<'a> {
    pub fn new(program: &'a Program, certified: &'a Certified, matched: &'a [Matched]) -> Self {
        Self {
            certified: Some(certified),
            matched,
            ..Self::unchecked(program)
        }
    }

    /// For a program that may be ill typed. Values are shown without types.
    pub fn unchecked(program: &'a Program) -> Self {
        Self {
            control: Control::default(),
            literals: false,
            program,
            certified: None,
            matched: &[],
            printer: None,
        }
    }

    /// The claims to run: those that were proved, or else those with no flag.
    pub fn claims(&self) -> Vec<ClaimId> {
        if self.certified.is_some() {
            return self.matched.iter().map(|proved| proved.claim).collect();
        }
        let claims = (0..).map(ClaimId).zip(self.program.claims());
        let unflagged = claims.filter(|(_, claim)| claim.expectation == Expectation::Holds);
        unflagged.map(|(id, _)| id).collect()
    }

    /// Where a claim is in the certificate, if it was proved.
    fn position(&self, claim: ClaimId) -> Option<usize> {
        self.matched
            .binary_search_by_key(&claim, |proved| proved.claim)
            .ok()
    }

    pub fn is_proved(&self, claim: ClaimId) -> bool {
        self.position(claim).is_some()
    }

    fn printer(&mut self) -> Option<&mut Printer<'a>> {
        let certificate = self.certified?.certificate();
        Some((self.printer).get_or_insert_with(|| Printer::new(certificate)))
    }

    /// A claim as it was proved, such as `val f : A`.
    pub fn statement(&mut self, claim: ClaimId) -> Option<String> {
        let position = self.position(claim)?;
        Some(self.printer()?.claim(position))
    }

    /// The proved type of a `val` or an `eval`, with the names that the claim `viewer` sees.
    pub fn type_of(&mut self, claim: ClaimId, viewer: ClaimId) -> Option<String> {
        let (certificate, viewer) = (self.certified?.certificate(), self.position(viewer)?);
        let theorem = certificate.claims[self.position(claim)?].theorem;
        match certificate.theorems[theorem.index()].statement {
            Statement::Typing { ty, .. } => Some(self.printer()?.at(viewer).node(ty)),
            Statement::Subtyping { .. } => None,
        }
    }

    /// Evaluates a claim. If it is an `eval`, `show` asks for its value and type.
    pub fn run(
        &mut self,
        claim: ClaimId,
        evaluator: &mut Evaluator,
        screen: &mut Screen,
        show: bool,
    ) -> Result<(), Halt> {
        let result = evaluator.run(self.program, claim, screen, &self.control);
        let value = match result {
            Ok(value) => value,
            Err(Stop::Stuck(place)) if self.certified.is_none() => {
                return Err(self.stuck(claim, place, evaluator));
            }
            Err(stop) => return Err(self.halt(claim, stop)),
        };
        let is_eval = matches!(self.program.claim(claim).kind, ClaimKind::Eval { .. });
        if let Some(place) = is_eval.then(|| value.abort_inside()).flatten() {
            return Err(self.halt(claim, Stop::Aborted(place)));
        }
        if let Some(place) = value.abort_met() {
            screen.give_way()?;
            let warning = self.message(
                claim,
                "the program reached `abort`, and went on",
                Some(place),
            );
            let note = "`abort` stops a program only when its value is needed";
            console::show([&warning.note(note).warning()]);
        }
        let value = (is_eval && show).then(|| shown(&value, self.literals));
        self.show(claim, value, screen)
    }

    /// Shows what [`Self::run`] would, of a claim that has been evaluated already.
    pub fn replay(
        &mut self,
        claim: ClaimId,
        ran: Evaluated,
        screen: &mut Screen,
    ) -> Result<(), Halt> {
        screen.write_all(&ran.printed)?;
        self.show(claim, ran.value, screen)
    }

    fn show(
        &mut self,
        claim: ClaimId,
        value: Option<String>,
        screen: &mut Screen,
    ) -> Result<(), Halt> {
        if let Some(value) = value {
            let ty = self.type_of(claim, claim).map(|ty| format!(" : {ty}"));
            screen.line(&(value + &ty.unwrap_or_default()))?;
        }
        Ok(())
    }

    fn stuck(&self, claim: ClaimId, place: Span, evaluator: &Evaluator) -> Halt {
        let cause = evaluator.why_stuck(self.program).unwrap_or_default();
        let diagnostic = Diagnostic::new("the program is stuck")
            .label(place, cause)
            .label(self.program.claim(claim).span, "while evaluating this")
            .help("a well-typed program never is: `subcert check` says where this one is not");
        Failure::refused(Message::located(&diagnostic, self.program.sources())).into()
    }

    fn halt(&self, claim: ClaimId, stop: Stop) -> Halt {
        let message = |place| self.message(claim, &stop.to_string(), place);
        Halt::Failed(match stop {
            Stop::Output(error) => return error.into(),
            Stop::Aborted(place) => Failure::refused(message(Some(place))),
            Stop::Stuck(place) | Stop::Undefined(place) => Failure::refused(message(Some(place)))
                .into_internal("a certified program went wrong"),
            _ => Failure::invalid(message(None)),
        })
    }

    fn message(&self, claim: ClaimId, text: &str, place: Option<Span>) -> Message {
        let mut diagnostic = Diagnostic::new(text);
        if let Some(place) = place {
            diagnostic = diagnostic.label(place, "here");
        }
        let diagnostic = diagnostic.label(self.program.claim(claim).span, "while evaluating this");
        Message::located(&diagnostic, self.program.sources())
    }
}
