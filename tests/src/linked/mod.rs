//! Archives whose certificates cite one another.

mod faults;

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;
use subcert_certificate::current::Rule;
use subcert_linker::Part;

use crate::support::{Sandbox, repository, sources_below};

const GOLDEN: &str = "tools/linker/tests/golden";
const MODULES: [&str; 4] = ["apart", "base", "deep/middle", "top"];

/// `top` imports `deep/middle`, which imports `base`. Nothing imports `apart`.
fn sources() -> Sandbox {
    let (sandbox, golden) = (Sandbox::with(&[]), repository().join(GOLDEN));
    let names = MODULES.map(|module| format!("{module}.typ"));
    for name in names.iter().map(String::as_str).chain(["subcert.toml"]) {
        sandbox.write(&format!("p/{name}"), fs::read(golden.join(name)).unwrap());
    }
    sandbox
}

fn proved() -> Sandbox {
    let sandbox = sources();
    sandbox.subcert("prove p").success();
    sandbox
}

fn archive(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(files);
    sandbox.write("subcert.toml", "linked = true");
    sandbox
}

fn edit(sandbox: &Sandbox, name: &str, old: &str, new: &str) {
    let text = sandbox.text(name);
    assert!(text.contains(old));
    sandbox.write(name, text.replace(old, new));
}

fn part(sandbox: &Sandbox, name: &str) -> Part {
    Part::decode(&sandbox.read(name)).unwrap()
}

fn forge(sandbox: &Sandbox, name: &str, change: impl FnOnce(&mut Part)) {
    let mut part = part(sandbox, name);
    change(&mut part);
    sandbox.write(name, part.to_binary());
}

/// The outcome of each file, in the order of their paths.
fn outcomes(sandbox: &Sandbox, command: &str) -> Vec<String> {
    let report = sandbox.subcert(&format!("{command} --json")).json();
    let entry = |file: &Value| {
        (
            file["source"].to_string(),
            file["outcome"].as_str().unwrap().into(),
        )
    };
    let files = report["files"].as_array().unwrap().iter();
    BTreeMap::from_iter(files.map(entry))
        .into_values()
        .collect()
}

/// Each module verifies alone, and links into a certificate with the claims of a direct proof.
#[track_caller]
fn each_stands_alone(sandbox: &Sandbox, folder: &str) {
    sandbox.subcert_verify(folder).success();
    for source in sources_below(&sandbox.path(folder)) {
        let certificate = source.with_extension("subcert");
        let (source, certificate) = (source.display(), certificate.display());
        sandbox.subcert_verify(&format!("{certificate}")).success();
        sandbox
            .subcert(&format!("link {certificate} -o linked"))
            .success();
        sandbox
            .subcert(&format!("prove {source} -o direct"))
            .success();
        let [linked, direct] = ["linked", "direct"].map(|name| {
            let run = sandbox.subcert_verify(&format!("{name} --source {source} --json"));
            run.success().json()["files"][0]["claims"].take()
        });
        assert_eq!(linked, direct, "{source}");
    }
}

#[test]
fn a_part_holds_its_own_theorems_and_cites_the_others() {
    let sandbox = proved();
    let top = part(&sandbox, "p/top.subcert");
    let cited = Vec::from_iter(
        top.citations
            .iter()
            .map(|it| format!("{} {}", it.module, it.name)),
    );
    assert_eq!(
        cited,
        ["base less", "deep/middle smaller", "deep/middle count"]
    );
    let run = sandbox.subcert_verify("--quiet p").success();
    run.says("verified 4 certificates, 10 claims");
    each_stands_alone(&sandbox, "p");
    let run = sandbox.subcert_verify("p/top.subcert --source p/top.typ");
    run.success()
        .says("val down : Nat → Nat")
        .never_says("val less");
    sandbox.subcert("show p/top.subcert down").success();
}

