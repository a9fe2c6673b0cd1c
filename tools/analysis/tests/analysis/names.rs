//! Hover, definitions and symbols.

use subcert_analysis::{File, Hover, SymbolKind};

use crate::{DIVISION, NAT, among, bytes, with};

fn hover(marked: &str) -> Option<Hover> {
    with(&format!("{NAT}{marked}"), |analysis, cursor| {
        analysis.hover(cursor, None).unwrap()
    })
}

#[test]
fn hover_gives_types() {
    for (marked, code) in [
        ("val ‸id x = x", "val id : ∀X.X → X"),
        ("val one : Nat = 1\neval S one‸", "val one : Nat"),
        ("val f : Nat → Nat = fun ‸n → n", "n : Nat"),
        ("val f : Nat → Nat = fun n → (‸n)", "n : Nat"),
        (
            "val f : ∀A.A → Nat → A = fun x y → let z = x in ‸z",
            "z : A",
        ),
        ("val f : Nat → {} → {} = fun x x → ‸x", "x : {}"),
        (
            "val rec f : Nat → Nat = fun n → case n of Z → Z | S p → f ‸p",
            "p : Nat",
        ),
        (
            "val rec f : Nat → Nat = fun n → case n of Z → Z | S p → ‸f p",
            "val f : Nat → Nat",
        ),
        ("val f : Nat × {} → {} = fun (S (S a), b) → ‸b", "b : {}"),
        (
            "val f : Nat × {} → Nat = fun p → case p of (S (S ‸a), b) → a | _ → Z",
            "a : Nat",
        ),
        (
            "val f : {a : Nat; b : {}} → Nat = fun {a = x; b = y} → ‸x",
            "x : Nat",
        ),
        (
            "val f : Nat = let rec g : Nat → Nat = fun n → case n of Z → Z | S p → ‸g p in g 2",
            "g : Nat → Nat",
        ),
        (
            "val rec f : Nat → Nat = fun n → case n of Z → Z | S p → ‸g p\nand g : Nat → Nat = fun n → f n",
            "val g : Nat → Nat",
        ),
        (
            "val f : Nat → Nat → Nat = fun a b → case (a, b) of (0, n) | (n, 0) → ‸n | _ → 1",
            "n : Nat",
        ),
        (
            "val f : Nat → Nat → Nat = fun a b → case (a, b) of (0, n) | (‸n, 0) → n | _ → 1",
            "n : Nat",
        ),
        ("val broken : ∀A.‸Nat = (", NAT.trim_end()),
        ("val wrong : Nat → {} = fun n → ‸n", "n : Nat"),
        ("val one : Nat = 1\nval broken = (‸one", "val one : Nat"),
        ("val f : Nat → Nat = fun n → missing ‸n", "n : Nat"),
        (
            "val f : Nat → Nat = fun n → let m = missing in let k = n in ‸k",
            "k : Nat",
        ),
        ("val f : Nat → Nut = fun n → (‸n : Not)", "n : Nat"),
        (
            "val n = {}\nval f : Nat → Nat = fun n → case n of S p → (S ‸n",
            "n : Nat",
        ),
        ("eval (fun (n : Nat) → ‸n) missing", "n : Nat"),
        (
            "val rec f : Nat → Nat = fun n → g n and g : Nat → Nat = fun m → h ‸m",
            "m : Nat",
        ),
        (
            "import \"std/nat.typ\" as N\neval let n = N.add 1 2 in N.missing ‸n",
            "n : Nat",
        ),
        ("val one : N‸at = 1", NAT.trim_end()),
        ("val one = ‸S Z", NAT.trim_end()),
        (
            "import \"std/nat.typ\" as N\neval N.‸add",
            "val Nat.add : Nat → Nat → Nat",
        ),
        (
            "import \"std/nat.typ\"\nval f : Nat → Nat = fun n → n‸*2 + 1",
            "val Nat.mul : Nat → Nat → Nat",
        ),
        (
            "import \"std/int.typ\" as Int\neval Int.(‸-1)",
            "val Int.negate : Int → Int",
        ),
        (
            "val f : ({} → {} → Nat) → Nat = fun append → {} +‸+ {}",
            "append : {} → {} → Nat",
        ),
        (
            "eval ‸(123456789012345678901234567890 : Nat)",
            "eval 123456789012345678901234567890 : Nat",
        ),
        ("che‸ck Nat ⊆ Nat", "check Nat ⊆ Nat"),
    ] {
        assert_eq!(
            hover(marked).map(|hover| hover.code).as_deref(),
            Some(code),
            "{marked}"
        );
    }
    for marked in [
        "(* ‸Nat *)",
        "val f : ∀Nat.‸Nat → Nat = fun x → x",
        "val a = {}\nval r = {a = a}.‸a",
    ] {
        assert_eq!(hover(marked), None, "{marked}");
    }
}

