//! `import`, through every command.

use serde_json::{Value, json};

use crate::support::Sandbox;

const NAT: &str = r#"type rec Nat = [Z | S of Nat]
val rec add : Nat → Nat → Nat = fun m n → case m of Z → n | S p → S (add p n)
val double : Nat → Nat = fun n → add n n
val pred : Nat → Nat = fun n → case n of Z → abort | S p → p
val rec spin : Nat → Nat = fun n → spin n
val rec even : Nat → [Yes | No] = fun n → case n of Z → Yes | S p → odd p
and odd : Nat → [Yes | No] = fun n → case n of Z → No | S p → even p
eval print("not run")
"#;

const MAIN: &str = r#"import "nat.typ" as N
val four : N.Nat = N.double (S (S Z))
eval N.even four
"#;

fn with_main(main: &str) -> Sandbox {
    Sandbox::with(&[("nat.typ", NAT), ("main.typ", main)])
}

fn names(report: &Value) -> Vec<&str> {
    let claims = report["files"][0]["claims"].as_array().unwrap().iter();
    claims
        .map(|claim| claim["name"].as_str().unwrap_or(""))
        .collect()
}

#[test]
fn own_claims_are_listed_and_imported_ones_counted() {
    let sandbox = with_main(MAIN);
    let tally = "2 claims and 3 imported definitions";
    sandbox.subcert("prove main.typ").success().says(tally);
    for command in [
        "verify main.subcert",
        "verify main.subcert --source main.typ",
    ] {
        let run = sandbox.subcert(command).success().says(tally);
        run.says("val four : Nat").never_says("val Nat.add");
        let report = sandbox.subcert(&format!("{command} --json")).json();
        assert_eq!(names(&report), ["four", ""]);
        assert_eq!(report["files"][0]["imported"], json!(3));
    }
    sandbox
        .subcert("show main.subcert")
        .says("(* and 3 imported definitions *)");
    sandbox
        .subcert("show main.subcert Nat.double")
        .says("= fun n → Nat.add n n");
    assert_eq!(sandbox.subcert("run main.typ").stdout, "Yes : [No | Yes]\n");
}

#[test]
fn only_what_is_reached_matters_to_a_certificate() {
    let sandbox = with_main(MAIN);
    sandbox.subcert("prove main.typ").success();
    let bytes = sandbox.read("main.subcert");

    let rest = "type Extra = [A | Z]\nval extra : Extra = A\n";
    let changed = NAT
        .replace("spin n", "n")
        .replace("val double", &format!("{rest}val double"));
    sandbox.write("nat.typ", format!("type First = [B]\n{changed}{rest}"));
    sandbox.write("main.typ", MAIN.replace(" as N", "").replace("N.", ""));
    sandbox
        .subcert("verify main.subcert --source main.typ")
        .success();
    sandbox.subcert("prove main.typ --force").success();
    assert_eq!(sandbox.read("main.subcert"), bytes);

    sandbox.write("nat.typ", NAT.replace("add n n", "add n Z"));
    let run = sandbox.subcert("verify main.subcert --source main.typ");
    run.exits(1)
        .says("another term for `Nat.double`")
        .says("nat.typ:3:");
}

#[test]
fn an_imported_definition_is_proved_when_it_is_reached() {
    for flag in ["", "!"] {
        let sandbox = with_main(&format!(
            "import \"nat.typ\" {flag}val x : {{}} = (spin, {{}}).2 Z"
        ));
        sandbox
            .subcert("prove main.typ")
            .exits(1)
            .says("nat.typ:5:");
    }
}

