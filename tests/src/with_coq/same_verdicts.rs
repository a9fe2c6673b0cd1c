//! The two checkers accept the same certificates, and find the same first fault in the others.

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use fastrand::Rng;
use rayon::prelude::*;
use subcert_certificate::current::{Certificate, decode};
use subcert_kernel::Reason;
use subcert_kernel::current::check;

use super::generated::{arithmetic, call_graph, comparison};
use super::mutants::{Original, with_a_wrong_byte};
use super::verdict::assert_agreement;
use super::{corpus, golden};
use crate::support::{Run, Sandbox, repository};

/// Larger files are not mutated: each mutant costs a whole check.
const SMALL_BYTES: usize = 3 << 10;

/// Right proofs of this size are there to test the kernel's speed, which the other checker lacks.
const HUGE_BYTES: usize = 1_000_000;

fn has_right_steps(certificate: &Certificate) -> bool {
    match check(certificate) {
        Ok(_) => true,
        Err(refusal) => matches!(refusal.reason, Reason::NotWellFounded(..)),
    }
}

/// Every certificate that the kernel's own tests check, which they write down when asked to.
static KERNEL_SAMPLES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let sandbox = Sandbox::with(&[]);
    let mut tests = Command::new(env!("CARGO"));
    tests.current_dir(repository());
    tests.args(["test", "--test", "kernel", "--", "--skip", "_the_limit"]);
    Run::of(tests.env("SUBCERT_KERNEL_SAMPLES", sandbox.path(""))).success();
    let entries = fs::read_dir(sandbox.path("")).unwrap();
    let mut samples = Vec::from_iter(entries.map(|entry| fs::read(entry.unwrap().path()).unwrap()));
    samples.retain(|bytes| bytes.len() < HUGE_BYTES || !has_right_steps(&decode(bytes).unwrap()));
    samples.sort();
    samples
});

fn corpus_files() -> Vec<Vec<u8>> {
    let read = |(_, certificate)| fs::read(certificate).unwrap();
    corpus().into_iter().map(read).collect()
}

fn small(files: &[Vec<u8>]) -> Vec<Certificate> {
    let small = files.iter().filter(|bytes| bytes.len() <= SMALL_BYTES);
    small.map(|bytes| decode(bytes).unwrap()).collect()
}

/// `SUBCERT_SEED` gives other mutants.
fn seeded(stream: usize) -> Rng {
    let seed: u64 = std::env::var("SUBCERT_SEED").map_or(0, |seed| seed.parse().unwrap());
    Rng::with_seed((seed << 32) + stream as u64)
}

/// About `total` mutants, shared evenly among the originals.
fn mutants(originals: &[Certificate], total: usize) -> Vec<Vec<u8>> {
    let each = total.div_ceil(originals.len());
    let of_one = |(stream, certificate)| {
        let (mut original, mut rng) = (Original::new(certificate), seeded(stream));
        Vec::from_iter((0..each).map(|_| original.mutant(&mut rng)))
    };
    originals.par_iter().enumerate().flat_map(of_one).collect()
}

/// A test that called the kernel itself would leave no sample.
#[test]
fn the_kernels_tests_all_leave_samples() {
    let entries = fs::read_dir(repository().join("verifier/kernel/tests/kernel")).unwrap();
    for path in entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
    {
        let text = fs::read_to_string(&path).unwrap();
        let is_import =
            |line: &&str| line.contains("subcert_kernel::") && !line.contains("closure");
        let direct = text
            .lines()
            .filter(is_import)
            .find(|line| line.contains("check"));
        assert_eq!(direct, None, "use `support::check` in {}", path.display());
    }
}

fn in_both_encodings(files: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let certificates = files.iter().map(|bytes| decode(bytes).unwrap());
    Vec::from_iter(certificates.flat_map(|it| [it.to_binary(), it.to_json().into_bytes()]))
}

