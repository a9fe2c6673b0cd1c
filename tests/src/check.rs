//! `check`, `check --watch`, and several paths at once.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::support::{NAT, Sandbox, binary};

fn sources() -> Sandbox {
    Sandbox::with(&[
        ("a.typ", NAT),
        ("p/b.typ", NAT),
        ("wrong.typ", "val wrong : [] = {}"),
    ])
}

#[test]
fn check_gives_the_verdict_and_writes_nothing() {
    let sandbox = sources();
    assert_eq!(
        sandbox.subcert("check a.typ").success().stdout,
        "checked a.typ: 1 claim\n"
    );
    let run = sandbox.subcert("check a.typ p wrong.typ").exits(1);
    run.says("wrong.typ:1:")
        .says("checked 2 files, 2 claims; 1 file failed");
    sandbox
        .subcert("check a.typ absent.typ")
        .exits(2)
        .says("checked a.typ");
    let report = sandbox.subcert("check p --json").success().json();
    assert_eq!(report["files"][0]["outcome"], "checked");
    assert_eq!(report["files"][0]["claims"][0]["verdict"], "proved");
    assert_eq!(
        ["", "p"].map(|folder| fs::read_dir(sandbox.path(folder)).unwrap().count()),
        [3, 1]
    );
}

#[test]
fn prove_takes_several_paths_and_each_source_once() {
    let sandbox = sources();
    sandbox
        .subcert("prove a.typ p/b.typ -o out")
        .exits(2)
        .says("several paths");
    let run = sandbox
        .subcert("prove wrong.typ a.typ p ./p/b.typ")
        .exits(1);
    run.says("proved 2 files, 2 claims; 2 certificates written, 0 up to date; 1 file failed");
    assert!(sandbox.exists("a.subcert") && sandbox.exists("p/b.subcert"));
}

/// A running `check --watch`, with the lines of its standard output.
struct Watcher(Child, Receiver<String>);

impl Watcher {
    fn start(sandbox: &Sandbox, path: &str) -> Self {
        let mut command = sandbox.command(binary("subcert"));
        command.args(["check", "--watch", path]);
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || lines.try_for_each(|line| sender.send(line.unwrap())));
        Self(child, receiver)
    }

    /// The time allowed only keeps a failure from hanging.
    #[track_caller]
    fn awaits(&self, text: &str) {
        let patience = Duration::from_secs(60);
        while !self.1.recv_timeout(patience).expect(text).contains(text) {}
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn watch_sees_every_kind_of_save() {
    let main = "include \"../common/part.typ\"\nval a : {} = part\n";
    let sandbox = Sandbox::with(&[("p/a.typ", main), ("common/part.typ", "val part : {} = {}")]);
    let watcher = Watcher::start(&sandbox, "p");
    watcher.awaits("checked 1 file, 2 claims");

    sandbox.write("swap", "val part : [A] = A");
    fs::rename(sandbox.path("swap"), sandbox.path("common/part.typ")).unwrap();
    watcher.awaits("1 of 2 claims failed");
    sandbox.write("p/a.typ", "import \"../common/new.typ\"\nval a : {} = new");
    watcher.awaits("checked 0 files");
    sandbox.write("common/new.typ", "val new : {} = {}");
    watcher.awaits("1 claim and 1 imported definition");
    sandbox.write("p/deep/b.typ", NAT);
    watcher.awaits("checked 2 files");
    sandbox.write("p/subcert.toml", "exclude = ['deep']");
    watcher.awaits("1 excluded file");
}

#[test]
fn watch_sees_an_include_folder_appear() {
    let sandbox = Sandbox::with(&[("p/a.typ", NAT), ("p/subcert.toml", "include = ['vendor']")]);
    let watcher = Watcher::start(&sandbox, "p");
    watcher.awaits("checked 1 file, 1 claim; 1 warning");
    fs::create_dir(sandbox.path("p/vendor")).unwrap();
    watcher.awaits("obeyed");
    let summary = watcher.1.recv_timeout(Duration::from_secs(60));
    assert_eq!(summary.unwrap(), "checked 1 file, 1 claim");
}

#[test]
fn the_counterexample_of_an_imported_definition_can_be_pasted() {
    let library = r#"import "std/nat.typ" as N
        val rec f : (N.Nat → N.Nat) → N.Nat = fun g → case g 0 of Z → Z | S _ → f g
        val rec ping : N.Nat → N.Nat = fun n → pong n and pong : N.Nat → N.Nat = fun n → ping n"#;
    let middle = r#"import "library.typ" val alias = f"#;
    for (imports, expected, file) in [
        (r#""library.typ" as L eval L.f"#, "L.f M.succ", "a.typ"),
        (r#""library.typ" as L eval L.pong"#, "L.pong 0", "a.typ"),
        (r#""library.typ" eval f"#, "f M.succ", "a.typ"),
        (r#""middle.typ" eval alias"#, "f (fun _ → 1)", "library.typ"),
        (
            r#""library.typ" eval f val f = {}"#,
            "f (fun _ → 1)",
            "library.typ",
        ),
    ] {
        let source = format!(r#"import "std/nat.typ" as M import {imports}"#);
        let files = [
            ("a.typ", &*source),
            ("library.typ", library),
            ("middle.typ", middle),
        ];
        let sandbox = Sandbox::with(&files);
        let run = sandbox.subcert("check a.typ --json").exits(1);
        assert_eq!(
            run.json()["files"][0]["claims"][0]["counterexample"],
            expected
        );
        assert_eq!(
            run.stderr.contains("in the file that defines it"),
            file != "a.typ"
        );
        sandbox.write(file, format!("{}\neval {expected}", sandbox.text(file)));
        let pasted = sandbox.subcert(&format!("check {file}")).exits(1);
        pasted.never_says("not well typed");
    }
}

#[test]
fn json_gives_each_claim_its_counterexample() {
    let source = "type rec Nat = [Z | S of Nat]
        val rec ping : Nat → Nat = fun n → case n of Z → n | S _ → pong n
        and pong : Nat → Nat = fun n → ping n
        ?val rec open : Nat → Nat = fun n → open n
        val wrong : Nat = {}
        val one : Nat = 1";
    let sandbox = Sandbox::with(&[("a.typ", source)]);
    let report = sandbox.subcert("check a.typ --json").exits(1).json();
    let claims = report["files"][0]["claims"].as_array().unwrap().iter();
    let found = claims.map(|claim| claim.get("counterexample").unwrap().as_str());
    let expected = [Some("ping 1"), Some("pong 1"), None, None, None];
    assert_eq!(Vec::from_iter(found), expected);
}
