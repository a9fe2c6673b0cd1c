//! Where certificates and drawings go, and files of the wrong kind.

use std::fs::{self, File};

use crate::support::{NAT, Run, Sandbox, binary};

fn proved() -> Sandbox {
    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    sandbox.subcert("prove a.typ --format json").success();
    sandbox.subcert("prove a.typ").success();
    sandbox
}

#[test]
fn show_overwrites_no_certificate_and_no_source() {
    let sandbox = proved();
    sandbox.write("binary", sandbox.read("a.subcert"));
    sandbox.write("json", sandbox.read("a.subcert.json"));
    sandbox.write("damaged.subcert", "rubbish");
    for output in [
        "a.subcert",
        "a.subcert.json",
        "binary",
        "json",
        "damaged.subcert",
        "a.typ",
    ] {
        let before = sandbox.read(output);
        let kind = if output == "a.typ" {
            "source"
        } else {
            "certificate"
        };
        let run = sandbox.subcert(&format!("show a.subcert -o {output}"));
        run.exits(2).says(&format!("{output} is a {kind}"));
        assert_eq!(sandbox.read(output), before);
    }
    sandbox.write("other.json", "{}");
    sandbox.subcert("show a.subcert -o other.json").success();
}

#[test]
fn a_dash_is_standard_output() {
    let sandbox = proved();
    assert_eq!(
        sandbox.subcert("show a.subcert -o -"),
        sandbox.subcert("show a.subcert")
    );
    let names = ["-", "/dev/stdout"];
    for name in &names[..if cfg!(unix) { 2 } else { 1 }] {
        let run = sandbox
            .subcert(&format!("prove a.typ --format json -o {name}"))
            .success();
        assert_eq!(run.stdout, sandbox.text("a.subcert.json"));
        assert!(run.stderr.starts_with("proved a.typ"));
        let mut command = sandbox.command(binary("subcert"));
        command.stdout(File::create(sandbox.path("out")).unwrap());
        Run::of(command.args(["prove", "a.typ", "-o", name])).success();
        assert_eq!(sandbox.read("out"), sandbox.read("a.subcert"));
    }
    sandbox.subcert("prove a.typ -o - --json").exits(2);
    sandbox.write("a.typ", "val wrong : [] = {}");
    assert_eq!(sandbox.subcert("prove a.typ -o -").exits(1).stdout, "");
    sandbox.write("b.typ", "set texfile \"b.tex\"\nlatex { text }");
    sandbox.subcert("latex b.typ -o -").success().says("text");
    assert!(!sandbox.exists("-"));
}

#[test]
fn the_other_encoding_is_not_left_stale() {
    let sandbox = proved();
    for (source, flags) in [("val a = {}", ""), ("val b = {}", "--format json")] {
        sandbox.write("a.typ", source);
        sandbox.subcert(&format!("prove a.typ {flags}")).success();
        sandbox.subcert_verify(".").success().says("2 certificates");
    }
    sandbox.write("a.typ", NAT);
    let run = sandbox.subcert("prove a.typ -o a.subcert").success();
    run.says("warning: a.subcert.json is stale");
}

#[cfg(unix)]
#[test]
fn the_leftovers_of_a_killed_run_are_deleted() {
    let sandbox = proved();
    let (left, kept) = (
        [".subcert-a1B2c3.tmp", ".subcert-abcdef.tmp"],
        [".subcert-2024Q1", ".subcert-notes.tmp"],
    );
    for name in left.iter().chain(&kept) {
        sandbox.write(name, "half");
    }
    sandbox.subcert("prove .").success();
    assert_eq!(left.map(|name| sandbox.exists(name)), [false; 2]);
    assert_eq!(kept.map(|name| sandbox.exists(name)), [true; 2]);
}

