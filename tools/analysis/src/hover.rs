//! What to say of the name or the command at a place.

use std::sync::atomic::AtomicBool;

use serde::Serialize;
use subcert_language::{ClaimId, ClaimKind};
use subcert_render::Audit;
use subcert_syntax::draft::{Definition, Namespace};
use subcert_verifier::current::Certified;

use crate::names::Meaning;
use crate::{Analysis, Cancelled, Evaluation, Position, Range, Verdict};

/// The most bytes shown of a statement or a definition.
const CODE_LIMIT: usize = 2_000;

/// What is known of a place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hover {
    /// What it is about.
    pub range: Range,
    /// SubML, such as `val f : A`, `x : A` or `type T = A`.
    pub code: String,
    /// The comment just above the definition, with a paragraph on each line.
    pub comment: Option<String>,
    /// Paragraphs of plain text: the verdict, why it terminates, and what it assumes. Program
    /// text stands between backquotes, and the lines of a list start with `- `.
    pub remarks: Vec<String>,
    /// For an `eval` that is proved.
    pub evaluation: Option<Evaluation>,
}

impl Analysis {
    /// Speaks of the name or the operator at a position, or else of the `eval` or `check` around it. Only an `eval`
    /// can be cancelled, as it is [evaluated](Self::evaluate).
    pub fn hover(
        &self,
        position: Position,
        cancel: Option<&AtomicBool>,
    ) -> Result<Option<Hover>, Cancelled> {
        let offset = self.offset(position);
        let hover = |span, (code, remarks)| Hover {
            range: self.range(span),
            code,
            comment: None,
            remarks,
            evaluation: None,
        };
        if let Some(word) = self.name_at(offset)
            && let Some(meaning) = self.meaning(word)
        {
            let comment = match meaning {
                Meaning::Global(definition) => self.comment_of(definition),
                Meaning::Local(..) | Meaning::Label(_) => None,
            };
            let hover = hover(word.span, self.describe(meaning));
            return Ok(Some(Hover { comment, ..hover }));
        }
        let command = self
            .command_at(offset)
            .filter(|command| offset <= command.end);
        let Some((command, claim)) = command.and_then(|span| Some((span, self.claim_at(span)?)))
        else {
            return Ok(None);
        };
        let code = self.statement(claim).unwrap_or_else(|| self.quote(command));
        let mut hover = hover(command, (code, self.remarks(claim)));
        if matches!(self.program.claim(claim).kind, ClaimKind::Eval { .. }) {
            hover.evaluation = self.evaluate(|range| range == hover.range, cancel)?.pop();
        }
        Ok(Some(hover))
    }

    fn describe(&self, meaning: Meaning) -> (String, Vec<String>) {
        match meaning {
            Meaning::Local(claim, variable) => {
                let name = self.program.text(variable.written.name);
                let code =
                    match self
                        .reviser
                        .type_of_variable(&self.program, claim, variable.translated)
                    {
                        Some(ty) => format!("{name} : {ty}"),
                        None => name.to_owned(),
                    };
                (code, Vec::new())
            }
            Meaning::Global(definition) if definition.namespace == Namespace::Value => {
                let claim = self.claim_at(definition.name.span);
                let statement = claim.and_then(|claim| self.statement(claim));
                let remarks = claim.map(|claim| self.remarks(claim));
                (
                    statement.unwrap_or_else(|| self.heading(definition)),
                    remarks.unwrap_or_default(),
                )
            }
            Meaning::Global(definition) | Meaning::Label(definition) => {
                (self.quote(definition.command), Vec::new())
            }
        }
    }

    /// A claim as it was proved.
    fn statement(&self, claim: ClaimId) -> Option<String> {
        let (certified, position) = self.proof_of(claim)?;
        Some(self.audit(certified).statement(position, CODE_LIMIT))
    }

    /// Speaks of the proofs in the names of the text.
    fn audit<'c>(&self, certified: &'c Certified) -> Audit<'c> {
        let proved = self.all_claims().filter(|&id| self.proof_of(id).is_some());
        Audit::of(certified, "").with_source(&self.program, &Vec::from_iter(proved))
    }

    /// A `val` as it is written.
    fn heading(&self, definition: Definition) -> String {
        let name = self.program.text(definition.name.name);
        match definition.signature {
            Some(signature) => format!("val {name} : {}", self.quote(signature)),
            None => format!("val {name}"),
        }
    }

    fn remarks(&self, claim: ClaimId) -> Vec<String> {
        let verdict = match self.verdict(claim) {
            Verdict::Proved => "Proved, and checked by the kernel.",
            Verdict::Refused if self.program.is_provisional(self.program.claim(claim)) => {
                return Vec::new();
            }
            Verdict::Refused => "Not proved, as its `!` asks.",
            Verdict::Open => "Not proved, which its `?` allows.",
            Verdict::Failed => "Not proved: it has an error.",
            Verdict::Waiting => "Not proved yet: it rests on something that has an error.",
        };
        let mut remarks = vec![verdict.to_owned()];
        remarks.extend(self.certified().as_ref().err().map(ToString::to_string));
        if let Some((certified, position)) = self.proof_of(claim) {
            let termination = self.audit(certified).why_terminates(position);
            remarks.extend(
                termination
                    .as_deref()
                    .map(|text| text.trim_end().to_owned()),
            );
            match certified.assumptions(position) {
                [] => remarks.push("It assumes nothing.".to_owned()),
                // That explanation ends with the assumptions.
                _ if termination.is_some() => {}
                _ => remarks.push("It assumes `abort`, and may stop there.".to_owned()),
            }
        }
        remarks
    }
}
