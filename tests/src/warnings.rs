//! Sources that are allowed, but may not mean what they seem to.

use subcert::Loader;

use subcert_syntax::{ClaimId, Queries};

use crate::support::Sandbox;

const OWN_NAT: &str = "type Nat = [Mine]\n";
const OWN_MAX: &str = "include \"nat.typ\"\nval max : Nat → Nat → Nat = fun a b → Z\n";

/// Every command that reads `p/a.typ` gives the warning, and only `--strict` fails for it.
#[track_caller]
fn warns(files: &[(&str, &str)], warning: &str) {
    let sandbox = Sandbox::with(files);
    let warning = format!("warning: {warning}");
    for command in [
        "prove p",
        "prove p/a.typ",
        "check p/a.typ",
        "run p/a.typ",
        "latex p/a.typ",
        "repl p/a.typ",
        "verify -q p",
        "verify p/a.subcert --source p/a.typ",
    ] {
        sandbox.subcert(command).success().says(&warning);
    }
    let report = sandbox.subcert_verify("p --json").success().json();
    assert_eq!(report["summary"]["warnings"], 1);
    sandbox.subcert_verify("p --strict").exits(1).says(&warning);
}

#[track_caller]
fn is_silent(files: &[(&str, &str)]) {
    assert_eq!(Sandbox::with(files).subcert("check p").success().stderr, "");
}

#[test]
fn a_file_found_only_through_the_current_folder() {
    for command in ["include", "import"] {
        let source = format!("{command} \"own.typ\"");
        for place in ["own.typ", "lib/own.typ"] {
            let files = [
                ("p/a.typ", &*source),
                (place, OWN_NAT),
                ("p/subcert.toml", ""),
            ];
            let warning = format!("{place} is found only through the current folder");
            warns(&files, &warning);
            let sandbox = Sandbox::with(&files[..2]);
            sandbox.subcert("check p").success().says(&warning);
            // It is in no archive, or the folder was asked for.
            for arguments in ["check p/a.typ", "check p -I . -I lib"] {
                sandbox.write("lib/other", "");
                sandbox.subcert(arguments).success().never_says("warning");
            }
        }
    }
}

#[test]
fn a_file_that_hides_the_library() {
    for (command, name) in [("include", "nat.typ"), ("import", "std/nat.typ")] {
        let (source, place) = (format!("{command} {name:?}"), format!("p/.x/{name}"));
        warns(
            &[
                ("p/a.typ", &source),
                (&place, OWN_NAT),
                ("p/subcert.toml", "include = ['.x']"),
            ],
            &format!("{place} hides {name} of the embedded library"),
        );
    }
    warns(
        &[
            ("p/a.typ", "import \"nat.typ\"\nimport \"b\""),
            ("p/b", "import \"nat.typ\""),
            ("p/nat.typ", OWN_NAT),
        ],
        "p/nat.typ hides",
    );
    is_silent(&[("p/a.typ", "import \"./nat.typ\""), ("p/nat.typ", OWN_NAT)]);
    let other = subcert_syntax::library().find(|file| file.0 == "prelude.typ");
    warns(
        &[
            ("p/a.typ", "include \"nat.typ\""),
            ("p/nat.typ", other.unwrap().1),
        ],
        "p/nat.typ hides",
    );
    let (_, copy) = subcert_syntax::library()
        .find(|file| file.0 == "nat.typ")
        .unwrap();
    is_silent(&[("p/a.typ", "include \"nat.typ\""), ("p/nat.typ", copy)]);
}

#[test]
fn an_include_folder_that_does_not_exist() {
    let files = [
        ("p/a.typ", "include \"nat.typ\""),
        ("p/subcert.toml", "include = ['vendr']"),
    ];
    warns(&files, "the include folder p/vendr does not exist");
    let sandbox = Sandbox::with(&[("a.typ", "import \"own.typ\""), ("vendor/own.typ", OWN_NAT)]);
    let run = sandbox.subcert("check a.typ -I vendr").exits(2);
    run.says("cannot find")
        .says("the include folder vendr does not exist");
}