#[test]
fn abort_is_tracked_through_imports() {
    let sandbox = with_main(r#"import "nat.typ" val zero : Nat = pred (S Z)"#);
    sandbox.subcert("prove main.typ").success();
    let run = sandbox.subcert("verify main.subcert").exits(1);
    run.says("assumed by 1 claim: `zero`").says("`Nat.pred`");
    sandbox
        .subcert("verify main.subcert --allow abort")
        .success()
        .says("1 may abort");
}

#[test]
fn a_claim_that_must_fail_leaves_no_import_behind() {
    let sandbox = with_main(r#"import "nat.typ" val two : Nat = double (S Z)"#);
    sandbox.subcert("prove main.typ").success();
    let bytes = sandbox.read("main.subcert");
    sandbox.write(
        "main.typ",
        r#"import "nat.typ" !val no : {} = even (pred (double Z)) val two : Nat = double (S Z)"#,
    );
    let run = sandbox.subcert("prove main.typ --force").success();
    run.says("1 claim and 2 imported definitions, 1 `!` refused");
    assert_eq!(sandbox.read("main.subcert"), bytes);
    assert_eq!(
        names(&sandbox.subcert("prove main.typ --json").json()),
        ["no", "two"]
    );
    sandbox.write("main.typ", sandbox.text("main.typ") + " eval two");
    sandbox
        .subcert("run main.typ")
        .success()
        .says("S (S Z) : Nat");
}

#[test]
fn a_forged_name_hides_nothing() {
    let sandbox = with_main("val a_a : {} = abort val b_b : {} = {} val c_c = [] val used = c_c");
    sandbox.subcert("prove main.typ --format json").success();
    let json = sandbox.text("main.subcert.json");
    let forged = json
        .replace("\"a_a\"", "\"a.a\"")
        .replace("\"b_b\"", "\"b b\"")
        .replace("\"c_c\"", "\"c.c\"");
    sandbox.write("forged.json", forged);
    sandbox
        .subcert("verify forged.json")
        .exits(1)
        .says("`abort` is assumed by 1 claim");
    let run = sandbox
        .subcert("verify forged.json --allow abort")
        .success();
    run.says("\"a.a\"")
        .says("\"b b\"")
        .says("3 claims and 1 imported definition");
}

#[test]
fn an_archive_proves_a_module_and_its_importer_apart() {
    let sandbox = Sandbox::with(&[
        ("proofs/lib/unit.typ", "val unit = {} val spare = A"),
        ("proofs/main.typ", r#"import "unit.typ" val mine = unit"#),
    ]);
    sandbox
        .subcert("prove proofs")
        .success()
        .says("2 files, 3 claims and 1 imported definition");
    sandbox.write("proofs/lib/unit.typ", "val unit = {} val spare = B");
    let run = sandbox.subcert_verify("proofs").exits(1);
    run.says("unit.subcert is stale")
        .says("verified 1 certificate");
}

#[test]
fn the_top_level_imports() {
    let input = "import \"nat.typ\" as M\n:type M.add\nM.spin\nM.even (M.double Z)\n:load main.typ\nN.odd four\n";
    let run = with_main(MAIN).subcert_reading("repl", input);
    run.says("M.add : Nat → Nat → Nat")
        .says("nat.typ:5:")
        .says("loaded main.typ: 2 claims")
        .says("No : [No | Yes]")
        .never_says("not run");
}

#[test]
fn latex_quotes_imported_definitions() {
    let sandbox = with_main(
        r#"import "nat.typ" as N latex { #:N.add# @N.add@ #∀α.N.Nat[α]# ##N.double# #!N.add# }"#,
    );
    let run = sandbox.subcert("latex main.typ").success();
    run.says(r"\mathrm{Nat}.\mathrm{add}")
        .says(r"\mathrm{Nat}{}^{")
        .says("DisplayProof");
    sandbox
        .subcert("prove main.typ")
        .success()
        .says(": 0 claims;");
}

#[test]
fn a_module_that_is_not_imported_gets_a_hint() {
    let run = with_main("eval List.map").subcert("prove main.typ");
    run.exits(1).says("no file is imported as `List`");
}

#[cfg(unix)]
#[test]
fn a_module_that_reads_differently_through_a_link_is_refused() {
    use std::os::unix::fs::symlink;

    let sandbox = Sandbox::with(&[
        ("one/m.typ", "import \"inner.typ\" val m = inner"),
        ("one/inner.typ", "import \"value.typ\" val inner = value"),
        ("one/value.typ", "val value = One"),
        ("two/value.typ", "val value = Two"),
    ]);
    for name in ["m.typ", "inner.typ"] {
        symlink(
            format!("../one/{name}"),
            sandbox.path(&format!("two/{name}")),
        )
        .unwrap();
    }
    let importing = |first, second| {
        let text = format!("import \"{first}/m.typ\" as A import \"{second}/m.typ\" as B eval A.m");
        sandbox.write("a.typ", text);
    };
    for (first, second) in [("one", "two"), ("two", "one")] {
        importing(first, second);
        sandbox.write("b.typ", sandbox.text("a.typ"));
        sandbox.write("c.typ", sandbox.text("a.typ"));
        let run = sandbox.subcert("run a.typ").exits(2);
        run.says("inner.typ is reached by two paths")
            .says("one/value.typ")
            .says("two/value.typ");
        let run = sandbox.subcert("check a.typ b.typ c.typ").exits(2);
        run.says("checked 0 files");
    }
    std::fs::remove_file(sandbox.path("two/value.typ")).unwrap();
    symlink("../one/value.typ", sandbox.path("two/value.typ")).unwrap();
    sandbox.subcert("run a.typ").success().says("One");
}
