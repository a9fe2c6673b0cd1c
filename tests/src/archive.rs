//! `prove DIR`, `verify DIR` and `subcert.toml`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{NAT, Run, Sandbox, repository};

const USER: &str = "include \"numbers.typ\"\nval two : Nat = add (S Z) (S Z)\n";
const ABORTS: &str = "val stop : {} = abort";

fn archive() -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("p/lib/numbers.typ", NAT),
        ("p/a.typ", USER),
        ("p/deep/er/b.v2.typ", USER),
        ("p/.hidden/c.typ", "nonsense"),
        ("p/notes.json", "{}"),
    ]);
    sandbox.subcert("prove p").success().says("3 files");
    sandbox
}

fn outcomes(run: &Run) -> Value {
    let report = run.json();
    let files = report["files"].as_array().unwrap();
    files.iter().map(|file| file["outcome"].clone()).collect()
}

#[test]
fn the_corpus_is_an_archive() {
    let corpus = repository().join("corpus");
    Sandbox::with(&[])
        .subcert_with(["verify".as_ref(), corpus.as_os_str()])
        .success();
}

#[test]
fn each_certificate_lies_beside_its_source() {
    let sandbox = archive();
    assert!(sandbox.exists("p/deep/er/b.v2.subcert"));
    sandbox
        .subcert_verify("p")
        .success()
        .says("verified 3 certificates");
    let again = sandbox.subcert("prove p --json").success();
    assert_eq!(
        outcomes(&again),
        json!(["unchanged", "unchanged", "unchanged"])
    );
}

#[test]
fn says_what_is_wrong_and_how_to_mend_it() {
    let sandbox = archive();
    sandbox.write("p/a.typ", USER.replace("two", "deux"));
    sandbox.write("p/deep/er/b.v2.subcert", "rubbish");
    sandbox.write("p/new.typ", USER);
    sandbox.write("p/old.subcert", sandbox.read("p/a.subcert"));
    let run = sandbox.subcert_verify("p --json").exits(1);
    assert_eq!(
        outcomes(&run),
        json!(["stale", "damaged", "verified", "missing", "orphaned"])
    );
    run.says("subcert prove p").says("delete");

    sandbox
        .subcert("prove p")
        .success()
        .says("p/old.subcert is orphaned");
    sandbox.subcert_verify("p").exits(1);
    fs::remove_file(sandbox.path("p/old.subcert")).unwrap();
    sandbox.subcert_verify("p").success();
}

#[test]
fn one_failure_does_not_stop_the_others() {
    let sandbox = archive();
    let before = sandbox.read("p/a.subcert");
    sandbox.write("p/a.typ", "val wrong : {} = A");
    sandbox.write("p/new.typ", USER);
    sandbox.subcert("prove p").exits(1).says("p/a.typ:1:");
    assert!(sandbox.exists("p/new.subcert"));
    sandbox.write("p/broken.typ", "val");
    sandbox
        .subcert("prove p")
        .exits(2)
        .says("p/a.typ:1:")
        .says("p/broken.typ:1:");
    assert_eq!(sandbox.read("p/a.subcert"), before);
}

#[test]
fn an_error_in_a_shared_file_is_shown_once() {
    let sandbox = archive();
    sandbox.write("p/lib/numbers.typ", format!("{NAT}val wrong : {{}} = A"));
    let run = sandbox.subcert("prove p").exits(1);
    assert_eq!(
        run.stderr.matches("--> p/lib/numbers.typ:6:").count(),
        1,
        "{}",
        run.stderr
    );
}

#[test]
fn a_source_keeps_the_encodings_that_it_has() {
    let sandbox = Sandbox::with(&[("a.typ", NAT), ("b.typ", NAT)]);
    sandbox.subcert("prove . --format json").success();
    sandbox.subcert("prove b.typ").success();
    sandbox.write("b.typ", "val unit = {}");
    assert_eq!(
        outcomes(&sandbox.subcert_verify(". --json")),
        json!(["verified", "stale", "stale"])
    );
    sandbox.subcert("prove .").success();
    sandbox.subcert_verify(".").success();
    assert!(!sandbox.exists("a.subcert"));
}