/// The certificates of a folder of the repository.
fn files_in(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(repository().join(folder)).unwrap().flatten();
    let certificates = entries.filter(|it| it.file_name().to_string_lossy().contains(".subcert"));
    Vec::from_iter(certificates.map(|entry| fs::read(entry.path()).unwrap()))
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_golden_files_are_accepted_in_both_encodings() {
    let folders = ["", "/rules", "/measures"];
    let files = folders.map(|folder| files_in(&format!("certificate/tests/golden{folder}")));
    assert!(files.iter().all(|files| !files.is_empty()));
    let files = in_both_encodings(&files.concat());
    assert_eq!(assert_agreement(&files).accepted, files.len());
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_forged_files_are_refused_in_both_encodings() {
    let files = in_both_encodings(&files_in("verifier/kernel/tests/forgeries"));
    let tally = assert_agreement(&files);
    assert!(files.len() > 40);
    assert_eq!(tally.wrong_proofs + tally.ill_founded, files.len());
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn the_corpus_is_accepted_in_both_encodings() {
    let files = in_both_encodings(&corpus_files());
    assert!(files.len() > 200);
    assert_eq!(assert_agreement(&files).accepted, files.len());
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn each_forgery_of_the_kernels_tests_is_refused_at_the_same_place() {
    let tally = assert_agreement(&KERNEL_SAMPLES);
    assert!(tally.accepted > 20 && tally.ill_formed > 100 && tally.wrong_proofs > 500);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn mutants_of_the_corpus_get_the_same_verdict() {
    let tally = assert_agreement(&mutants(&small(&corpus_files()), 2000));
    assert!(tally.accepted > 100 && tally.ill_formed > 200 && tally.wrong_proofs > 200);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn mutants_of_the_kernels_tests_get_the_same_verdict() {
    let mut originals = small(&KERNEL_SAMPLES);
    originals.retain(has_right_steps);
    let tally = assert_agreement(&mutants(&originals, 6000));
    assert!(tally.accepted > 100 && tally.ill_founded > 10 && tally.wrong_proofs > 500);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn mutants_of_format_2_get_the_same_verdict() {
    let mut originals = small(&KERNEL_SAMPLES);
    originals.retain(|it| it.format_version() == 2 && has_right_steps(it));
    assert!(originals.len() > 20);
    let files = [mutants(&originals, 1500), mutants(&[golden(2)], 500)];
    let tally = assert_agreement(&files.concat());
    assert!(tally.accepted > 50 && tally.ill_formed > 200 && tally.wrong_proofs > 200);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn files_with_a_wrong_byte_get_the_same_verdict() {
    let (originals, mut rng) = ([golden(1), golden(2)], seeded(0));
    let files = Vec::from_iter((0..1500).map(|n| with_a_wrong_byte(&mut rng, &originals[n % 2])));
    let tally = assert_agreement(&files);
    assert!(tally.accepted > 5 && tally.damaged > 500 && tally.wrong_proofs > 50);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn random_call_graphs_get_the_same_verdict() {
    let mut rng = seeded(0);
    let files = Vec::from_iter((0..3000).map(|_| call_graph(&mut rng)));
    let tally = assert_agreement(&files);
    assert!(tally.accepted > 500 && tally.ill_founded > 500);
    assert_eq!(tally.accepted + tally.ill_founded, files.len());
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn random_sums_of_inequalities_get_the_same_verdict() {
    let mut rng = seeded(0);
    let files = Vec::from_iter((0..3000).map(|_| arithmetic(&mut rng)));
    let tally = assert_agreement(&files);
    assert!(tally.accepted > 100 && tally.ill_formed > 30 && tally.wrong_proofs > 500);
    assert_eq!(tally.damaged, 0);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn random_comparisons_get_the_same_verdict() {
    let mut rng = seeded(0);
    let files = Vec::from_iter((0..1000).map(|_| comparison(&mut rng)));
    let tally = assert_agreement(&files);
    assert!(tally.accepted > 200 && tally.wrong_proofs > 200);
    assert_eq!(tally.damaged, 0);
}
