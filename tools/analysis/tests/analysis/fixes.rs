//! Each quick fix mends its text.

use subcert_analysis::Input;

use crate::{NAT, among, bytes, titles};

#[test]
fn the_first_fix_mends_the_text() {
    let files = [
        ("outer.typ", "import \"inner.typ\""),
        ("inner.typ", "val deep = {}"),
        ("e\u{301}`s.typ", ""),
    ];
    for (text, mended) in [
        (
            "val f : [A | B] → {} = fun x → case x of\r\n| A → case x of A → {}\r\n  | B → {}\r\n| _ → {}",
            "val f : [A | B] → {} = fun x → case x of\r\n| A → (case x of A → {}\r\n  | B → {})\r\n| _ → {}",
        ),
        (
            "eval if Tru then {} else ({}); {}",
            "eval (if Tru then {} else ({})); {}",
        ),
        (
            "val length = {}\neval lenght",
            "val length = {}\neval length",
        ),
        (
            "type Colour = {}\nval c : Color = {}",
            "type Colour = {}\nval c : Colour = {}",
        ),
        (
            "import \"std/nat.typ\" as N\neval N.doubel 1",
            "import \"std/nat.typ\" as N\neval N.double 1",
        ),
        (
            "import \"std/nat.typ\" as N\neval gcd",
            "import \"std/nat.typ\" as N\neval N.gcd",
        ),
        (
            "import \"std/list.typ\" as List\neval Lsit.map",
            "import \"std/list.typ\" as List\neval List.map",
        ),
        (
            "import \"std/nat.typ\" as Num\nval n : Nun.Nat = 1",
            "import \"std/nat.typ\" as Num\nval n : Num.Nat = 1",
        ),
        (
            "import \"std/list.typ\" as L\neval List.map",
            "import \"std/list.typ\" as L\neval L.map",
        ),
        (
            "import \"inner.typ\"\neval Inner.deep",
            "import \"inner.typ\"\neval deep",
        ),
        (
            "import \"std/list.typ\" as L\neval Option.map",
            "import \"std/option.typ\" as Option\nimport \"std/list.typ\" as L\neval Option.map",
        ),
        ("import \"e\u{301}`s\"", "import \"e\u{301}`s.typ\""),
        ("eval true", "eval Tru"),
        ("import \"std/nat\"", "import \"std/nat.typ\""),
        (
            "type T = [Yellow]\nval t : T = Yelow",
            "type T = [Yellow]\nval t : T = Yellow",
        ),
        (
            "type R = {width : {}}\nval f : R → {} = fun r → r.widht",
            "type R = {width : {}}\nval f : R → {} = fun r → r.width",
        ),
        (
            "\r\neval mul 2 3",
            "import \"std/nat.typ\"\r\n\r\neval mul 2 3",
        ),
        (
            "eval Nat.mul 2 3",
            "import \"std/nat.typ\" as Nat\neval Nat.mul 2 3",
        ),
        (
            "(* a *)\nimport \"outer.typ\"\neval deep",
            "(* a *)\nimport \"inner.typ\"\nimport \"outer.typ\"\neval deep",
        ),
    ] {
        let fix = among(&files, text, |analysis, _| {
            analysis.diagnostics()[0].fixes.first().cloned()
        });
        let fix = fix.unwrap_or_else(|| panic!("no fix for {text}"));
        let mut edited = text.to_owned();
        edited.replace_range(bytes(text, fix.range), &fix.text);
        assert_eq!(edited, mended);
        assert_eq!(
            among(&files, mended, |analysis, _| titles(analysis)),
            [""; 0],
            "{mended}"
        );
    }
}

#[test]
fn no_fix_is_offered_against_the_help() {
    for text in [
        "val lengths = {}\nval length = fun l → length l",
        "type Tree = {}\ntype Trees = [A of Trees]",
        "eval Nowhere.nothing",
    ] {
        let fixes = among(&[], text, |analysis, _| {
            analysis.diagnostics()[0].fixes.clone()
        });
        assert_eq!(fixes, [], "{text}");
    }
}

