//! Runs the claims that are proved.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

use serde::Serialize;
use subcert_evaluator::{Control, Evaluator, Stop};
use subcert_language::{ClaimId, ClaimKind, Term};
use subcert_notation::current::Printer;
use subcert_syntax::draft::Draft;

use crate::{Analysis, Cancelled, Range};

/// The most bytes kept of a value or a type.
const VALUE_LIMIT: usize = 8_000;
/// The most bytes kept of what one claim prints, and of what all of them do.
const OUTPUT_LIMIT: usize = 1 << 16;
const WHOLE_OUTPUT_LIMIT: usize = 1 << 20;

/// What came of an `eval`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The command.
    pub range: Range,
    /// What it printed. `…` stands for what is past the limit.
    pub output: String,
    /// With `2` for `S (S Z)`. Either this or `stop` is there.
    pub value: Option<String>,
    /// Why it has no value.
    pub stop: Option<String>,
    /// The type that it was proved to have.
    #[serde(rename = "type")]
    pub ty: String,
}

/// What came of running a program.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// One for each `eval` of the text that is proved, in order.
    pub evaluations: Vec<Evaluation>,
    /// All that was printed, by definitions and included files too.
    pub output: String,
}

/// Something that happens while a program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Event<'a> {
    /// More of the output.
    Printed(&'a str),
    /// An `eval` of the text has ended.
    Evaluated(&'a Evaluation),
}

/// Keeps the start of what is written.
struct Capped {
    text: String,
    room: Option<usize>,
}

impl Capped {
    fn new(room: usize) -> Self {
        Self {
            text: String::new(),
            room: Some(room),
        }
    }

    fn push(&mut self, text: &str) {
        let Some(room) = self.room else { return };
        let end = (0..=room.min(text.len())).rfind(|&end| text.is_char_boundary(end));
        self.text += &text[..end.unwrap_or(0)];
        self.room = room.checked_sub(text.len());
        self.text.extend(self.room.is_none().then_some('…'));
    }
}

/// What one claim prints.
struct Output<'w> {
    kept: Capped,
    watch: &'w mut dyn FnMut(Event),
}