#[test]
fn a_type_keeps_the_name_that_a_cited_module_gives_it() {
    let sandbox = archive(&[
        (
            "a.typ",
            "type rec Path = [End | Step of Path] val one : Path = Step End",
        ),
        ("b.typ", r#"import "a.typ" val same = one"#),
    ]);
    sandbox.subcert("prove .").success();
    sandbox
        .subcert("show b.subcert")
        .success()
        .says("val same : Path");
    each_stands_alone(&sandbox, ".");
}

#[test]
fn the_golden_files_verify_in_both_encodings() {
    let sandbox = Sandbox::with(&[]);
    let golden = repository().join(GOLDEN);
    let run = sandbox.subcert_with(["verify".as_ref(), golden.as_os_str()]);
    run.success().says("verified 8 certificates");
    for module in MODULES {
        let [binary, json] = ["subcert", "subcert.json"]
            .map(|end| fs::read(golden.join(format!("{module}.{end}"))).unwrap());
        let part = Part::decode(&binary).unwrap();
        assert!(part.to_binary() == binary && part.to_json().as_bytes() == json);
        for bytes in [binary, json] {
            let refusal = subcert_certificate::decode(&bytes).unwrap_err().to_string();
            assert!(refusal.contains("format version 1001"), "{refusal}");
        }
    }
}

#[test]
fn a_whole_archive_links_into_one_certificate() {
    let sandbox = proved();
    sandbox.subcert("link p -o all.subcert").success();
    sandbox.subcert("link p -o p/base.subcert").exits(2);
    edit(&sandbox, "p/apart.typ", "val", "val extra = {} val");
    sandbox.subcert("link p -o other").exits(1).says("stale");
    sandbox
        .subcert("link p/apart.typ -o other")
        .exits(1)
        .says("stale");
    fs::remove_dir_all(sandbox.path("p")).unwrap();
    let run = sandbox.subcert_verify("all.subcert").success();
    run.says("val less :").says("val down :").says("10 claims");
}

#[test]
fn an_edit_rewrites_only_what_it_changes() {
    let sandbox = proved();
    let (same, written) = ("unchanged", "written");
    edit(
        &sandbox,
        "p/base.typ",
        "S p → p",
        "S predecessor → predecessor",
    );
    assert_eq!(outcomes(&sandbox, "prove p"), [same; 4]);
    edit(
        &sandbox,
        "p/base.typ",
        "val less",
        "val new : Nat = Z val less",
    );
    assert_eq!(outcomes(&sandbox, "prove p"), [same, written, same, same]);
    edit(
        &sandbox,
        "p/deep/middle.typ",
        "S (count t)",
        "S (S (count t))",
    );
    assert_eq!(
        outcomes(&sandbox, "prove p"),
        [same, same, written, written]
    );
    forge(&sandbox, "p/base.subcert", |it| {
        it.body.theorems[0].blocks[0].steps[0].rule = Rule::Print
    });
    assert_eq!(outcomes(&sandbox, "prove p"), [same, written, same, same]);
    sandbox.subcert_verify("p").success();

    sandbox.write("p/subcert.toml", "");
    assert_eq!(outcomes(&sandbox, "prove p"), [written; 4]);
    sandbox.subcert("prove p/top.typ -o direct").success();
    assert_eq!(sandbox.read("p/top.subcert"), sandbox.read("direct"));
}

#[test]
fn one_source_is_proved_with_those_that_it_imports() {
    let sandbox = sources();
    let run = sandbox.subcert("prove p/deep/middle.typ").success();
    run.says("wrote p/base.subcert")
        .says("wrote p/deep/middle.subcert");
    assert!(!sandbox.exists("p/top.subcert"));
    sandbox.subcert_verify("p/deep").success();
    sandbox
        .subcert("prove p")
        .success()
        .says("2 certificates written, 2 up to date");
}

#[test]
fn a_module_means_the_same_as_on_its_own() {
    let sandbox = archive(&[
        (
            "a/util.typ",
            "type T = [A | B | C] val x : T = A val x : T = case x of A → B | _ → C",
        ),
        (
            "b/util.typ",
            "type T = [A | D] val x : T = A val rec f : T → T = fun y → y and g : T → T = fun y → f y",
        ),
        (
            "c.typ",
            "import \"a/util.typ\" val pick = fun y → case y of A → x | _ → y val z : T = pick C",
        ),
        (
            "d.typ",
            "import \"a/util.typ\" as A import \"b/util.typ\" as B eval (A.x, B.g B.x)",
        ),
        (
            "e.typ",
            "include \"nat.typ\" val box : ∃X.X × (X → Nat) = (Z, fun n → n) val late = 1",
        ),
        (
            "f.typ",
            "import \"e.typ\" import \"nat.typ\" val two : Nat = add 1 1 val held : box.X = box.1",
        ),
        (
            "g.typ",
            "import \"e.typ\" val id : {} = let f (y : box.X) = y in {} ?check {} ⊆ [] !val no : [] = late",
        ),
        (
            "h.typ",
            "import \"std/list.typ\" ?check [A] ⊆ [] val l = length [] ?check [] ⊆ [A] val m = map (fun y → y) []",
        ),
        (
            "i.typ",
            "import \"std/list.typ\" !val no : [] = append val l = fun y → append y y check [] ⊆ [A]",
        ),
        ("j.typ", "import \"k.typ\" val same : U = ({} : {})"),
        (
            "k.typ",
            "type U = {} val same : U = {} val quiet : ∃X.X = {}",
        ),
        (
            "l.typ",
            "import \"k.typ\" type Hidden = quiet.X val n : {} = {}",
        ),
    ]);
    sandbox.subcert("prove .").success();
    each_stands_alone(&sandbox, ".");
}

#[test]
fn a_part_is_listed_without_those_that_it_cites() {
    let sandbox = proved();
    sandbox.write("moved.subcert", sandbox.read("p/top.subcert"));
    for command in ["verify", "show"] {
        let run = sandbox
            .subcert(&format!("{command} moved.subcert"))
            .exits(1);
        run.says("it cites `less` of base.subcert, which is missing");
    }
    let run = sandbox.subcert("show --unlinked moved.subcert").success();
    run.says("Not checked")
        .says("cites less of base")
        .says("val down : Nat → Nat");
}

#[test]
fn a_part_does_not_depend_on_an_equal_definition_that_it_does_not_name() {
    let sandbox = archive(&[
        ("a.typ", "val twin : [A | B] = A val unit : {} = {}"),
        ("b.typ", "val named : [A | B] = A"),
        (
            "c.typ",
            "import \"a.typ\" import \"b.typ\" val pair : {} × [A | B] = (unit, named)",
        ),
    ]);
    sandbox.subcert("prove .").success();
    edit(&sandbox, "a.typ", "= A", "= B");
    let outcomes = outcomes(&sandbox, "prove .");
    assert_eq!(outcomes, ["written", "unchanged", "unchanged"]);
}

#[test]
fn a_part_does_not_depend_on_what_the_annotations_of_an_equal_definition_name() {
    let module = |value: &str| {
        format!(
            "val pack : ∃X.X × (X → {{}}) = ({value}, fun _ → {{}})
             val same : {{}} → {{}} = fun x → let f : pack.X → {{}} = fun _ → x in x"
        )
    };
    let user = "import \"a.typ\" as A import \"b.typ\" as B val unit : {} = B.same {}";
    let (a, b) = (module("A"), module("B"));
    let sandbox = archive(&[("p/a.typ", &a), ("p/b.typ", &b), ("p/c.typ", user)]);
    sandbox.subcert("prove p").success();
    each_stands_alone(&sandbox, "p");
    edit(&sandbox, "p/a.typ", "(A,", "(C,");
    assert_eq!(outcomes(&sandbox, "verify p")[..2], ["stale", "verified"]);
}

#[test]
fn a_measure_and_a_large_numeral_reach_across_modules() {
    let sandbox = archive(&[
        (
            "a.typ",
            "import \"std/nat.typ\" val rest : Nat → Nat → Nat = fun a b → mod a b
             val large : Nat = 123456789012345678901234567890",
        ),
        (
            "b.typ",
            "import \"std/nat.typ\" import \"a.typ\"
             val rec euclid : Nat → Nat → Nat = fun a b → if is_zero b then a else euclid b (rest a b)",
        ),
        (
            "c.typ",
            "import \"std/nat.typ\" import \"a.typ\" import \"b.typ\" val common : Nat = euclid large 6",
        ),
    ]);
    sandbox.subcert("prove .").success();
    each_stands_alone(&sandbox, ".");
    let report = sandbox.subcert_verify(". --json").json();
    assert_eq!(report["files"][2]["claims"][0]["call_by_value_only"], true);
}

#[test]
fn prove_gives_the_lints_of_a_module() {
    let sandbox = archive(&[(
        "a.typ",
        "val f : [A] → {} = fun a → case a of A → {} | B → {}",
    )]);
    sandbox
        .subcert("prove .")
        .success()
        .says("this row never matches");
}
