//! The answer to each request.

use std::error::Error;

use serde_json::{Value, json};
use subcert_analysis::{Analyser, Analysis, Input, Loader};
use subcert_render::{Audit, Format};
use subcert_verifier::Failure;
use subcert_verifier::current::Certified;

use crate::host::{self, Channel};
use crate::{Encoding, Request};

type Answer<T = Value> = Result<T, Box<dyn Error>>;

#[derive(Default)]
pub struct Session {
    analyser: Analyser,
    /// The text and the steps of the analyser's latest input.
    analysed: (String, u64),
    verified: Option<Certified>,
}

impl Session {
    pub fn answer(&mut self, request: Request, payload: &[u8]) -> Answer {
        let text = || String::from_utf8_lossy(payload);
        match request {
            Request::Check => {
                let analysis = self.analyse(&Input::new(&text()))?;
                Ok(json!({ "problems": analysis.diagnostics(), "claims": analysis.claims() }))
            }
            Request::Hover { position } => {
                let analysis = self.analyse(&Input::new(&text()))?;
                Ok(json!(analysis.hover(position, None)?))
            }
            Request::Complete { position } => {
                let analysis = self.analyse(&Input::new(&text()))?;
                Ok(json!(analysis.completions(position)))
            }
            Request::Run => self.run(&text()),
            Request::Certify { encoding } => self.certify(&text(), encoding),
            Request::Verify => self.verify(payload),
            Request::Compare => self.compare(&text()),
            Request::Explore { title } => {
                let page = draw(&Certified::decode(payload)?, &title, Format::Html)?;
                host::write(Channel::Attachment, &page);
                Ok(Value::Null)
            }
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

    fn run(&mut self, text: &str) -> Answer {
        let mut input = Input::new(text);
        // The user can stop the worker.
        input.steps = u64::MAX;
        let analysis = self.analyse(&input)?;
        analysis.watch_run(None, &mut |event| {
            host::write(Channel::Event, json!(event).to_string().as_bytes());
        })?;
        Ok(json!({ "hasErrors": analysis.has_errors() }))
    }

    fn certify(&mut self, text: &str, encoding: Encoding) -> Answer {
        let binary = self.analyse(&Input::new(text))?.certificate(None)?;
        let binary = binary.ok_or("The program has errors: see Verdict.")?;
        let bytes = match encoding {
            Encoding::Binary => binary,
            Encoding::Json => subcert_certificate::current::decode(&binary)?
                .to_json()
                .into_bytes(),
        };
        host::write(Channel::Attachment, &bytes);
        Ok(Value::Null)
    }

    fn verify(&mut self, bytes: &[u8]) -> Answer {
        self.verified = None;
        let certified = self.verified.insert(Certified::decode(bytes)?);
        let assumptions = certified.require_only(&[]).err();
        let warning = assumptions.map(|failure| failure.map(|it| it.warning()).to_string());
        Ok(json!({
            "statements": String::from_utf8(draw(certified, "", Format::Text)?)?,
            "claims": certified.listed().count(),
            "warning": warning,
        }))
    }

    fn compare(&self, text: &str) -> Answer {
        let certified = self.verified.as_ref().ok_or("nothing is verified")?;
        let program = Loader::new().load_text("main.typ", text);
        certified.match_source(&program.map_err(Failure::from)?)?;
        Ok(Value::Null)
    }
}

fn draw(certified: &Certified, title: &str, format: Format) -> Answer<Vec<u8>> {
    let mut drawing = Vec::new();
    Audit::new(certified, title).write_all(format, &mut drawing)?;
    Ok(drawing)
}
