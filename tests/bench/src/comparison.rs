//! subcert beside the reference, on the same files.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::measure::Cost;
use crate::table::{self, Table};
use crate::targets::Target;
use crate::tools::{Tools, certificate_of};
use crate::{Options, Rows, workloads};

struct Comparison<'a> {
    tools: &'a Tools,
    table: Table<5>,
}

pub fn measure(tools: &Tools, options: &Options) -> Result<Table<5>> {
    let table = Table::new(["work", "the reference", "subcert", "faster", "certificate"]);
    let mut comparison = Comparison { tools, table };
    if let Some(checkout) = &options.checkout {
        // The reference writes files where it runs, and subcert beside its sources.
        copy_sources(checkout, tools.scratch())?;
        for folder in ["lib", "tests"] {
            copy_tree(&checkout.join(folder), &tools.scratch().join(folder))?;
        }
        if options.wants(Rows::Library) {
            comparison.library(&tools.scratch().join("all_libs.typ"))?;
        }
        if options.wants(Rows::Tests) {
            comparison.prove(
                "`prove all_tests.typ`",
                &tools.scratch().join("all_tests.typ"),
                35.0,
            )?;
        }
        // The other workloads mean the embedded library, which `./lib` would hide.
        fs::remove_dir_all(tools.scratch().join("lib"))?;
    } else {
        let named = options.only.contains(&Rows::Library) || options.only.contains(&Rows::Tests);
        ensure!(!named, "the rows library and tests need --checkout");
    }
    if options.wants(Rows::Alternation) {
        if let Some(file) = &options.munu4 {
            let copy = tools.scratch().join("munu4.typ");
            fs::copy(file, &copy).with_context(|| format!("cannot read {}", file.display()))?;
            comparison.prove("`prove` on `munu.ml 4`", &copy, 87.0)?;
        } else {
            let source = workloads::ALTERNATION.write(tools.scratch())?;
            comparison.prove("`prove` on 6,144 μ/ν pairs", &source, 87.0)?;
        }
    }
    Ok(comparison.table)
}

impl Comparison<'_> {
    fn library(&mut self, source: &Path) -> Result<()> {
        let tools = self.tools;
        let mut reference = tools.reference(source);
        let mut run = tools.subcert(&["run", "all_libs.typ", "--quiet"]);
        let jobs = [
            &mut run,
            &mut tools.prove(source),
            &mut tools.verify(source, &[]),
            &mut tools.verify(source, &["--source", "all_libs.typ"]),
        ];
        let (theirs, [running, proving, alone, matched]) =
            tools.measure_beside(reference.as_mut(), jobs)?;
        if let Some(reference) = reference {
            let same = fs::read(reference.stdout)? == fs::read(run.stdout)?;
            ensure!(
                same,
                "subcert and the reference print different things for all_libs.typ"
            );
        }
        let size = certificate_size(source)?;
        self.hold("`run all_libs.typ`", theirs, running, 50.0);
        self.row("`run all_libs.typ --quiet`", theirs, running, None);
        self.row("`prove all_libs.typ`", theirs, proving, Some(size));
        self.hold("`verify all_libs.subcert`", theirs, alone, 250.0);
        self.row("`verify all_libs.subcert`", theirs, alone, None);
        self.row("the same with `--source`", theirs, matched, None);
        Ok(())
    }

    fn prove(&mut self, work: &str, source: &Path, target: f64) -> Result<()> {
        let (mut reference, mut job) = (self.tools.reference(source), self.tools.prove(source));
        let (theirs, [ours]) = self.tools.measure_beside(reference.as_mut(), [&mut job])?;
        self.hold(work, theirs, ours, target);
        self.row(work, theirs, ours, Some(certificate_size(source)?));
        Ok(())
    }

    fn hold(&self, work: &str, theirs: Option<Cost>, ours: Cost, times_faster: f64) {
        if let Some(theirs) = theirs {
            let what = format!("{work}: faster than the reference");
            self.tools
                .targets
                .hold(&what, theirs.time_over(ours), Target::AtLeast(times_faster));
        }
    }

    fn row(&mut self, work: &str, theirs: Option<Cost>, ours: Cost, certificate: Option<u64>) {
        self.table.push([
            work.into(),
            theirs.map(table::cost).unwrap_or_default(),
            table::cost(ours),
            theirs
                .map(|theirs| table::ratio(theirs.time_over(ours)))
                .unwrap_or_default(),
            certificate.map(table::size).unwrap_or_default(),
        ]);
    }
}

fn certificate_size(source: &Path) -> Result<u64> {
    Ok(fs::metadata(certificate_of(source))?.len())
}

/// Copies the `.typ` files of one folder, and nothing that an earlier run may have left there.
fn copy_sources(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from).with_context(|| format!("cannot read {}", from.display()))? {
        let entry = entry?;
        if entry
            .path()
            .extension()
            .is_some_and(|extension| extension == "typ")
        {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    copy_sources(from, to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_tree(&entry.path(), &to.join(entry.file_name()))?;
        }
    }
    Ok(())
}
