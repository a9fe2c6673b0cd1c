//! `prove` on one file: what it writes, what it leaves alone, and how it ends.

use std::fs;

use serde_json::json;

use crate::support::{NAT, Sandbox};

const WRONG: &str = "val wrong : {} = fun x → x\n";

fn proved(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[("a.typ", source)]);
    sandbox.subcert("prove a.typ").success();
    sandbox
}

#[test]
fn writes_either_encoding_and_nothing_else() {
    let sandbox = proved(NAT);
    sandbox.subcert("prove a.typ --format json").success();
    sandbox.subcert("prove a.typ -o named.json").success();
    assert!(sandbox.text("a.subcert.json").starts_with('{'));
    assert_eq!(sandbox.read("a.subcert.json"), sandbox.read("named.json"));
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 4);
    for certificate in ["a.subcert", "a.subcert.json"] {
        let arguments = format!("{certificate} --source a.typ");
        let run = sandbox.subcert_verify(&arguments).success();
        assert_eq!(run, sandbox.subcert(&format!("verify {arguments}")));
        run.says("val add : Nat → Nat → Nat");
    }
}

#[test]
fn a_failure_leaves_the_earlier_certificate() {
    let sandbox = proved(NAT);
    let before = sandbox.read("a.subcert");
    for (source, status) in [
        (WRONG, 1),
        ("val rec spin : {} → {} = fun x → spin x", 1),
        ("!val fine : {} = {}", 1),
        ("!check {} ⊂ {}", 1),
        ("val broken = fun →", 2),
        ("val lost = nowhere", 2),
        ("!val lost = nowhere", 2),
        ("?val maybe = {} val lost = maybe", 2),
        ("include \"absent.typ\"", 2),
    ] {
        sandbox.write("a.typ", source);
        sandbox
            .subcert("prove a.typ")
            .exits(status)
            .says("a.typ:1:");
        sandbox.subcert("prove a.typ --force").exits(status);
        assert_eq!(sandbox.read("a.subcert"), before, "{source}");
    }
}

/// Written in place, an interrupted run would leave half a file.
#[test]
fn a_certificate_is_replaced_whole() {
    let sandbox = proved(NAT);
    let before = sandbox.read("a.subcert");
    fs::hard_link(sandbox.path("a.subcert"), sandbox.path("same_file")).unwrap();
    sandbox.write("a.typ", "val unit = {}");
    sandbox.subcert("prove a.typ").success().says("wrote");
    assert_eq!(sandbox.read("same_file"), before);
}