#[test]
fn hover_says_why_and_under_what_assumptions() {
    let remarks = |marked| hover(marked).unwrap().remarks.join("\n");
    let proved = remarks("val rec ‸f : Nat → Nat = fun n → case n of Z → Z | S p → f p");
    assert!(
        proved.starts_with("Proved")
            && proved.contains("recurses on `n`")
            && proved.ends_with("assumes nothing."),
        "{proved}"
    );
    for assuming in [
        "val g : Nat = abort\nval ‸f : Nat = g",
        "val rec ‸f : Nat → Nat = fun n → case n of Z → abort | S p → f p",
    ] {
        assert_eq!(remarks(assuming).matches("assumes `abort`").count(), 1);
    }
    assert!(remarks("val g : Nat = {}\nval ‸f : Nat = g").starts_with("Not proved yet"));
}

#[test]
fn definitions_are_found() {
    // `‹` marks the answer.
    for marked in [
        "val a = {}\nval ‹a = A\nval b = ‸a\nval a = B",
        "val ‹a = {}\nval a = ‸a",
        "val ‹a = {}\n?val a = A\neval ‸a",
        "val a = {}\nval f = fun ‹a → ‸a",
        "val f = fun a → let ‹a = a in ‸a",
        "val f = fun p → case p of (A ‹x, B) → ‸x | (_, _) → {}",
        "val f = fun l → case l of [] → {} | [t] → t | ‹t :: r → ‸t",
        "val f = fun a b → case (a, b) of (A, ‹x) → ‸x | (_, _) → b",
        "val f = fun a b → case (a, b) of (A, x) → (fun ‹x → ‸x) x | (_, _) → b",
        "val rec f x = ‸g x and ‹g x = x",
        "val a = {}\nval rec ‹a = (‸a",
        "val a = {}\nval f = fun ‹a → missing (‸a",
        "val ‹a = {}\nval a = missing ‸a",
        "type ‹T = {}\ntype U = ‸T\ntype T = [A]",
        "type rec T = [A of ‸U] and ‹U = [B of T]",
        "type ‹T = [A | B]\nval f : T → {} = fun x → case x of ‸A → {} | B → {}",
        "type ‹R = {a : {}}\nval f : R → {} = fun r → r.‸a",
        "val ‹sub a b = a\neval A ‸- B",
        "val ‹bind a f = f a\neval ‸let* x = A in x",
        "val rec f x = x ‸% x and ‹mod x y = x",
        "val ‹m : ∃X.X = {}\nval a : ‸m.X → m.X = fun x → x",
    ] {
        let text = marked.replace('‹', "");
        let found = with(&text, |analysis, cursor| analysis.definition(cursor));
        let found = found.map(|it| bytes(&text.replace('‸', ""), it.range).start);
        assert_eq!(found, marked.replace('‸', "").find('‹'), "{marked}");
    }
}

#[test]
fn definitions_are_found_in_other_files() {
    let place = |marked| {
        let found = among(
            &[("a.typ", "\nval add = {}")],
            marked,
            |analysis, cursor| analysis.definition(cursor),
        );
        found.map(|it| (it.file, it.range)).unwrap()
    };
    let (file, range) = place("import \"a.typ\"\nimport \"std/nat.typ\" as N\neval ‸N.add");
    assert_eq!(file, File::Library("std/nat.typ".into()));
    let (_, text) = subcert_syntax::library()
        .find(|file| file.0 == "std/nat.typ")
        .unwrap();
    assert!(text[bytes(text, range).start..].starts_with("add : "));
    for (marked, line) in [
        ("import \"a.typ\"\neval ‸add", 1),
        ("include \"a.typ\"\neval ‸add", 1),
        ("import \"a‸.typ\"", 0),
    ] {
        let (file, range) = place(marked);
        assert_eq!((file, range.start.line), (File::Path("a.typ".into()), line));
    }
    assert_eq!(
        place("val add = A\nimport \"a.typ\"\neval ‸add").0,
        File::This
    );
}

#[test]
fn symbols_include_broken_definitions() {
    let text = format!("{DIVISION}val broken : Nat = (\nval rec f x = x and g x = x");
    let symbols = with(&text, |analysis, _| analysis.symbols());
    let names: Vec<&str> = symbols
        .iter()
        .map(|symbol| &text[bytes(&text, symbol.name_range)])
        .collect();
    assert_eq!(
        names,
        [
            "Nat", "pred", "minus", "next", "quotient", "twice", "broken", "f", "g"
        ]
    );
    assert_eq!(
        (symbols[0].kind, symbols[1].detail.as_deref()),
        (SymbolKind::Type, Some("Nat → Nat"))
    );
    assert_eq!(&text[bytes(&text, symbols[8].range)], "g x = x");
}
