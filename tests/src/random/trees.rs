//! In a random tree of folders and links, every source has a verdict or is counted as excluded.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use fastrand::Rng;

use crate::support::Sandbox;

const FOLDERS: [&str; 7] = ["a", "old", "lib", ".draft", ".hg", ".jj", ".svn"];
/// The last two print alike.
const SOURCES: [&[u8]; 6] = [
    b"m.typ",
    b"old.typ",
    b".m.typ",
    b".typ",
    b"x\xFE.typ",
    b"x\xFF.typ",
];
const SETTINGS: [&str; 4] = [
    "",
    "exclude = ['old']",
    "exclude = ['**/a', 'old*']",
    "roots = []",
];
const SOUND: &str = "val unit : {} = {}";
const ABSURD: &str = "val absurd : ∀X.X = {}";

/// Fills `proofs` and `elsewhere` with sound sources, and gives all their folders.
fn grow(sandbox: &Sandbox, random: &mut Rng) -> Vec<PathBuf> {
    let mut folders = vec![sandbox.path("proofs"), sandbox.path("elsewhere")];
    sandbox.write("proofs/main.typ", SOUND);
    fs::create_dir(&folders[1]).unwrap();
    for _ in 0..random.usize(1..6) {
        let folder = random.choice(&folders).unwrap().clone();
        let name = folder.join(random.choice(FOLDERS).unwrap());
        match random.u8(..8) {
            0..3 if fs::create_dir(&name).is_ok() => folders.push(name),
            3..5 => drop(symlink(random.choice(&folders).unwrap(), name)),
            5..7 => fs::write(
                folder.join("subcert.toml"),
                random.choice(SETTINGS).unwrap(),
            )
            .unwrap(),
            _ => fs::write(source_in(&folder, random), SOUND).unwrap(),
        }
    }
    folders
}

fn source_in(folder: &Path, random: &mut Rng) -> PathBuf {
    folder.join(OsStr::from_bytes(random.choice(SOURCES).unwrap()))
}

/// The folders that some path below `proofs` leads to.
fn reachable(sandbox: &Sandbox) -> BTreeSet<PathBuf> {
    let (mut pending, mut seen) = (vec![sandbox.path("proofs")], BTreeSet::new());
    while let Some(folder) = pending.pop() {
        if folder.is_dir() && seen.insert(folder.canonicalize().unwrap()) {
            pending.extend(folder.read_dir().unwrap().map(|it| it.unwrap().path()));
        }
    }
    seen
}

#[test]
fn no_absurd_source_escapes_a_strict_audit() {
    let clean = super::trials(200, |random| {
        let sandbox = Sandbox::with(&[]);
        let folders = grow(&sandbox, random);
        sandbox.subcert("prove proofs");
        let was_clean = sandbox.subcert_verify("--strict proofs").status == Some(0);
        let folder = random.choice(&folders).unwrap();
        let absurd = source_in(folder, random);
        fs::write(&absurd, ABSURD).unwrap();
        let is_below = reachable(&sandbox).contains(&folder.canonicalize().unwrap());
        let run = sandbox.subcert_verify("--strict proofs");
        let is_clean = run.status == Some(0);
        assert_eq!(is_clean, was_clean && !is_below, "{absurd:?}: {run:?}");
        was_clean && is_below
    });
    assert!(clean.into_iter().filter(|&it| it).count() > 40);
}

#[test]
fn a_source_is_counted_behind_an_excluded_link_and_beside_a_namesake() {
    let sandbox = Sandbox::with(&[
        ("proofs/subcert.toml", "exclude = ['old', 'empty']"),
        ("proofs/.git/objects/a.typ", ABSURD),
        ("elsewhere/deep/a.typ", ABSURD),
        ("harmless/notes.txt", ""),
    ]);
    let named = |name: &[u8]| sandbox.path("proofs").join(OsStr::from_bytes(name));
    fs::write(named(b"x\xFE.typ"), SOUND).unwrap();
    sandbox.subcert("prove proofs").success();
    symlink("../harmless", named(b"empty")).unwrap();
    sandbox.subcert_verify("--strict proofs").success();

    sandbox.write(
        "proofs/subcert.toml",
        "exclude = ['old', 'empty']\nroots = []",
    );
    fs::write(named(b"x\xFF.typ"), ABSURD).unwrap();
    symlink("../elsewhere", named(b"old")).unwrap();
    symlink(".git/objects", named(b"inside")).unwrap();
    let report = sandbox.subcert_verify("--strict --json proofs").exits(1);
    assert_eq!(
        report.json()["summary"]["excluded_files"],
        serde_json::json!({
            "proofs/inside": "link", "proofs/old": "exclude", "proofs/x\\xFF.typ": "roots",
        })
    );
}