#[test]
fn a_file_of_the_wrong_kind_is_called_what_it_is() {
    let sandbox = proved();
    let run = sandbox.subcert_verify("a.typ").exits(1);
    run.says("error: a.typ is a source")
        .says("`subcert verify a.subcert --source a.typ`");
    for command in [
        "run",
        "prove",
        "check",
        "latex",
        "verify a.subcert --source",
    ] {
        for name in ["a.subcert", "a.subcert.json"] {
            let run = sandbox.subcert(&format!("{command} {name}")).exits(2);
            run.says(&format!("{name} is a certificate"))
                .says("`subcert run a.typ`");
        }
    }
    // The name alone decides nothing.
    fs::rename(sandbox.path("a.subcert"), sandbox.path("odd.typ")).unwrap();
    sandbox.subcert_verify("odd.typ").success();
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn a_failed_write_is_reported_and_loses_nothing() {
    const EIO: &str = "5";
    const NO_FSYNC: [&str; 3] = ["22", "38", "95"];

    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    let library = crate::support::repository().join("tests/faults/faulty_disk.rs");
    let mut rustc = sandbox.command("rustc");
    rustc.args(["--edition=2024", "--crate-type=cdylib", "-o", "faulty.so"]);
    Run::of(rustc.arg(library)).success();
    let prove = |call, errno| {
        let mut command = sandbox.command(binary("subcert"));
        command.env("LD_PRELOAD", sandbox.path("faulty.so"));
        command.env("FAULT", call).env("FAULT_ERRNO", errno);
        Run::of(command.args(["prove", "a.typ", "--force"]))
    };
    for call in ["close", "fsync"] {
        let run = prove(call, EIO).exits(2);
        run.says("cannot write a.subcert").never_says("wrote");
        assert!(!sandbox.exists("a.subcert"));
    }
    for errno in NO_FSYNC {
        prove("fsync", errno).success().says("wrote a.subcert");
    }
    let old = sandbox.read("a.subcert");
    sandbox.write("a.typ", "val other = {}");
    prove("close", EIO).exits(2);
    assert_eq!(sandbox.read("a.subcert"), old);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn an_output_is_written_through_a_dangling_link() {
    use std::os::unix::fs::symlink;

    let sandbox = proved();
    sandbox.write("links/keep", "");
    symlink("second", sandbox.path("links/first")).unwrap();
    symlink("../target", sandbox.path("links/second")).unwrap();
    sandbox.subcert("prove a.typ -o links/first").success();
    assert!(sandbox.path("links/first").is_symlink());
    assert_eq!(sandbox.read("target"), sandbox.read("a.subcert"));
    symlink("loop", sandbox.path("loop")).unwrap();
    let run = sandbox.subcert("prove a.typ -o loop").exits(2);
    run.says("too many levels of symbolic links");
}

#[test]
fn two_sources_do_not_share_a_certificate() {
    let sandbox = Sandbox::with(&[("p/y.typ", NAT), ("p/y", "val other = {}")]);
    for paths in ["p/y.typ p/y", "p/y ./p"] {
        let run = sandbox.subcert(&format!("prove {paths}")).exits(2);
        run.says("would both be certified in p/y.subcert");
        assert!(!sandbox.exists("p/y.subcert"));
    }
    sandbox.subcert("check p/y.typ p/y").success();
}

#[test]
fn a_source_cannot_create_a_file_that_subcert_reads() {
    for name in [
        "subcert.toml",
        "deep/SubCert.toml",
        "new.typ",
        "new.subcert",
        "new.subcert.json",
        "new.subcert/inside.tex",
    ] {
        for kind in ["texfile", "gmlfile"] {
            let text = format!("set {kind} \"{name}\"\nval a = {{}}\nlatex {{ text }}\ngraphml a");
            let sandbox = Sandbox::with(&[("a.typ", &text)]);
            let run = sandbox.subcert("latex a.typ").exits(2);
            run.says("it is named as a source, a certificate or the settings");
            assert!(!sandbox.exists(name));
        }
    }
}
