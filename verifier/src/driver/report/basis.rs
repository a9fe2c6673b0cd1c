//! What a verdict rests on, and what it leaves unchecked.

use rustc_hash::FxHashSet;
use serde::Serialize;
use subcert_language::Expectation;

use crate::driver::archive::{Coverage, shown};
use crate::driver::outcome::{FileReport, Outcome};
use crate::driver::proved::Proved;
use crate::message::count;
use crate::printable;

/// Numbers of claims that say less than "proved as written".
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Caveats {
    pub assuming_abort: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub call_by_value_only: usize,
    pub inferred: usize,
    pub open: usize,
    pub untested: usize,
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}

impl Caveats {
    /// Those of a valid certificate. Its `!` claims were tested only if the prover has `searched`.
    pub fn of(proved: &Proved, searched: bool) -> Self {
        let assumes = |&position: &usize| !proved.certified.assumptions(position).is_empty();
        let is_by_value = |&position: &usize| proved.is_call_by_value_only(position);
        let untested = proved.unproved(Expectation::Fails).filter(|_| !searched);
        Self {
            assuming_abort: proved.listed().filter(assumes).count(),
            call_by_value_only: proved.listed().filter(is_by_value).count(),
            inferred: proved.inferred().count(),
            open: proved.unproved(Expectation::Either).count(),
            untested: untested.count(),
        }
    }

    /// All but the assumptions, each after a semicolon.
    pub(crate) fn gaps(&self) -> String {
        let strategy = match self.call_by_value_only {
            0 => String::new(),
            number => format!("; {number} for call by value only"),
        };
        strategy
            + &phrases([
                (self.inferred, "inferred type"),
                (self.open, "open `?` claim"),
                (self.untested, "untested `!` claim"),
            ])
    }
}

impl Coverage {
    /// A line for each settings file, and if `in_full` for each excluded file.
    pub fn lines(&self, in_full: bool) -> String {
        let excluded = self.excluded.iter().filter(|_| in_full);
        let excluded =
            excluded.map(|(path, why)| format!("excluded {}: {}", shown(path), why.reason()));
        let ignored = (self.ignored_settings.iter())
            .map(|path| format!("ignored {path}: anyone can write to its folder"));
        let obeyed = self.settings.iter().map(|path| format!("obeyed {path}"));
        let lines = excluded.chain(ignored).chain(obeyed);
        lines
            .flat_map(|line| [printable(&line).into_owned(), "\n".into()])
            .collect()
    }
}

/// The summary of a whole command.
#[derive(Debug, Default, Serialize)]
pub struct Basis {
    #[serde(flatten)]
    pub caveats: Caveats,
    /// Verified certificates that were compared with no source.
    pub without_source: usize,
    pub warnings: usize,
    pub excluded: usize,
    #[serde(flatten)]
    pub coverage: Coverage,
}

impl Basis {
    /// `counted` are those of the `files` whose claims add up.
    pub fn new<'a>(
        files: impl Iterator<Item = &'a FileReport> + Clone,
        counted: impl IntoIterator<Item = &'a FileReport>,
        coverage: Coverage,
    ) -> Self {
        let mut caveats = Caveats::default();
        for file in counted {
            caveats.assuming_abort += file.caveats.assuming_abort;
            caveats.call_by_value_only += file.caveats.call_by_value_only;
            caveats.inferred += file.caveats.inferred;
            caveats.open += file.caveats.open;
            caveats.untested += file.caveats.untested;
        }
        let messages = files.clone().flat_map(|file| &file.messages);
        let warnings = messages.filter(|message| message.is_warning());
        let is_alone =
            |file: &&FileReport| file.outcome == Outcome::Verified && file.source.is_none();
        Self {
            caveats,
            without_source: files.filter(is_alone).count(),
            warnings: FxHashSet::from_iter(warnings.map(|message| message.gist())).len(),
            excluded: coverage.excluded.len(),
            coverage,
        }
    }

    /// The numbers that are not zero, each after a semicolon.
    pub fn phrases(&self) -> String {
        let mut text = match self.caveats.assuming_abort {
            0 => String::new(),
            1 => "; 1 claim assumes `abort`".to_owned(),
            number => format!("; {number} claims assume `abort`"),
        };
        text += &self.caveats.gaps();
        if self.without_source > 0 {
            text += &format!("; {} not compared with a source", self.without_source);
        }
        text + &phrases([(self.excluded, "excluded file"), (self.warnings, "warning")])
    }
}

fn phrases(numbers: impl IntoIterator<Item = (usize, &'static str)>) -> String {
    let present = numbers.into_iter().filter(|&(number, _)| number > 0);
    present
        .flat_map(|(number, noun)| ["; ".into(), count(number, noun)])
        .collect()
}
