//! Whatever a verdict rests on, or leaves unchecked, is said, and `--strict` refuses it.

use serde_json::{Value, json};

use crate::support::{NAT, Sandbox};

const OK: &str = "val ok : {} = {}\n";
const WRONG: &str = "val wrong : [] = {}\n";

fn proved(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(files);
    sandbox.subcert("prove proofs").success();
    sandbox
}

/// Standard output of a successful `verify`, which is the same from both binaries.
#[track_caller]
fn verified(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.subcert_verify(arguments).success();
    assert_eq!(run, sandbox.subcert(&format!("verify {arguments}")));
    run.stdout
}

fn summary(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox
        .subcert_verify(&format!("{arguments} --json"))
        .json()["summary"]
        .take()
}

#[test]
fn a_clean_archive_is_strictly_verified() {
    let sandbox = proved(&[("proofs/a.typ", &format!("{NAT}eval add Z Z"))]);
    assert_eq!(
        verified(&sandbox, "--quiet --strict proofs"),
        "verified 1 certificate, 2 claims\n"
    );
}

#[test]
fn nested_settings_are_named_with_what_they_allow_and_exclude() {
    let sandbox = proved(&[
        ("proofs/subcert.toml", "allow = []"),
        ("proofs/ok.typ", OK),
        (
            "proofs/deep/subcert.toml",
            "allow = ['abort']\nexclude = ['wrong.typ']",
        ),
        ("proofs/deep/thm.typ", "val absurd : ∀X.X = abort"),
        ("proofs/deep/wrong.typ", WRONG),
    ]);
    assert_eq!(
        verified(&sandbox, "--quiet proofs"),
        "obeyed proofs/deep/subcert.toml\nobeyed proofs/subcert.toml\n\
         verified 2 certificates, 2 claims; 1 claim assumes `abort`; 1 excluded file\n"
    );
    assert!(verified(&sandbox, "proofs").contains("excluded proofs/deep/wrong.typ: `exclude`"));
    assert_eq!(
        summary(&sandbox, "proofs"),
        json!({
            "assuming_abort": 1, "inferred": 0, "open": 0, "untested": 0,
            "without_source": 0, "warnings": 0, "excluded": 1,
            "settings": ["proofs/deep/subcert.toml", "proofs/subcert.toml"],
            "ignored_settings": [],
            "excluded_files": {"proofs/deep/wrong.typ": "exclude"},
        })
    );
    let strict = sandbox.subcert_verify("--quiet --strict --allow abort proofs");
    strict
        .exits(1)
        .says("`absurd`")
        .says("proofs/deep/wrong.typ is not checked");
    sandbox
        .subcert("check proofs")
        .success()
        .says("assumes `abort`; 1 excluded file");
}

#[test]
fn an_inferred_type_is_counted() {
    let sandbox = proved(&[("proofs/a.typ", "val two : ∃X.X = S (S Z)")]);
    for source in ["val two = S (S Z)", "val two : ? = S (S Z)"] {
        sandbox.write("proofs/a.typ", source);
        for arguments in ["proofs", "proofs/a.subcert --source proofs/a.typ"] {
            assert!(
                verified(&sandbox, &format!("-q {arguments}")).ends_with("; 1 inferred type\n")
            );
            assert_eq!(summary(&sandbox, arguments)["inferred"], 1);
            let strict = sandbox.subcert_verify(&format!("--strict {arguments}"));
            strict
                .exits(1)
                .says("1 inferred type")
                .says("proofs/a.typ:1:5");
        }
    }
}

#[test]
fn parameters_and_a_result_state_a_type() {
    let stated = "val twice (n : Nat) : Nat = add n n
        val rec half (n : Nat) : Nat = case n of S (S p) → S (half p) | _ → Z
        val sum ((m, n) : Nat × Nat) (k : Nat) : Nat = add m (add n k)
        val rec even (n : Nat) : [Y | N] = case n of Z → Y | S p → odd p
        and odd (n : Nat) : [Y | N] = case n of Z → N | S p → even p";
    let sandbox = proved(&[("proofs/a.typ", &format!("{NAT}{stated}"))]);
    let listing = verified(&sandbox, "--strict proofs/a.subcert --source proofs/a.typ");
    assert!(listing.contains("val twice : Nat → Nat\n"), "{listing}");

    // Each source has the term of the certificate, but not all of its type.
    for (proved_as, source) in [
        ("val f : Nat → Nat = fun n → n", "val f n : Nat = n"),
        ("val f : Nat → Nat = fun n → n", "val f (n : Nat) = n"),
        ("val f : Nat → Nat = fun n → n", "val f (n : Nat) : ? = n"),
        ("val f : [] → Nat = fun n → n", "val f (n : Nat) : Nat = n"),
        (
            "val f : Nat → ∃X.X = fun n → n",
            "val f (n : Nat) : Nat = n",
        ),
    ] {
        sandbox.write("proofs/a.typ", format!("{NAT}{proved_as}"));
        sandbox.subcert("prove proofs").success();
        sandbox.write("proofs/a.typ", format!("{NAT}{source}"));
        let strict = sandbox.subcert_verify("--strict proofs");
        strict.exits(1).says("1 inferred type");
    }
}