#[test]
fn a_source_cannot_make_it_write() {
    let sandbox = proved("set texfile \"out.tex\"\nlatex { text }\nval unit = {}");
    sandbox.subcert("verify .").success();
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
fn reports_every_failing_definition() {
    let source = "val first : {} = A\nval fine : {} = first\nval second : [A] = first\n";
    let sandbox = Sandbox::with(&[("a.typ", source)]);
    let run = sandbox.subcert("prove a.typ").exits(1);
    run.says("a.typ:1:").says("a.typ:3:").says("2 of 3 claims");
    assert!(!sandbox.exists("a.subcert"));
}

#[test]
fn bad_usage_is_status_2() {
    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    for arguments in [
        "",
        "prove",
        "verify",
        "prove absent.typ",
        "prove a.typ --format xml",
        "prove a.typ --jobs 0",
        "prove a.typ -o absent/a.subcert",
        "prove a.typ -o .",
        "prove . -o a.subcert",
        "verify absent.subcert",
        "verify . --source a.typ",
        "verify . --allow everything",
    ] {
        assert!(!sandbox.subcert(arguments).exits(2).stderr.is_empty());
    }
}

#[test]
fn never_overwrites_a_source() {
    let sandbox = Sandbox::with(&[
        ("a.typ", "include \"part.txt\""),
        ("part.txt", NAT),
        ("b.typ", NAT),
    ]);
    for output in ["a.typ", "./a.typ", "part.txt", "b.typ"] {
        let before = sandbox.read(output);
        sandbox
            .subcert(&format!("prove a.typ -o {output}"))
            .exits(2)
            .says("source");
        assert_eq!(sandbox.read(output), before);
    }
}

#[cfg(unix)]
#[test]
fn links_and_pipes_as_output() {
    use std::os::unix::fs::{FileTypeExt, symlink};

    let sandbox = Sandbox::with(&[("a.typ", NAT), ("precious", "keep")]);
    symlink("a.typ", sandbox.path("alias")).unwrap();
    sandbox.subcert("prove a.typ -o alias").exits(2);
    assert_eq!(sandbox.text("a.typ"), NAT);

    // A link that came with the folder is replaced, not followed.
    symlink("precious", sandbox.path("a.subcert")).unwrap();
    sandbox.subcert("prove a.typ").success();
    assert_eq!(sandbox.text("precious"), "keep");

    let pipe = sandbox.pipe("pipe");
    let reader = std::thread::spawn(|| fs::read(pipe).unwrap());
    sandbox.subcert("prove a.typ -o pipe").success();
    assert!(
        fs::metadata(sandbox.path("pipe"))
            .unwrap()
            .file_type()
            .is_fifo()
    );
    assert_eq!(reader.join().unwrap(), sandbox.read("a.subcert"));
}

#[cfg(unix)]
#[test]
fn a_certificate_has_the_permissions_of_any_new_file() {
    let sandbox = proved(NAT);
    let permissions = |name| fs::metadata(sandbox.path(name)).unwrap().permissions();
    assert_eq!(permissions("a.subcert"), permissions("a.typ"));
}

#[test]
fn keeps_a_certificate_while_the_meaning_stays() {
    let sandbox = proved(NAT);
    let modified = || {
        fs::metadata(sandbox.path("a.subcert"))
            .unwrap()
            .modified()
            .unwrap()
    };
    let (bytes, time) = (sandbox.read("a.subcert"), modified());
    let reworded = NAT
        .replace("S (add p n)", "(* step *) S (add q n : Nat)")
        .replace("S p", "S q");
    for source in [NAT, &reworded] {
        sandbox.write("a.typ", source);
        sandbox.subcert("prove a.typ").success().says("up to date");
        assert_eq!(
            (sandbox.read("a.subcert"), modified()),
            (bytes.clone(), time)
        );
    }
    sandbox
        .subcert("prove a.typ --force")
        .success()
        .says("wrote");
    assert_ne!(sandbox.read("a.subcert"), bytes);
}

#[test]
fn an_old_certificate_does_not_excuse_the_source() {
    let sandbox = proved(NAT);
    for source in [
        format!("{NAT}!val zero : Nat = Z"),
        NAT.replace("Z → n", "Z → (n : {})"),
    ] {
        sandbox.write("a.typ", source);
        sandbox.subcert("verify a.subcert --source a.typ").success();
        sandbox.subcert("prove a.typ").exits(1);
    }
}

#[test]
fn replaces_a_weaker_or_damaged_certificate() {
    for (old, new) in [
        ("", "?val unit : {} = {}"),
        ("val a = (A : [A | B])", "val a = (A : [A])"),
    ] {
        let sandbox = proved(old);
        sandbox.write("a.typ", new);
        sandbox.subcert("verify a.subcert --source a.typ").success();
        sandbox.subcert("prove a.typ").success().says("wrote");
    }
    let sandbox = proved(NAT);
    let good = sandbox.read("a.subcert");
    sandbox.write("a.subcert", &good[..good.len() - 1]);
    sandbox.subcert("prove a.typ").success();
    assert_eq!(sandbox.read("a.subcert"), good);

    sandbox
        .subcert("prove a.typ --format json -o a.subcert")
        .success();
    assert!(sandbox.text("a.subcert").starts_with('{'));
}

#[test]
fn output_does_not_depend_on_jobs() {
    let copies = (0..40).map(|n| {
        NAT.replace("add", &format!("add{n}"))
            .replace('S', &format!("S{n}"))
    });
    let good: String = copies.collect();
    let sandbox = Sandbox::with(&[
        ("a.typ", &good),
        ("b.typ", &format!("{WRONG}{good}check {{}} ⊂ [A]")),
    ]);
    let with_jobs = |jobs| {
        let proved = sandbox
            .subcert(&format!("prove . --force --json --jobs {jobs}"))
            .exits(1);
        let verified = sandbox.subcert(&format!("verify . --jobs {jobs}")).exits(1);
        (proved, verified, sandbox.read("a.subcert"))
    };
    assert!(with_jobs(1) == with_jobs(5));
}

#[test]
fn json_gives_each_claim() {
    let source = "val unit : {} = {}\n!check [A] ⊂ [B]\n?val no : [A] = B\neval unit\nval stop : [A] = abort\n";
    let sandbox = Sandbox::with(&[("a.typ", source)]);
    let report = sandbox.subcert("prove a.typ --json").success().json();
    assert_eq!(report["files"][0]["outcome"], "written");
    let claims = report["files"][0]["claims"].as_array().unwrap();
    let column = |field| json!(claims.iter().map(|claim| &claim[field]).collect::<Vec<_>>());
    assert_eq!(column("name"), json!(["unit", null, "no", null, "stop"]));
    assert_eq!(
        column("verdict"),
        json!(["proved", "refused", "open", "proved", "proved"])
    );
    assert_eq!(column("assumptions"), json!([[], [], [], [], ["abort"]]));
    assert_eq!(column("line"), json!([1, 2, 3, 4, 5]));
    assert_eq!(claims[0]["statement"], "val unit : {}");
    assert_eq!(claims[0]["identity"].as_str().unwrap().len(), 64);

    let verified = sandbox
        .subcert_verify("a.subcert --source a.typ --json --allow abort")
        .success()
        .json();
    assert_eq!(
        verified["files"][0]["claims"],
        json!([claims[0], claims[2], claims[3], claims[4]])
    );
}

#[test]
fn json_reports_failures_too() {
    let sandbox = Sandbox::with(&[
        ("a.typ", WRONG),
        ("b.typ", "\nval ="),
        ("bad/subcert.toml", "nonsense"),
    ]);
    let report = sandbox.subcert("prove a.typ --json").exits(1).json();
    assert_eq!(report["status"], 1);
    assert_eq!(report["files"][0]["claims"][0]["verdict"], "failed");
    let report = sandbox.subcert("prove b.typ --json").exits(2).json();
    assert_eq!(report["files"][0]["messages"][0]["labels"][0]["line"], 2);
    let report = sandbox.subcert("prove bad --json").exits(2).json();
    assert_eq!(report["messages"][0]["severity"], "error");
}

#[test]
fn includes_are_searched_in_order() {
    let places = ["src/part.typ", "given/part.typ", "part.typ", "lib/part.typ"];
    let sandbox = Sandbox::with(&[("src/a.typ", "include \"part.typ\"")]);
    for (rank, place) in places.iter().enumerate() {
        sandbox.write(place, format!("val rank{rank} = {{}}"));
    }
    for (rank, place) in places.iter().enumerate() {
        sandbox.subcert("prove src/a.typ -I given").success();
        let run = sandbox.subcert("verify src/a.subcert --source src/a.typ -I given");
        run.success().says(&format!("rank{rank}"));
        fs::remove_file(sandbox.path(place)).unwrap();
    }
    sandbox.write("src/a.typ", "include \"nat.typ\"\nval two : Nat = S (S Z)");
    sandbox.subcert("prove src/a.typ").success();
}
