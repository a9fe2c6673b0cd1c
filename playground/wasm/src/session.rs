//! The answer to each request.

use std::error::Error;
use std::path::Path;

use serde_json::{Value, json};
use subcert_analysis::{Analyser, Analysis, Diagnostic, Input, Loader, Severity};
use subcert_matcher::Difference;
use subcert_matcher::current::match_claims;
use subcert_render::{Audit, Format};
use subcert_syntax::Program;
use subcert_verifier::current::Certified;
use subcert_verifier::{Failure, Message};

use crate::helpers::{self, Helpers};
use crate::host::{self, Channel};
use crate::{Encoding, Request};

type Answer<T = Value> = Result<T, Box<dyn Error>>;

/// What a program is called where no message names it.
const UNNAMED: &str = "main.typ";

#[derive(Default)]
pub struct Session {
    analyser: Analyser,
    /// The text and the steps of the analyser's latest input.
    analysed: (String, u64),
    /// The certificate that was last made or verified.
    verified: Option<Certified>,
}

impl Session {
    pub fn answer(&mut self, request: Request, payload: &[u8]) -> Answer {
        let text = || String::from_utf8_lossy(payload);
        match request {
            Request::Check => self.check(&input(&text())),
            Request::Review => {
                let text = text();
                self.analyse(&input(&text))?;
                self.analyser.look_for_loops(None)?;
                self.check(&input(&text))
            }
            Request::Hover { position } => {
                let analysis = self.analyse(&input(&text()))?;
                Ok(json!(analysis.hover(position, None)?))
            }
            Request::Complete { position } => {
                let analysis = self.analyse(&input(&text()))?;
                Ok(json!(analysis.completions(position)))
            }
            Request::Run => self.run(&text()),
            Request::Certify { encoding } => self.certify(&text(), encoding),
            Request::Imports => Ok(imports(&text())),
            Request::Verify => self.verify(payload),
            Request::Compare { name } => self.compare(&name, &text()),
            Request::Explore { title } => self.explore(&title, &text()),
        }
    }

    fn analyse(&mut self, input: &Input) -> Answer<&Analysis> {
        let version = (input.text.to_owned(), input.steps);
        if self.analyser.latest().is_none() || self.analysed != version {
            self.analyser.analyse(input)?;
            self.analysed = version;
        }
        Ok(self.analyser.latest().ok_or("nothing is analysed")?)
    }

    fn check(&mut self, input: &Input) -> Answer {
        let analysis = self.analyse(input)?;
        Ok(json!({
            "problems": problems(analysis, input)?,
            "claims": analysis.claims(),
            "mayLoop": analysis.may_loop(),
        }))
    }

    fn run(&mut self, text: &str) -> Answer {
        let mut input = input(text);
        // The user can stop the worker.
        input.steps = u64::MAX;
        let analysis = self.analyse(&input)?;
        analysis.watch_run(None, &mut |event| {
            host::write(Channel::Event, json!(event).to_string().as_bytes());
        })?;
        let mut errors = problems(analysis, &input)?;
        errors.retain(|it| it.severity == Severity::Error);
        Ok(json!({ "errors": errors }))
    }

    fn certify(&mut self, text: &str, encoding: Encoding) -> Answer {
        let binary = self.analyse(&input(text))?.certificate(None)?;
        let binary = binary.ok_or("The program has errors: see Verdict.")?;
        let certified = self.verified.insert(Certified::decode(&binary)?);
        let bytes = match encoding {
            Encoding::Binary => binary,
            Encoding::Json => certified.certificate().to_json().into_bytes(),
        };
        host::write(Channel::Attachment, &bytes);
        Ok(json!({ "warning": warning(certified) }))
    }

    fn verify(&mut self, bytes: &[u8]) -> Answer {
        self.verified = None;
        let certified = self.verified.insert(Certified::decode(bytes)?);
        let mut statements = Vec::new();
        Audit::of(certified, "").write_all(Format::Text, &mut statements)?;
        Ok(json!({
            "statements": String::from_utf8(statements)?,
            "claims": certified.listed().count(),
            "warning": warning(certified),
        }))
    }

    fn compare(&self, name: &str, text: &str) -> Answer {
        let certified = self.verified.as_ref().ok_or("nothing is verified")?;
        let (outcome, failure) = match load(name, text) {
            Err(failure) => ("unknown", failure),
            Ok(program) => match certified.match_source(&program) {
                Ok(_) => return Ok(json!({ "outcome": "same" })),
                Err(failure) => {
                    let mismatch = match_claims(&program, certified.certificate()).err();
                    let gave_up =
                        mismatch.is_some_and(|it| it.difference == Difference::TooMuchWork);
                    (if gave_up { "unknown" } else { "different" }, failure)
                }
            },
        };
        Ok(json!({ "outcome": outcome, "reason": failure.to_string() }))
    }

    fn explore(&self, title: &str, text: &str) -> Answer {
        let certified = self.verified.as_ref().ok_or("nothing is verified")?;
        let mut audit = Audit::of(certified, title);
        if let Ok(program) = load(UNNAMED, text)
            && let Ok(matched) = certified.match_source(&program)
        {
            let claims = Vec::from_iter(matched.iter().map(|pair| pair.claim));
            audit = audit.with_source(&program, &claims);
        }
        let mut page = Vec::new();
        audit.write_all(Format::Html, &mut page)?;
        host::write(Channel::Attachment, &page);
        Ok(Value::Null)
    }
}

/// The diagnostics, with fixes that need only one click.
fn problems(analysis: &Analysis, input: &Input) -> Answer<Vec<Diagnostic>> {
    let mut problems = analysis.diagnostics().to_vec();
    for fix in problems.iter_mut().flat_map(|it| &mut it.fixes) {
        *fix = analysis.completed(fix, input)?;
    }
    Ok(problems)
}

fn input(text: &str) -> Input<'_> {
    let mut input = Input::new(text);
    input.files = &Helpers;
    input
}

fn load(name: &str, text: &str) -> Result<Program, Failure> {
    Ok(Loader::new().load_buffer(Path::new(name), text, &Helpers)?)
}

/// The helpers that a program reads, if it loads.
fn imports(text: &str) -> Value {
    let program = load(UNNAMED, text).ok();
    let sought = program.iter().flat_map(|it| it.sources().sought());
    let mut files = Vec::from_iter(sought.filter_map(helpers::find));
    files.sort_unstable();
    files.dedup();
    let file = |(name, text)| json!({ "name": name, "text": text });
    files.into_iter().map(file).collect()
}

/// Names the claims that assume `abort`.
fn warning(certified: &Certified) -> Option<String> {
    let failure = certified.require_only(&[]).err()?;
    Some(failure.map(Message::warning).to_string())
}