fn with_rows(text: &str) -> String {
    let fix = among(&[], text, |analysis, _| {
        let fix = &analysis.diagnostics()[0].fixes[0];
        analysis.completed(fix, &Input::new(text)).unwrap()
    });
    let mut text = text.to_owned();
    text.replace_range(bytes(&text, fix.range), &fix.text);
    text
}

#[test]
fn one_fix_adds_every_missing_row() {
    for (case, mended) in [
        (
            "case m of\r\n  | Z → n (* none *)\r\n",
            "case m of\r\n  | Z → n (* none *)\r\n  | S _ → abort\r\n",
        ),
        (
            "case m of\n| Z → case n of\n  | Z → m\n  | S p → p",
            "case m of\n| S _ → abort\n| Z → case n of\n  | Z → m\n  | S p → p",
        ),
        (
            "S (case (m, n) of (Z, Z) → m)\neval f",
            "S (case (m, n) of (Z, Z) → m | (S _, _) → abort | (Z, S _) → abort)\neval f",
        ),
        (
            "case m of 0 → n | 2 → m",
            "case m of 0 → n | 2 → m | S Z → abort | S (S (S _)) → abort",
        ),
    ] {
        let start = format!("{NAT}val f : Nat → Nat → Nat = fun m n → ");
        let text = with_rows(&format!("{start}{case}"));
        assert_eq!(&text[start.len()..], mended);
        assert_eq!(among(&[], &text, |it, _| titles(it)), [""; 0]);
    }
}

#[test]
fn an_ill_typed_row_hides_none_that_is_missing() {
    let text =
        "val f : [A | B] × [A | B | C] → {} = fun p → case p of (A, A) → Wrong | (B, A) → {}";
    let added = " | (A, B) → abort | (A, C) → abort | (B, B) → abort | (B, C) → abort";
    assert_eq!(with_rows(text), format!("{text}{added}"));
}

#[test]
fn a_default_row_stands_for_too_many() {
    let start = format!("import \"std/string.typ\"\n{NAT}val f : ");
    for rest in [
        "String → {} = fun s → case s of \"\" → {} | 'a' :: _ → {}",
        "String → {} = fun s → case s of \"yes\" → {}",
        "Nat → {} = fun n → case n of 70 → {}",
    ] {
        let text = with_rows(&format!("{start}{rest}"));
        assert_eq!(text, format!("{start}{rest} | _ → abort"));
        assert_eq!(among(&[], &text, |it, _| titles(it)), [""; 0]);
    }
}

/// The text once the signature that is offered at the cursor is added. It must still be proved.
fn with_signature(marked: &str) -> Option<String> {
    let offer = |analysis: &subcert_analysis::Analysis, at| {
        let (start, end) = (at, at);
        analysis
            .signatures(subcert_analysis::Range { start, end })
            .pop()
    };
    let (fix, mut text) = (crate::with(marked, offer)?, marked.replace('‸', ""));
    text.replace_range(crate::bytes(&text, fix.range), &fix.text);
    assert!(!crate::with(&text, |it, _| it.has_errors()), "{text}");
    Some(text.lines().last()?.to_owned())
}

#[test]
fn an_inferred_signature_is_written_with_the_names_in_scope() {
    for (marked, expected) in [
        ("val ‸swap (a, b) = (b, a)", " = fun (a, b) → (b, a)"),
        (
            "import \"std/nat.typ\"\nval ‸twice n = add n n",
            "val twice : Nat → Nat = fun n → add n n",
        ),
        (
            "import \"std/nat.typ\" as N\nval ‸plus = N.add",
            "val plus : N.Nat → N.Nat → N.Nat = N.add",
        ),
        ("import \"std/list.typ\"\nval ‸size = length", " = length"),
    ] {
        let line = with_signature(marked).unwrap();
        assert!(line.contains(" : ") && line.ends_with(expected), "{line}");
    }
    assert_eq!(with_signature("val ‸unit : {} = {}"), None);
    assert_eq!(with_signature("val ‸broken = missing"), None);
}
