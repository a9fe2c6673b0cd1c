//! `import`.

use std::fs;

use subcert_syntax::{ClaimKind, Loader, Program, Term, library};
use tempfile::TempDir;

use crate::files::load_files;
use crate::{load, refuse};

const NAT: (&str, &str) = (
    "lib/nat.typ",
    "type rec Nat = [Z | S of Nat]
     type Unused = [Spare]
     val zero : Nat = Z
     val spare = Spare
     val next : Nat → Nat = fun n → S n
     val one : Nat = next zero
     !val wrong : Nat = {}  ?val maybe = Z  check Nat ⊆ Nat  eval print(\"no\")
     latex { #Nat# }",
);

/// Loads `main` beside [`NAT`] and some other files.
fn beside(main: &str, others: &[(&str, &str)]) -> Result<Program, String> {
    let files = [&[("main.typ", main), NAT], others].concat();
    load_files(&files).map_err(|error| format!("{error}\n{:?}", error.diagnostics))
}

fn names(program: &Program) -> String {
    let names = program.claims().iter().map(|claim| match claim.kind {
        ClaimKind::Val { name, .. } => program.text(name),
        ClaimKind::Check { .. } => "check",
        ClaimKind::Eval { .. } => "eval",
    });
    names.collect::<Vec<_>>().join(", ")
}

fn types(program: &Program) -> Vec<&str> {
    let abbreviations = program.abbreviations().iter();
    abbreviations.map(|it| program.text(it.name)).collect()
}

#[track_caller]
fn claims(main: &str, others: &[(&str, &str)]) -> String {
    names(&beside(main, others).unwrap())
}

#[track_caller]
fn says(main: &str, others: &[(&str, &str)], words: &str) {
    let said = beside(main, others)
        .map(|program| names(&program))
        .unwrap_err();
    assert!(said.contains(words), "expected {words:?} in {said}");
}

#[test]
fn only_what_is_reached_enters_the_program() {
    let idle = beside(r#"import "lib/nat.typ" latex { #:one# #Nat# }"#, &[]).unwrap();
    assert_eq!((&*names(&idle), types(&idle).len()), ("", 0));
    assert_eq!(idle.directives().len(), 1);

    for main in [
        r#"import "lib/nat.typ" val a = A val b : Nat = next one eval zero"#,
        r#"import "lib/nat.typ" as N val a = A val b : N.Nat = N.next N.one eval N.zero"#,
    ] {
        let program = beside(main, &[]).unwrap();
        assert_eq!(names(&program), "a, Nat.next, Nat.zero, Nat.one, b, eval");
        assert_eq!(types(&program), ["Nat"]);
    }
}

#[test]
fn the_order_of_linking_follows_only_what_a_certificate_states() {
    for (term, order) in [
        ("{b = next; a = zero}", "Nat.zero, Nat.next"),
        ("let x = zero in next", "Nat.zero, Nat.next"),
        ("case A of B → zero | A → next", "Nat.next, Nat.zero"),
        ("let X such that zero : X in next", "Nat.next, Nat.zero"),
    ] {
        let main = format!("import \"lib/nat.typ\" eval {term}");
        assert_eq!(claims(&main, &[]), format!("{order}, eval"));
    }
}

#[test]
fn an_import_is_sealed() {
    let needy = ("a.typ", "val a = mine");
    says(
        r#"val mine = A import "a.typ""#,
        &[needy],
        "a.typ:1:9: unknown name `mine`",
    );
    let middle = ("a.typ", r#"import "lib/nat.typ" val two = next one"#);
    says(r#"import "a.typ" eval zero"#, &[middle], "does not pass on");
    says(
        r#"import "a.typ" as A eval A.zero"#,
        &[middle],
        "unknown name `A.zero`",
    );
    says(
        r#"import "lib/nat.typ" eval maybe"#,
        &[],
        "unknown name `maybe`",
    );
    says(
        r#"import "lib/nat.typ" as N eval zero"#,
        &[],
        "write `N.zero`",
    );
    says(
        r#"import "lib/nat.typ" as N eval N.zeor"#,
        &[],
        "did you mean `N.zero`?",
    );
    says("check N.T ⊆ {}", &[], "no file is imported as `N`");
    says(r#"import "lib/nat.typ" as n"#, &[], "capital letter");
}

#[test]
fn own_definitions_win_and_included_ones_are_own() {
    let main = r#"val zero = A type Nat = [A] import "lib/nat.typ" val a : Nat = zero eval one"#;
    let program = beside(main, &[]).unwrap();
    assert_eq!(
        names(&program),
        "zero, a, Nat.next, Nat.zero, Nat.one, eval"
    );
    assert_eq!(types(&program), ["Nat", "Nat_Nat"]);

    let whole = (
        "2 parts.typ",
        r#"include "lib/nat.typ" include "lib/nat.typ""#,
    );
    let main = r#"import "2 parts.typ" eval zero"#;
    assert_eq!(claims(main, &[whole]), "M2_parts.zero, eval");

    // An included file means what its names mean each time.
    let user = ("user.typ", "eval zero");
    let main = r#"import "lib/nat.typ" include "user.typ" val zero = A include "user.typ""#;
    let program = beside(main, &[user]).unwrap();
    assert_ne!(program.claims()[1].original, program.claims()[3].original);
}

#[test]
fn a_name_is_ambiguous_only_where_it_is_used_and_differs() {
    let files = [
        (
            "a.typ",
            "type N = μX.[Z | S of X] type T = [A] val same = A val other = A",
        ),
        (
            "b.typ",
            "type rec N = [Z | S of N] type T = [B] val same = A val other = B",
        ),
    ];
    let both = |rest| format!(r#"import "a.typ" import "b.typ" import "./a.typ" {rest}"#);
    assert_eq!(claims(&both("val x : N = same"), &files), "A.same, x");
    assert_eq!(
        claims(&both("val other = C eval other"), &files),
        "other, eval"
    );
    says(&both("eval other"), &files, "`other` is ambiguous");
    says(&both("check T ⊆ T"), &files, "`T` is ambiguous");
}

#[test]
fn a_dot_keeps_its_meaning_where_no_module_is_meant() {
    let main = r#"val import = A val as = import eval as import "lib/nat.typ" as N
                  eval M.zero eval (N).zero eval λn : N.Nat.N.next n"#;
    assert_eq!(
        claims(main, &[]),
        "import, as, eval, eval, eval, Nat.next, eval"
    );
}

#[test]
fn a_type_links_the_values_that_it_mentions() {
    let counter = ("c.typ", "val c : ∃S.S = A type State = c.S val spare = A");
    for (rest, linked) in [
        ("check C.State ⊆ C.c.S", "C.c, check"),
        ("type Mine = C.State", "C.c"),
    ] {
        assert_eq!(
            claims(&format!("import \"c.typ\" as C {rest}"), &[counter]),
            linked
        );
    }
}

#[test]
fn a_term_with_no_signature_draws_on_the_variants_in_scope() {
    for claim in ["val f = fun n → case n of Z → A", "val n = 2", "eval [S Z]"] {
        let main = format!("import \"lib/nat.typ\" {claim}");
        assert_eq!(types(&beside(&main, &[]).unwrap()), ["Nat"]);
    }
}

#[test]
fn an_abbreviation_brings_no_definition_of_its_own_accord() {
    let file = (
        "e.typ",
        "val m : ∃X.X = {}
         type V = [K of m.X]
         type rec P = [P] and Q = [Q of m.X]
         type Ignore(A) = {}
         type Unit = Ignore(V)",
    );
    for (command, expected, lists_v) in [
        ("val f x = case x of K y → y", "f", false),
        ("val p : P = P", "p", false),
        ("val u : Unit = {}", "u", false),
        ("!val v : V = {}", "E.m, v", false),
        ("val v : V = K m", "E.m, v", true),
        ("!val v : V = {} val w : V = K m", "E.m, v, E.m, w", true),
    ] {
        let program = beside(&format!("import \"e.typ\" {command}"), &[file]).unwrap();
        assert_eq!(names(&program), expected, "{command}");
        assert_eq!(types(&program).contains(&"V"), lists_v, "{command}");
    }
}

#[test]
fn a_cycle_is_an_error() {
    says(r#"import "main.typ""#, &[], "main.typ imports itself");
    let files = [
        ("a.typ", r#"include "b.typ""#),
        ("b.typ", r#"import "a.typ""#),
    ];
    says(r#"import "a.typ""#, &files, "a.typ imports itself");
}

#[test]
fn deep_diamonds_are_linear() {
    const DEPTH: usize = 3000;
    let level = |n: usize| match n {
        DEPTH => "type T = [A] val f : T = A".to_owned(),
        _ => format!(
            "import \"{0}.typ\" as L import \"{0}.typ\" as R type T = L.T val f : R.T = (L.f, R.f).1",
            n + 1
        ),
    };
    let files: Vec<_> = (0..=DEPTH)
        .map(|n| (format!("{n}.typ"), level(n)))
        .collect();
    assert_eq!(load_files(&files).unwrap().claims().len(), DEPTH + 1);
}

#[test]
fn a_session_links_again_after_a_roll_back_and_reads_a_changed_file() {
    let folder = TempDir::new().unwrap();
    let write = |text| fs::write(folder.path().join("a.typ"), text).unwrap();
    let mut session = Loader::new().include_dirs([folder.path()]).session();
    write("val a = A val b = a val gone = A");
    session.add_text("1", r#"import "a.typ""#).unwrap();
    session.add_text("2", "eval b eval nothing").unwrap_err();
    session.add_text("3", "val mine = A eval b").unwrap();
    let program = session.program();
    assert_eq!(names(program), "mine, A.a, A.b, eval");
    let ClaimKind::Val { term, .. } = program.claims()[2].kind else {
        panic!("not a definition");
    };
    assert_eq!(
        *program.term(term),
        Term::Constant(program.claims()[1].original)
    );

    write("val a = B val b = a");
    session
        .add_text("4", r#"import "a.typ" eval gone"#)
        .unwrap_err();
    session.add_text("5", "eval gone").unwrap();
    session.add_text("6", r#"import "a.typ" eval b"#).unwrap();
    assert!(names(session.program()).ends_with("A.gone, eval, A.a, A.b, eval"));
}

#[test]
fn every_name_of_the_library_has_a_hint() {
    for (file, _) in library() {
        let program = load(&format!("include {file:?}"));
        let is_own = |span: subcert_syntax::Span| {
            program.sources().file(span.file).name() == format!("<library>/{file}")
        };
        for claim in program.claims() {
            if let ClaimKind::Val { name, .. } = claim.kind
                && is_own(claim.span)
                && claim.expectation == subcert_syntax::Expectation::Holds
                && program.auxiliary(claim).is_none()
                && !program
                    .text(name)
                    .starts_with(|letter: char| letter.is_ascii_digit())
            {
                let name = program.text(name);
                let help = refuse(&format!("eval {name}")).diagnostics[0].help.concat();
                assert!(help.contains("is in the library"), "{file}, {name}: {help}");
            }
        }
    }
}