#[test]
fn open_and_untested_claims_are_counted() {
    let sandbox = proved(&[("proofs/a.typ", OK)]);
    sandbox.write("proofs/a.typ", format!("{OK}!check {{}} ⊆ {{}}"));
    assert!(verified(&sandbox, "-q --strict proofs").ends_with("; 1 untested `!` claim\n"));
    for open in [
        "?val goldbach : [] = {}",
        "?val rec f : {} → [] = fun x → g x and g : {} → [] = fun x → f x",
    ] {
        sandbox.write("proofs/a.typ", format!("{OK}{open}\n!check {{}} ⊆ []"));
        assert_eq!(
            verified(&sandbox, "-q proofs"),
            "verified 1 certificate, 1 claim; 1 open `?` claim; 1 untested `!` claim\n"
        );
        let strict = sandbox.subcert_verify("--strict --json proofs").exits(1);
        assert_eq!(
            strict.says("proofs/a.typ:2:").json()["files"][0]["outcome"],
            "refused"
        );
        sandbox
            .subcert("check proofs/a.typ")
            .success()
            .says("1 `?` left open");
    }
}

#[test]
fn certificates_without_a_source_are_counted() {
    let sandbox = proved(&[("proofs/a.typ", OK), ("proofs/b.typ", NAT)]);
    let output = verified(&sandbox, "-q proofs/a.subcert proofs/b.subcert");
    assert!(output.ends_with("2 claims; 2 not compared with a source\n"));
}

#[cfg(unix)]
#[test]
fn every_way_to_leave_a_source_out_is_counted() {
    let sandbox = proved(&[
        (
            "proofs/subcert.toml",
            "roots = ['ok.typ']\nexclude = ['old']",
        ),
        ("proofs/ok.typ", OK),
        ("proofs/other.typ", WRONG),
        ("proofs/old/er/a.typ", WRONG),
        ("proofs/old/notes.txt", ""),
        ("proofs/.draft/b.typ", WRONG),
        ("proofs/.git/c.typ", WRONG),
        ("elsewhere/d.typ", WRONG),
    ]);
    std::os::unix::fs::symlink("../elsewhere", sandbox.path("proofs/linked")).unwrap();
    assert_eq!(
        summary(&sandbox, "proofs")["excluded_files"],
        json!({
            "proofs/other.typ": "roots", "proofs/old/er/a.typ": "exclude",
            "proofs/.draft/b.typ": "hidden", "proofs/linked": "link",
        })
    );
    let strict = sandbox.subcert_verify("-q --strict proofs").exits(1);
    strict.says("4 excluded files; refused by --strict");
}

fn below_empty_roots() -> Sandbox {
    let sandbox = proved(&[("proofs/ok.typ", OK)]);
    sandbox.write("above/subcert.toml", "roots = []");
    sandbox.write("above/repo/proofs/ok.typ", OK);
    sandbox.write(
        "above/repo/proofs/ok.subcert",
        sandbox.read("proofs/ok.subcert"),
    );
    sandbox.write("above/repo/proofs/wrong.typ", WRONG);
    let obeyed = sandbox.subcert_verify("-q above/repo/proofs").success();
    obeyed
        .says("obeyed above/subcert.toml")
        .says("1 excluded file");
    sandbox
}

#[test]
fn settings_above_a_repository_are_not_read() {
    // In a worktree or a submodule, `.git` is a file.
    for mark in [".git/HEAD", ".git"] {
        let sandbox = below_empty_roots();
        sandbox.write(&format!("above/repo/{mark}"), "");
        let run = sandbox.subcert_verify("above/repo/proofs").exits(1);
        run.says("wrong.subcert is missing")
            .never_says("subcert.toml");
        sandbox.write("above/repo/subcert.toml", "roots = []");
        sandbox
            .subcert_verify("above/repo/proofs")
            .success()
            .says("obeyed above/repo/subcert.toml");
    }
}

#[cfg(unix)]
#[test]
fn settings_that_anyone_could_have_left_are_ignored() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = below_empty_roots();
    let open_to_all = std::fs::Permissions::from_mode(0o1777);
    std::fs::set_permissions(sandbox.path("above"), open_to_all).unwrap();
    let run = sandbox.subcert_verify("above/repo/proofs").exits(1);
    run.says("wrong.subcert is missing")
        .says("above/subcert.toml: anyone can write")
        .never_says("obeyed");
    sandbox
        .subcert_verify("above")
        .success()
        .says("obeyed above/subcert.toml");
}

#[test]
fn statements_are_printed_with_the_names_of_the_source() {
    let text = |least: &str, greatest: &str, variable: &str| {
        format!(
            "type {least} = μ{variable}.[Z | S of {variable}]\n\
             type {greatest} = ν{variable}.[Z | S of {variable}]\n\
             val size : {least} → {greatest} = fun n → n\n\
             val id : ∀{variable}.{variable} → {variable} = fun x → x"
        )
    };
    let sandbox = proved(&[("proofs/a.typ", &text("CoNat", "Nat", "X"))]);
    sandbox.write("proofs/a.typ", text("Nat", "CoNat", "Y"));
    let arguments = "proofs/a.subcert --source proofs/a.typ";
    let run = sandbox.subcert_verify(arguments).success();
    run.says("type Nat = μY.")
        .says("val size : Nat → CoNat\nval id : ∀Y.Y → Y");
    let report = sandbox
        .subcert_verify(&format!("{arguments} --json"))
        .json();
    assert_eq!(
        report["files"][0]["claims"][0]["statement"],
        "val size : Nat → CoNat"
    );

    sandbox.subcert("prove proofs").success().says("wrote");
    sandbox
        .subcert_verify("proofs/a.subcert")
        .says("val size : Nat → CoNat");
    // A name that the source no longer uses misleads no one, and makes no diff.
    sandbox.write("proofs/a.typ", text("Finite", "CoNat", "Y"));
    sandbox
        .subcert("prove proofs")
        .success()
        .says("1 up to date");
    sandbox
        .subcert_verify(arguments)
        .says("val size : Finite → CoNat");
}
