//! What a verdict rests on, and what it leaves unchecked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Serialize;
use subcert_syntax::{ClaimId, ClaimKind, Expectation};

use crate::current::Certified;
use crate::driver::console::count;
use crate::driver::report::{FileReport, Matching, Outcome};
use crate::{Assumption, printable};

/// Numbers of claims that say less than "proved as written".
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Caveats {
    pub assuming_abort: usize,
    pub inferred: usize,
    pub open: usize,
    pub untested: usize,
}

impl Caveats {
    /// Those of a valid certificate. Its `!` claims were tested only if the prover has `searched`.
    pub fn of(certified: &Certified, matching: Option<Matching>, searched: bool) -> Self {
        let aborting = certified.assuming(Assumption::Abort);
        let mut caveats = Self {
            assuming_abort: aborting.filter(|&at| certified.is_listed(at)).count(),
            ..Self::default()
        };
        if let Some(matching) = matching {
            caveats.inferred = inferred(certified, matching).count();
            caveats.open = unproved(matching, Expectation::Either).count();
            if !searched {
                caveats.untested = unproved(matching, Expectation::Fails).count();
            }
        }
        caveats
    }

    /// All but the assumptions, each after a semicolon.
    pub(crate) fn gaps(&self) -> String {
        phrases([
            (self.inferred, "inferred type"),
            (self.open, "open `?` claim"),
            (self.untested, "untested `!` claim"),
        ])
    }
}

/// The listed claims whose type the certificate chose. An `eval` has no way to state one.
pub(crate) fn inferred(
    certified: &Certified,
    (source, matched): Matching,
) -> impl Iterator<Item = ClaimId> {
    let listed = certified.listed().map(move |position| matched[position]);
    let claims = listed.filter(|pair| pair.inferred).map(|pair| pair.claim);
    claims.filter(move |&id| !matches!(source.claim(id).kind, ClaimKind::Eval { .. }))
}

/// The source's own claims with this flag that the certificate does not hold.
pub(crate) fn unproved(
    (source, matched): Matching,
    flag: Expectation,
) -> impl Iterator<Item = ClaimId> {
    let is_held = move |id| matched.binary_search_by_key(&id, |pair| pair.claim).is_ok();
    let claims = (0..).map(ClaimId).zip(source.claims());
    claims
        .filter(move |&(id, claim)| {
            claim.expectation == flag && !is_held(id) && !source.is_provisional(claim)
        })
        .map(|(id, _)| id)
}

/// Why a source below an archive's folder has no verdict.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Exclusion {
    Exclude,
    Roots,
    Hidden,
    Link,
}

impl Exclusion {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Exclude => "`exclude` names it",
            Self::Roots => "`roots` does not name it",
            Self::Hidden => "its path has a hidden name",
            Self::Link => "it is a link to a folder elsewhere",
        }
    }
}

/// What decided which files are checked, and which are not.
#[derive(Debug, Default, Serialize)]
pub struct Coverage {
    pub settings: BTreeSet<String>,
    pub ignored_settings: BTreeSet<String>,
    #[serde(rename = "excluded_files")]
    pub excluded: BTreeMap<String, Exclusion>,
}

impl Coverage {
    pub(crate) fn exclude(&mut self, path: &Path, reason: Exclusion) {
        self.excluded.insert(path.display().to_string(), reason);
    }

    /// A line for each settings file, and if `in_full` for each excluded file.
    pub fn lines(&self, in_full: bool) -> String {
        let excluded = self.excluded.iter().filter(|_| in_full);
        let excluded = excluded.map(|(path, why)| format!("excluded {path}: {}", why.reason()));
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
        mut coverage: Coverage,
    ) -> Self {
        let mut caveats = Caveats::default();
        for file in counted {
            caveats.assuming_abort += file.caveats.assuming_abort;
            caveats.inferred += file.caveats.inferred;
            caveats.open += file.caveats.open;
            caveats.untested += file.caveats.untested;
        }
        // One path may name what another excludes.
        for source in files.clone().filter_map(|file| file.source.as_ref()) {
            coverage.excluded.remove(source);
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
