//! subcert beside the reference and beside its last release, on the same files.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::measure::{Cost, Job};
use crate::table::{self, Table};
use crate::targets::AS_RELEASED;
use crate::tools::{Tools, certificate_of};
use crate::{Options, Rows, workloads};

struct Comparison<'a> {
    tools: &'a Tools,
    table: Table<7>,
}

pub fn measure(tools: &Tools, options: &Options) -> Result<Table<7>> {
    let table = Table::new([
        "work",
        "the reference",
        "subcert",
        "faster",
        "the release",
        "time over the release's",
        "certificate",
    ]);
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
            comparison.prove("`prove` on `munu.ml 4`", &copy)?;
        } else {
            let source = workloads::ALTERNATION.write(tools.scratch())?;
            comparison.prove("`prove` on 6,144 μ/ν pairs", &source)?;
        }
    }
    Ok(comparison.table)
}

impl Comparison<'_> {
    fn library(&mut self, source: &Path) -> Result<()> {
        let tools = self.tools;
        let mut reference = tools.reference(source);
        let mut jobs = [
            (
                "`run all_libs.typ --quiet`",
                tools.subcert(&["run", "all_libs.typ", "--quiet"]),
            ),
            ("`prove all_libs.typ`", tools.prove(source)),
            ("`verify all_libs.subcert`", tools.verify(source, &[])),
            (
                "the same with `--source`",
                tools.verify(source, &["--source", "all_libs.typ"]),
            ),
        ];
        self.compare(source, reference.as_mut(), &mut jobs)?;
        if let Some(reference) = reference {
            ensure!(
                fs::read(reference.stdout)? == fs::read(&jobs[0].1.stdout)?,
                "subcert and the reference print different things for all_libs.typ"
            );
        }
        Ok(())
    }

    fn prove(&mut self, work: &str, source: &Path) -> Result<()> {
        let (mut reference, job) = (self.tools.reference(source), self.tools.prove(source));
        self.compare(source, reference.as_mut(), &mut [(work, job)])
    }

    /// Adds a row for each job. All of them take turns with the release and the reference.
    fn compare(
        &mut self,
        source: &Path,
        reference: Option<&mut Job>,
        jobs: &mut [(&str, Job)],
    ) -> Result<()> {
        let tools = self.tools;
        let mut twins = Vec::from_iter(jobs.iter().filter_map(|(_, job)| tools.as_released(job)));
        let all = twins.iter_mut().chain(jobs.iter_mut().map(|(_, job)| job));
        let costs = tools.measure_all(all.chain(reference))?;
        // The certificate that is left must not be the release's.
        for (_, job) in jobs.iter_mut().filter(|(_, job)| !job.outputs.is_empty()) {
            job.run()?;
        }
        let (released, rest) = costs.split_at(twins.len());
        let theirs = rest.get(jobs.len());
        for (position, ((work, job), ours)) in jobs.iter().zip(rest).enumerate() {
            let released = released.get(position);
            let slower = released.map(|released| ours.time_over(released));
            if let Some(slower) = slower {
                let what = format!("{work}: time over the release's");
                tools.targets.hold(&what, slower.median, AS_RELEASED);
            }
            let faster = |theirs: &Cost| table::ratios(theirs.time_over(ours));
            let size = job.outputs.first().map(|_| certificate_size(source));
            self.table.push([
                (*work).into(),
                theirs.map(table::cost).unwrap_or_default(),
                table::cost(ours),
                theirs.map(faster).unwrap_or_default(),
                released.map(table::times).unwrap_or_default(),
                slower.map(table::ratios).unwrap_or_default(),
                size.transpose()?.map(table::size).unwrap_or_default(),
            ]);
        }
        Ok(())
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
