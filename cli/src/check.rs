//! The `check` command.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::{self, Path, PathBuf};

use subcert::{Failure, Program, Status};
use subcert_verifier::driver::verify::SharedFlags;
use subcert_verifier::driver::{archive, console, report};

use crate::prove::{self, Plan, Request};
use crate::watch::{self, Snapshot};

pub const EXAMPLES: &str = "Examples:
  subcert check sort.typ          prove it, and have the kernel check the proofs
  subcert check sort.typ --watch  and again whenever it or a file that it uses is saved
  subcert check proofs/ new.typ   every source in a folder, and one more";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Sources, or folders of them
    #[arg(required = true, value_name = "FILE.typ|DIR")]
    paths: Vec<PathBuf>,
    /// Check again at each change, until Ctrl-C
    #[arg(short, long)]
    watch: bool,
    /// Print a report in JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedFlags,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    crate::workers::start(arguments.shared.jobs);
    let request = &Request {
        paths: &arguments.paths,
        include: &arguments.shared.include,
        saving: None,
        json: arguments.json,
        is_last: !arguments.watch,
    };
    let check = || {
        let report = Plan::new(request).map(|plan| prove::carry_out(request, plan));
        report::publish(report, request.json)
    };
    if !arguments.watch {
        return check();
    }
    let mut sought = BTreeSet::new();
    loop {
        // Every file is stamped before it is read, so that no save can slip in between.
        let before = inputs(request, &sought);
        if std::mem::replace(&mut sought, paths_sought(request)) != sought {
            continue;
        }
        check()?;
        console::note("watching for changes; Ctrl-C to stop");
        watch::wait_for_change(before, || inputs(request, &sought));
        // On a terminal, the last report is scrolled out of the way.
        let is_seen = io::stdout().is_terminal() && io::stderr().is_terminal();
        console::note(if is_seen { "\x1b[2J\x1b[H" } else { "" });
    }
}

/// Where the sources look for the files that they include or import.
fn paths_sought(request: &Request) -> BTreeSet<PathBuf> {
    let mut sought = BTreeSet::new();
    for job in Plan::new(request).into_iter().flat_map(|plan| plan.jobs) {
        if let Ok(loader) = job.loader(request) {
            let loaded = loader.load_file(job.source);
            let sources = (loaded.as_ref()).map_or_else(|error| &error.sources, Program::sources);
            sought.extend(sources.sought().map(Path::to_owned));
        }
    }
    sought
}

/// The state of all that a verdict depends on. Folders are walked again, to find new sources.
fn inputs(request: &Request, sought: &BTreeSet<PathBuf>) -> Snapshot {
    let mut paths = sought.clone();
    paths.extend(request.include.iter().cloned());
    for named in request
        .paths
        .iter()
        .filter_map(|named| path::absolute(named).ok())
    {
        paths.extend(
            named
                .ancestors()
                .map(|folder| folder.join(archive::SETTINGS_FILE)),
        );
    }
    let obstacle = Plan::new(request).map(|plan| {
        for job in plan.jobs {
            let settings = job.settings.into_iter().flatten();
            paths.extend(settings.flat_map(|settings| settings.include_dirs(&[])));
            paths.insert(job.source);
        }
        paths.extend(plan.coverage.settings.into_iter().map(PathBuf::from));
    });
    Snapshot::of(paths, obstacle.err().map(|failure| failure.to_string()))
}