#[test]
fn a_repeated_include_that_replaces_a_definition() {
    let warning = "a repeated `include` replaces your definition of";
    let source = format!("{OWN_MAX}include \"list.typ\"\neval max 1 2");
    warns(&[("p/a.typ", &source)], &format!("{warning} `max`"));
    warns(
        &[
            ("p/a.typ", "import \"b.typ\""),
            (
                "p/b.typ",
                "include \"nat.typ\"\ntype Nat = {}\ninclude \"nat.typ\"",
            ),
        ],
        &format!("{warning} `Nat`"),
    );
    is_silent(&[("p/a.typ", "include \"nat.typ\"\ninclude \"list.typ\"")]);
    is_silent(&[("p/a.typ", &format!("{OWN_MAX}import \"list.typ\""))]);
    // The repeat brings the definition back before anything could miss it.
    is_silent(&[
        ("p/a.typ", "include \"b.typ\"\ninclude \"b.typ\""),
        ("p/b.typ", OWN_MAX),
    ]);
}

#[test]
fn a_comment_that_runs_over_a_command() {
    for hidden in [
        "\nval bad : [] = {}\n",
        " !check {} ⊆ {} ",
        "\nand g : [] = {}\n",
        " (* \"so\" *)\n  import \"x\"\n",
    ] {
        let source = format!("val ok : {{}} = {{}}\n(* a 5\" nail *){hidden}(* a 3\" nail *)\n");
        warns(
            &[("p/a.typ", &source)],
            "a quote makes a comment run over a command",
        );
    }
    is_silent(&[(
        "p/a.typ",
        "(* \"*)\" ends one,\nvalid or not *)\n(* \"a\"\nval b = {} *)",
    )]);
}

#[test]
fn bidirectional_controls() {
    for source in ["(* \u{202e} x \u{2066} *)", "eval print(\"\u{202e}\")"] {
        warns(
            &[("p/a.typ", source)],
            "a bidirectional control character (U+202E)",
        );
    }
}

#[test]
fn a_program_holds_its_warnings_until_they_are_rolled_back() {
    let mut session = Loader::new().session();
    let start = session.checkpoint();
    session
        .add_text("a", &format!("{OWN_MAX}include \"list.typ\""))
        .unwrap();
    let program = session.program();
    let [warning] = program.warnings() else {
        panic!("{:?}", program.warnings())
    };
    let places = warning
        .labels
        .iter()
        .map(|label| program.sources().place(label.span));
    assert_eq!(Vec::from_iter(places), ["a:3:9", "a:2:5"]);
    assert!(warning.help[0].contains("`import`"));
    session.roll_back(start);
    assert!(session.program().warnings().is_empty());
}

#[test]
fn a_lint_is_for_the_author_and_fails_no_strict_audit() {
    let source =
        "val f : [Tru | Fls] → {} = fun b → case b of True → {} | _ → if b then {} else {}; {}";
    let sandbox = Sandbox::with(&[("proofs/a.typ", source)]);
    for command in ["check proofs", "prove proofs", "run proofs/a.typ"] {
        let run = sandbox.subcert(command).success();
        run.says("did you mean `Tru`?")
            .says("takes in what follows");
    }
    let audit = sandbox.subcert_verify("--strict proofs").success();
    audit.never_says("warning");
}

#[test]
fn the_library_has_no_lint() {
    // The embedded files are never linted, so copies of them are.
    for (name, text) in subcert_syntax::library().filter(|file| file.0.starts_with("std/")) {
        let own = text.replace("import \"", "import \"std/");
        let program = subcert_syntax::Loader::new().load_text(name, &own).unwrap();
        assert_eq!(program.lints(ClaimId(0)), [], "{name}");
    }
}
