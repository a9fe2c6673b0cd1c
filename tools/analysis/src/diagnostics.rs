//! Errors and warnings, each at a place in the text.

use rustc_hash::FxHashSet;
use serde::Serialize;
use subcert_language::Span;
use subcert_syntax as syntax;
use subcert_syntax::draft::Draft;

use crate::places::own_span;
use crate::{Analysis, File, Fix, Location, Range};

/// Whether a diagnostic keeps the text from having a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A remark on a place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub location: Location,
    /// The remark.
    pub text: String,
}

/// What the commands would say. All its texts are plain, with program text between backquotes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error.
    pub severity: Severity,
    /// That of the first label or, if that is in another file, of the `import` or `include` that
    /// leads there. With no label, the start of the text.
    pub range: Range,
    /// The title.
    pub message: String,
    /// The first is the place of the fault.
    pub labels: Vec<Label>,
    /// Facts that explain it.
    pub notes: Vec<String>,
    /// Advice.
    pub help: Vec<String>,
    /// Edits, each of which may mend it.
    pub fixes: Vec<Fix>,
}

impl Analysis {
    /// In the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// A warning at each claim of the text that is proved only by assuming `abort`. These are not
    /// among the diagnostics, since the settings of an archive may allow that.
    pub fn assumption_warnings(&self) -> Vec<Diagnostic> {
        let assuming = self.own_claims().filter(|&id| {
            let proof = self.proof_of(id);
            self.program.auxiliary(self.program.claim(id)).is_none()
                && proof.is_some_and(|(certified, at)| !certified.assumptions(at).is_empty())
        });
        let warning = |id| {
            let title = format!("`abort` is assumed by `{}`", self.name_of(id));
            let warning = syntax::Diagnostic::new(title)
                .label(
                    self.program.claim(id).span,
                    "this terminates, but may stop on `abort`",
                )
                .help("`verify` will need `--allow abort`");
            self.placed(&warning, Severity::Warning)
        };
        assuming.map(warning).collect()
    }

    /// Whether `subcert prove` would refuse the text.
    pub fn has_errors(&self) -> bool {
        (self.diagnostics.iter()).any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub(crate) fn diagnose(
        &self,
        errors: &[syntax::Diagnostic],
        warnings: &[syntax::Diagnostic],
    ) -> Vec<Diagnostic> {
        let errors = errors.iter().map(|error| (error, Severity::Error));

        let all = errors.chain(warnings.iter().map(|warning| (warning, Severity::Warning)));
        // A file that is included twice has each of its faults twice.
        let mut seen = FxHashSet::default();
        let mut diagnostics: Vec<Diagnostic> = all
            .filter(|(it, _)| seen.insert((&it.message, it.labels.first().map(|label| label.span))))
            .map(|(diagnostic, severity)| self.placed(diagnostic, severity))
            .collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.range);
        diagnostics
    }

    pub(crate) fn placed(&self, diagnostic: &syntax::Diagnostic, severity: Severity) -> Diagnostic {
        let label = |label: &syntax::Label| Label {
            location: self.location(label.span),
            text: label.text.clone(),
        };
        let labels: Vec<Label> = diagnostic.labels.iter().map(label).collect();
        let place = diagnostic.labels.first().map(|label| label.span);
        let (message, fixes) = match place {
            Some(span) if labels[0].location.file == File::This => (
                diagnostic.message.clone(),
                self.fixes(span, &diagnostic.remedies),
            ),
            Some(span) => (
                format!(
                    "{}: {}",
                    self.program.sources().place(span),
                    diagnostic.message
                ),
                Vec::new(),
            ),
            None => (diagnostic.message.clone(), Vec::new()),
        };
        Diagnostic {
            severity,
            range: self.range(
                place
                    .and_then(|span| self.way_to(span))
                    .unwrap_or(own_span(0, 0)),
            ),
            message,
            labels,
            notes: diagnostic.notes.clone(),
            help: diagnostic.help.clone(),
            fixes,
        }
    }

    /// The span itself, or the name in the text through which its file was first read.
    fn way_to(&self, mut span: Span) -> Option<Span> {
        while span.file != Draft::ROOT {
            span = self
                .outline
                .links
                .iter()
                .find(|link| link.1 == span.file)?
                .0;
        }
        Some(span)
    }
}
