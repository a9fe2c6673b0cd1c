//! The checker that is proved in Coq, against the kernel and the evaluator. These need Coq and OCaml:
//!
//!     cargo test -- --ignored with_coq

mod command;
mod generated;
mod hostile;
mod interpreter;
mod mutants;
mod numerals;
mod same_verdicts;
mod verdict;

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use subcert_certificate::current::{Certificate, decode};

use crate::support::{Run, Sandbox, repository, sources_below};

static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = repository().join("verifier/coq");
    Run::of(Command::new("make").arg("-C").arg(&folder)).success();
    folder.join("build/subcert-recheck")
});

/// Runs the freshly built `subcert-recheck` in a scratch folder.
pub fn recheck(sandbox: &Sandbox, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Run {
    Run::of(sandbox.command(&*BINARY).args(arguments))
}

/// A scratch folder with these sources and their certificates.
fn proved(sources: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(sources);
    sandbox.subcert("prove .").success();
    sandbox
}

/// The certificate that has every node and rule of a version of the format.
fn golden(version: u32) -> Certificate {
    let path = repository().join(format!("certificate/tests/golden/format-{version}.subcert"));
    decode(&std::fs::read(path).unwrap()).unwrap()
}

/// Each program of the corpus that has a certificate, and the path of that.
fn corpus() -> Vec<(PathBuf, PathBuf)> {
    let with_certificate = |source: PathBuf| {
        let mut paths = ["subcert", "subcert.json"]
            .map(|extension| source.with_extension(extension))
            .into_iter();
        Some((source, paths.find(|path| path.exists())?))
    };
    let sources = sources_below(&repository().join("corpus")).into_iter();
    sources.filter_map(with_certificate).collect()
}