#[test]
fn settings_name_roots_includes_and_assumptions() {
    let settings = r#"
        roots = ["main.typ", "more/*.typ"]
        exclude = ["more/wrong.typ"]
        include = ["vendor"]
        allow = ["abort"]
        format = "json"
    "#;
    let sandbox = Sandbox::with(&[
        ("p/subcert.toml", settings),
        ("p/vendor/numbers.typ", NAT),
        ("p/main.typ", USER),
        ("p/fragment.typ", "val three = S two"),
        ("p/more/stop.typ", ABORTS),
        ("p/more/wrong.typ", "val wrong : {} = A"),
    ]);
    sandbox
        .subcert("prove p")
        .success()
        .says("2 files")
        .never_says("warning");
    assert!(sandbox.exists("p/main.subcert.json"));
    sandbox.subcert_verify("p").success().says("abort");
    // They hold for a part of the archive, and from above it.
    sandbox
        .subcert_verify("p/more")
        .success()
        .says("1 certificate");
    sandbox.subcert_verify(".").success().says("2 certificates");
    // A single file takes the include paths, but no assumption goes without a word.
    sandbox
        .subcert_verify("p/main.subcert.json --source p/main.typ")
        .success();
    sandbox
        .subcert_verify("p/more/stop.subcert.json --source p/more/stop.typ")
        .exits(1);
}

#[test]
fn bad_settings_are_named() {
    for (settings, cause) in [
        ("\nrots = []", "subcert.toml:2: unknown field `rots`"),
        ("allow = [\"magic\"]", "magic"),
        ("roots = [\"a.typ\", \"typo.typ\"]", "typo.typ"),
        ("exclude = [\"[\"]", "`[`"),
        ("exclude = [\"*\"]", "no `.typ` file"),
    ] {
        let sandbox = Sandbox::with(&[("subcert.toml", settings), ("a.typ", NAT)]);
        sandbox.subcert("prove .").exits(2).says(cause);
        sandbox.subcert("verify .").exits(2).says(cause);
    }
}

#[cfg(unix)]
#[test]
fn links_in_a_circle_and_pipes_do_not_hang_it() {
    let sandbox = archive();
    std::os::unix::fs::symlink("..", sandbox.path("p/deep/up")).unwrap();
    sandbox.subcert_verify("p").success().says("3 certificates");
    sandbox.pipe("p/a.subcert.json");
    sandbox
        .subcert_verify("p")
        .exits(2)
        .says("not a regular file");
}

#[test]
fn a_certificate_does_not_depend_on_the_rest_of_its_archive() {
    let texts = [
        "include \"nat.typ\"\nval a : Nat = add 1 2",
        "(* b *) include \"nat.typ\"\nval aardvark = fun z → (Aa, mul z z)",
        "include \"nat.typ\"\nval a : Nat = add 1 2\n!val no : Nat = {}",
        "import \"std/list.typ\"\nval f = fun l → length (append l l)",
        "import \"std/list.typ\"\nval g = fun l → append l l\nval h = fun l → length l",
    ];
    let sandbox = Sandbox::with(&[]);
    for (index, text) in texts.iter().enumerate() {
        sandbox.write(&format!("p/{index}.typ"), text);
    }
    sandbox.subcert("prove p --jobs 1").success();
    for index in 0..texts.len() {
        sandbox
            .subcert(&format!("prove p/{index}.typ -o alone.subcert --force"))
            .success();
        assert!(
            sandbox.read("alone.subcert") == sandbox.read(&format!("p/{index}.subcert")),
            "{index}"
        );
    }
}

#[test]
fn hundreds_of_certificates_are_all_written() {
    let sandbox = Sandbox::with(&[("p/base.typ", "val id = fun x → x")]);
    for index in 0..250 {
        let text = format!("include \"base.typ\" val a{index} = id A{index}");
        sandbox.write(&format!("p/{index}.typ"), text);
    }
    let proved = sandbox.subcert("prove p").success();
    proved.says("251 certificates written");
    let verified = sandbox.subcert_verify("p --quiet").success();
    verified.says("verified 251 certificates, 501 claims");
}