impl Write for Output<'_> {
    /// The evaluator writes whole strings.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.kept.room.is_some() && !bytes.is_empty() {
            let length = self.kept.text.len();
            self.kept.push(&String::from_utf8_lossy(bytes));
            (self.watch)(Event::Printed(&self.kept.text[length..]));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Analysis {
    /// Evaluates the claims that are proved, each within the input's steps, and goes on after one
    /// that stops. The result is kept.
    pub fn run(&self, cancel: Option<&AtomicBool>) -> Result<&Run, Cancelled> {
        if let Some(run) = self.run.get() {
            return Ok(run);
        }
        let run = self.watch_run(cancel, &mut |_| {})?;
        Ok(self.run.get_or_init(|| run))
    }

    /// Like [`Self::run`], but always afresh, and tells of each thing as it happens.
    pub fn watch_run(
        &self,
        cancel: Option<&AtomicBool>,
        watch: &mut dyn FnMut(Event),
    ) -> Result<Run, Cancelled> {
        self.run_claims(self.all_claims(), cancel, watch)
    }

    /// What comes of the proved `eval`s whose places are wanted, in order. Only the definitions
    /// that they use are run. The results are kept.
    pub fn evaluate(
        &self,
        is_wanted: impl Fn(Range) -> bool,
        cancel: Option<&AtomicBool>,
    ) -> Result<Vec<Evaluation>, Cancelled> {
        let mut new = self.proved_evals(&is_wanted);
        new.retain(|id| !self.evaluated.borrow().contains_key(id));
        let mut ids = new.iter().copied();
        self.run_claims(self.with_definitions(&new), cancel, &mut |event| {
            if let Event::Evaluated(evaluation) = event {
                let ended = ids.next().map(|id| (id, evaluation.clone()));
                self.evaluated.borrow_mut().extend(ended);
            }
        })?;
        Ok(self.evaluated(is_wanted))
    }

    /// Those that [`Self::evaluate`] has finished so far, even if it was then cancelled.
    pub fn evaluated(&self, is_wanted: impl Fn(Range) -> bool) -> Vec<Evaluation> {
        let (wanted, evaluated) = (self.proved_evals(&is_wanted), self.evaluated.borrow());
        wanted
            .iter()
            .filter_map(|id| evaluated.get(id).cloned())
            .collect()
    }

    fn proved_evals(&self, is_wanted: &impl Fn(Range) -> bool) -> Vec<ClaimId> {
        let all = self.all_claims().filter(|&id| {
            self.is_own_eval(id)
                && is_wanted(self.range(self.program.claim(id).span))
                && self.proof_of(id).is_some()
        });
        all.collect()
    }

    /// These claims, and the definitions that they use, themselves or through others.
    fn with_definitions(&self, claims: &[ClaimId]) -> BTreeSet<ClaimId> {
        let term_of = |claim| self.term_of(claim);
        let mut needed = BTreeSet::from_iter(claims.iter().copied());
        let mut pending: Vec<_> = claims.iter().copied().filter_map(term_of).collect();
        while let Some(term) = pending.pop() {
            if let Term::Constant(used) = *self.program.term(term)
                && needed.insert(used)
            {
                pending.extend(term_of(used));
            }
            self.program
                .visit_subterms(term, &mut |part| pending.push(part));
        }
        needed
    }

    /// Runs those of these claims that are proved.
    fn run_claims(
        &self,
        claims: impl IntoIterator<Item = ClaimId>,
        cancel: Option<&AtomicBool>,
        watch: &mut dyn FnMut(Event),
    ) -> Result<Run, Cancelled> {
        let control = Control {
            steps: Some(self.steps),
            cancel,
        };
        let (mut evaluator, mut printer) = (Evaluator::new(), None);
        let (mut evaluations, mut whole_output) = (Vec::new(), Capped::new(WHOLE_OUTPUT_LIMIT));
        for id in claims {
            let Some((certified, position)) = self.proof_of(id) else {
                continue;
            };
            let mut output = Output {
                kept: Capped::new(OUTPUT_LIMIT.min(whole_output.room.unwrap_or(0))),
                watch: match whole_output.room {
                    Some(_) => &mut *watch,
                    None => &mut |_| {},
                },
            };
            let result = evaluator.run_draft(&self.program, id, &mut output, &control);
            if matches!(result, Err(Stop::Cancelled)) {
                return Err(Cancelled);
            }
            let output = output.kept.text;
            whole_output.push(&output);
            if !self.is_own_eval(id) {
                continue;
            }
            let result = result.and_then(|value| match value.abort_inside() {
                Some(place) => Err(Stop::Aborted(place)),
                None => Ok(value.show_with_numerals(VALUE_LIMIT)),
            });
            let certificate = certified.certificate();
            let printer = printer.get_or_insert_with(|| Printer::new(certificate));
            printer.options.limit = VALUE_LIMIT;
            let theorem = &certificate.theorems[certificate.claims[position].theorem.index()];
            let [_, ty] = theorem.statement.parts();
            let evaluation = Evaluation {
                range: self.range(self.program.claim(id).span),
                output,
                stop: result.as_ref().err().map(|stop| self.explain(stop)),
                value: result.ok(),
                ty: printer.at(position).node(ty),
            };
            watch(Event::Evaluated(&evaluation));
            evaluations.push(evaluation);
        }
        Ok(Run {
            evaluations,
            output: whole_output.text,
        })
    }

    /// The `eval`s of the text. Unlike [`Self::run`], this takes no time.
    pub fn evals(&self) -> impl Iterator<Item = Range> {
        let evals = self.all_claims().filter(|&id| self.is_own_eval(id));
        evals.map(|id| self.range(self.program.claim(id).span))
    }

    fn is_own_eval(&self, claim: ClaimId) -> bool {
        let claim = self.program.claim(claim);
        claim.span.file == Draft::ROOT && matches!(claim.kind, ClaimKind::Eval { .. })
    }

    fn explain(&self, stop: &Stop) -> String {
        match *stop {
            Stop::OutOfSteps => format!("stopped after {} steps", self.steps),
            Stop::Aborted(place) => format!("{stop} at {}", self.program.sources().place(place)),
            Stop::Undefined(place) => {
                format!("the evaluation of `{}` did not finish", self.quote(place))
            }
            _ => stop.to_string(),
        }
    }
}
