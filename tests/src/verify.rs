//! `verify` on named certificates: damage, `--source` and `abort`.

use serde_json::Value;

use crate::support::{NAT, Run, Sandbox};

const BOOLS: &str = "type Bool = [Yes | No]
val yes : Bool = Yes
val no : Bool = No
val pick : Bool → Bool = fun b → case b of Yes → yes | No → no
check [Yes] ⊂ Bool
";

/// Verifies the certificate of one text against another.
fn against(certified: &str, source: &str) -> Run {
    let sandbox = Sandbox::with(&[("a.typ", certified), ("b.typ", source)]);
    sandbox.subcert("prove a.typ").success();
    sandbox.subcert_verify("a.subcert --source b.typ")
}

fn edited(from: &str, to: &str) -> String {
    assert!(BOOLS.contains(from), "{from}");
    BOOLS.replace(from, to)
}

#[test]
fn accepts_changes_that_keep_the_meaning() {
    for (from, to) in [
        ("val no", "(* a (* nested *) comment *)\n\n  val   no"),
        ("→", "->"),
        ("Bool", "Answer"),
        ("[Yes | No]", "[No | Yes]"),
        ("fun b → case b", "fun other → case other"),
        ("fun b → case b", "fun (b : Bool) → case (b : Bool)"),
        (
            "fun b → case b",
            "fun b → let X such that b : X in case (b : X)",
        ),
        ("Yes → yes | No → no", "No → no | Yes → yes"),
        (
            "check",
            "!val bad : Bool = {}\n?val maybe : Bool = Yes\ncheck",
        ),
    ] {
        against(BOOLS, &edited(from, to)).success();
    }
}

#[test]
fn refuses_a_valid_certificate_of_something_else() {
    for (from, to, culprit) in [
        ("val no : Bool = No", "val no : Bool = Yes", "`no`"),
        ("val yes : Bool", "val yes : [Yes]", "`yes`"),
        ("Bool → Bool", "Bool → ∃X.X", "`pick`"),
        ("Yes → yes | No → no", "Yes → no | No → yes", "`pick`"),
        ("Yes → yes", "Yes → Yes", "`pick`"),
        ("val pick", "val choose", "`choose`"),
        ("val pick", "?val pick", "`pick`"),
        ("check [Yes]", "check [No]", "check"),
        ("check [Yes] ⊂ Bool\n", "", "check"),
        ("val pick", "val extra = {}\nval pick", "`extra`"),
        ("val pick", "val yes : Bool = No\nval pick", "`yes`"),
        (
            "val yes : Bool = Yes\nval no : Bool = No",
            "val no : Bool = No\nval yes : Bool = Yes",
            "order",
        ),
    ] {
        let other = edited(from, to);
        against(BOOLS, &other).exits(1).says("stale").says(culprit);
        against(&other, BOOLS).exits(1).says("stale").says(culprit);
    }
}

#[test]
fn refuses_after_an_included_file_changes() {
    let sandbox = Sandbox::with(&[
        ("a.typ", "include \"part.typ\"\neval pick no"),
        ("part.typ", BOOLS),
    ]);
    sandbox.subcert("prove a.typ").success();
    sandbox.subcert("verify a.subcert --source a.typ").success();
    sandbox.write("part.typ", edited("= No", "= Yes"));
    sandbox
        .subcert("verify a.subcert --source a.typ")
        .exits(1)
        .says("part.typ:3:");
}

#[test]
fn names_the_command_that_mends_a_stale_certificate() {
    let sandbox = Sandbox::with(&[("a.typ", NAT), ("it's.typ", BOOLS)]);
    for (certificate, flags) in [
        ("it's.subcert", " -I x"),
        ("it's.subcert.json", " --format json -I x"),
        ("other", " -o other -I x"),
    ] {
        sandbox
            .subcert(&format!("prove a.typ -o {certificate}"))
            .success();
        let run = sandbox.subcert(&format!("verify {certificate} --source it's.typ -I x"));
        run.exits(1)
            .says(&format!(r"`subcert prove 'it'\''s.typ'{flags}`"));
    }
}

#[test]
fn prints_the_types_that_the_certificate_chose() {
    let weak = "val id : ∃X.X = fun x → x";
    against(weak, "val id = fun x → x")
        .success()
        .says("val id : ∃X.X")
        .says("inferred");
    against(weak, weak).success().never_says("inferred");
    let holes = "type Endo(A) = A → A\nval f : Endo(?) = fun x → A";
    against("val f : [A] → [A] = fun x → A", holes)
        .success()
        .says("inferred");
    against("val f : [B] → [A] = fun x → A", holes).exits(1);
    against(holes, holes).success();
}

#[test]
fn an_inferred_type_does_not_pass_for_one_of_the_source() {
    let forged = "type Safe = [Bad | Good]\nval x : Safe = Good";
    let run = against(forged, "type Safe = [Good]\nval x = Good").success();
    run.says("val x : [Bad | Good]").never_says("Safe");
}

#[test]
fn a_repeat_is_listed_only_if_it_changes_what_a_name_means() {
    let (a, b, check) = ("val x : [A] = A\n", "val x : [B] = B\n", "check {} ⊂ {}\n");
    let source = [a, check, a, check, b, a].concat();
    let listing =
        "val x : [A]\ncheck {} ⊆ {}\nval x : [B]\nval x : [A]\nverified a.subcert: 6 claims";
    assert!(
        against(&source, &source)
            .success()
            .stdout
            .starts_with(listing)
    );
}

#[test]
fn abort_is_tracked_through_definitions() {
    let source = "val stop : ∀X.{} → X = fun x → abort
val clean : {} = {}
val user : {} → [A] = fun x → stop x
val far : {} → [A] = user
";
    let sandbox = Sandbox::with(&[("a.typ", source)]);
    for _ in ["written", "kept"] {
        sandbox
            .subcert("prove a.typ")
            .success()
            .says("warning")
            .says("`far`");
    }
    for arguments in ["a.subcert", "a.subcert --source a.typ", "."] {
        let run = sandbox.subcert_verify(arguments).exits(1);
        run.says("`stop`, `user`, `far`")
            .says("--allow abort")
            .never_says("`clean`");
        sandbox
            .subcert_verify(&format!("{arguments} --allow abort"))
            .success()
            .says("abort");
    }
}

#[test]
fn refuses_damage() {
    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    sandbox.subcert("prove a.typ").success();
    let good = sandbox.read("a.subcert");
    let mut flipped = good.clone();
    flipped[good.len() / 2] ^= 1;
    let longer = [&good[..], b"\0"].concat();
    for bytes in [
        &flipped[..],
        &good[..good.len() / 2],
        &longer,
        b"",
        b"{",
        NAT.as_bytes(),
    ] {
        sandbox.write("bad.subcert", bytes);
        let run = sandbox.subcert_verify("bad.subcert a.subcert").exits(1);
        run.says("bad.subcert").says("verified a.subcert");
    }
}

#[test]
fn an_edited_json_certificate_reaches_the_kernel() {
    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    sandbox.subcert("prove a.typ --format json").success();
    let mut certificate: Value = serde_json::from_slice(&sandbox.read("a.subcert.json")).unwrap();
    let steps = certificate["theorems"][0]["blocks"][0]["steps"]
        .as_array_mut()
        .unwrap();
    steps.last_mut().unwrap()["rule"] = "reflexivity".into();
    sandbox.write("a.subcert.json", certificate.to_string());
    let run = sandbox.subcert_verify("a.subcert.json").exits(1);
    run.says("add").says("block 0").says("step");
}
