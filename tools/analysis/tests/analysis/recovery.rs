//! One fault is one diagnostic, and hides nothing.

use subcert_analysis::{Analyser, Encoding, File, Input, Position, Severity, Verdict};

use crate::{DIVISION, NAT, among, claims_that_are, titles, with};

#[test]
fn a_broken_definition_keeps_its_signature() {
    for (body, title) in [
        ("fun n → (n", "expected `)`"),
        ("fun n →", "expected a term"),
        ("fun n → n ) n", "expected a command"),
        ("fun n → n $ n", "unexpected character"),
        ("fun n → print(\"a", "this string is never closed"),
        ("fun n → (* n", "this comment is never closed"),
        ("fun n → m", "unknown name `m`"),
        ("fun n → (n : Nut)", "unknown type `Nut`"),
        ("fun n → Tru", "`f` is not well typed"),
    ] {
        let text = format!(
            "{NAT}val f : Nat → Nat = {body}
val user : Nat = f Z
val wrong : Nat = f {{}}
val apart = print(\"b\")
eval user"
        );
        with(&text, |analysis, _| {
            let titles = titles(analysis);
            assert!(titles[0].contains(title), "{body}: {titles:?}");
            assert_eq!(titles[1..], ["4: `wrong` is not well typed"], "{body}");
            assert_eq!(
                claims_that_are(analysis, Verdict::Proved),
                ["apart"],
                "{body}"
            );
            assert_eq!(
                claims_that_are(analysis, Verdict::Waiting),
                ["user", "eval"]
            );
            assert_eq!(analysis.certificate(None), Ok(None));
        });
    }
}

#[test]
fn the_uses_of_a_broken_name_are_not_reported() {
    for broken in [
        "val f x = (x\ntype T = {}",
        "val rec g x = f x\nand f x = (x\ntype T = {}",
        "val f : Nut = {}\ntype T = {}",
        "type T = [A |\nval f : T → T = fun x → x",
        "type rec U = [A of T] and T = (\nval f : U → U = fun x → x",
        "import \"missing.typ\"",
        "import missing",
        "include \"missing.typ\"",
    ] {
        with(
            &format!("{broken}\nval user : T → T = fun x → f x\nval apart = {{}}"),
            |analysis, _| {
                assert_eq!(
                    titles(analysis).len(),
                    1,
                    "{broken}: {:?}",
                    titles(analysis)
                );
                assert_eq!(
                    claims_that_are(analysis, Verdict::Proved),
                    ["apart"],
                    "{broken}"
                );
            },
        );
    }
    with("import \"missing.typ\" as M\neval M.f {}", |analysis, _| {
        assert_eq!(
            titles(analysis),
            ["1: cannot find the file \"missing.typ\""]
        );
    });
}

#[test]
fn a_missing_lemma_is_no_second_fault() {
    for body in ["S p → Tru", "S p → q"] {
        let text = DIVISION.replacen("S p → p", body, 1)
            + "val rec spin : Nat → Nat = fun n → pred (spin n)";
        with(&text, |analysis, _| {
            assert_eq!(
                titles(analysis)[1..],
                ["7: `spin` is not proved to terminate"]
            );
            assert_eq!(
                claims_that_are(analysis, Verdict::Waiting),
                ["minus", "quotient"]
            );
        });
    }
}

#[test]
fn a_stand_in_is_not_the_abort_that_it_looks_like() {
    with(
        "val f : {} = abort\nval f : {} = (\nval user : {} = f",
        |analysis, _| {
            assert_eq!(claims_that_are(analysis, Verdict::Waiting), ["user"]);
        },
    );
}

#[test]
fn a_claim_says_whether_it_assumes_abort() {
    let text = "val a : {} = abort\nval b = a\nval c = {}\nval d = missing\neval missing";
    let claims = with(text, |analysis, _| analysis.claims());
    let assuming: Vec<bool> = claims.iter().map(|claim| claim.assumes_abort).collect();
    assert_eq!(assuming, [true, true, false, false]);
}

#[test]
fn a_type_about_an_unproved_value_spoils_no_other_proof() {
    with(
        "val m : ∃X.X → X = {}\ntype T = m.X\nval apart = {}",
        |analysis, _| {
            assert_eq!(titles(analysis), ["1: `m` is not well typed"]);
            assert_eq!(claims_that_are(analysis, Verdict::Proved), ["apart"]);
        },
    );
}

#[test]
fn flags_and_groups_have_their_verdicts() {
    let text = "!val a : [] = {}\n?val b : [] = {}\n!val c = {}\nval rec f x = g x and g x = f x";
    with(text, |analysis, _| {
        assert_eq!(claims_that_are(analysis, Verdict::Refused), ["a"]);
        assert_eq!(claims_that_are(analysis, Verdict::Open), ["b"]);
        assert_eq!(claims_that_are(analysis, Verdict::Failed), ["c", "f", "g"]);
    });
}

#[test]
fn a_fault_in_another_file_is_shown_at_its_import() {
    let files = [
        ("a.typ", "import \"b.typ\"\nval fine = {}"),
        ("b.typ", "\nval x = y"),
    ];
    among(&files, "\n\nimport \"a.typ\"\neval fine", |analysis, _| {
        assert_eq!(titles(analysis), ["3: b.typ:2:9: unknown name `y`"]);
        let place = &analysis.diagnostics()[0].labels[0].location;
        assert_eq!(
            (&place.file, place.range.start),
            (&File::Path("b.typ".into()), Position::new(1, 8))
        );
        assert_eq!(claims_that_are(analysis, Verdict::Proved), ["eval"]);
    });
    let cycle = [("a.typ", "import \"main.typ\""), ("main.typ", "")];
    among(&cycle, "import \"a.typ\"\nval apart = {}", |analysis, _| {
        assert_eq!(titles(analysis), ["1: a.typ:1:8: main.typ imports itself"]);
        assert_eq!(claims_that_are(analysis, Verdict::Proved), ["apart"]);
    });
}

#[test]
fn a_warning_is_no_error() {
    among(
        &[("std/nat.typ", "val x = {}")],
        "import \"std/nat.typ\"",
        |analysis, _| {
            assert_eq!(analysis.diagnostics()[0].severity, Severity::Warning);
            assert!(analysis.certificate(None).unwrap().is_some());
        },
    );
}

#[test]
fn columns_follow_the_encoding() {
    for (encoding, mark, column) in [
        (Encoding::Utf8, 3, 18),
        (Encoding::Utf16, 1, 15),
        (Encoding::Utf32, 1, 14),
    ] {
        let text = "\u{FEFF}(* 😀é *) eval x\r\n(* 😀é *) eval y\r(* 😀é *) eval z";
        let (mut analyser, mut input) = (Analyser::new(), Input::new(text));
        input.encoding = encoding;
        let diagnostics = analyser.analyse(&input).unwrap().diagnostics();
        let starts: Vec<Position> = diagnostics.iter().map(|it| it.range.start).collect();
        assert_eq!(
            starts,
            [(0, mark + column), (1, column), (2, column)]
                .map(|(line, column)| Position::new(line, column))
        );
        let found = starts
            .iter()
            .map(|&start| &text[encoding.offset(text, start)..][..1]);
        assert_eq!(found.collect::<String>(), "xyz");
    }
}

#[test]
fn a_command_is_understood_at_each_keystroke() {
    let start = "type P = {x : {}; y : [A of {} | B]}\nval f : P → {} = fun ‸p →";
    let body = " let rec g (q : P) = {a = [q.x]} and h r = r in case (p.y, 0) of (A u, _) → u | _ → if Tru then p.x else {}";
    for (typed, _) in body.match_indices([' ', '.', ')', '}']) {
        let text = format!("{start}{}\nval apart = {{}}", &body[..=typed]);
        with(&text, |analysis, cursor| {
            assert!(titles(analysis).len() <= 1, "{text}");
            assert!(claims_that_are(analysis, Verdict::Proved).contains(&"apart".into()));
            let hover = analysis.hover(cursor, None).unwrap();
            assert_eq!(hover.map(|it| it.code).as_deref(), Some("p : P"), "{text}");
        });
    }
}
