//! What is offered where.

use subcert_analysis::CompletionKind::{self, *};

use crate::{NAT, bytes, with};

fn offered(marked: &str, kind: CompletionKind) -> Vec<String> {
    let items = with(marked, |analysis, cursor| analysis.completions(cursor))
        .items
        .into_iter();
    items
        .filter(|item| item.kind == kind)
        .map(|item| item.text)
        .collect()
}

#[test]
fn names_in_scope() {
    let text = format!("{NAT}val one : Nat = 1\nval f = fun first second → fi‸\nval later = {{}}");
    assert_eq!(offered(&text, Value), ["one"]);
    assert_eq!(offered(&text, Variable), ["second", "first", "f"]);
    assert_eq!(offered(&text, Type), ["Nat"]);
    assert_eq!(offered(&text, Constructor), ["Z", "S"]);
    assert!(offered(&text, Keyword).contains(&"fix".into()));
    assert_eq!(offered("val one = {}\n(* o‸ *)", Value), [""; 0]);
}

#[test]
fn members_of_a_module() {
    let import = "import \"std/nat.typ\" as N\nval own = {}\n";
    for typed in ["eval N.‸", "eval N.ad‸ 1 2", "val x : N.‸"] {
        let values = offered(&format!("{import}{typed}"), Value);
        assert!(
            values.contains(&"add".into()) && !values.contains(&"own".into()),
            "{typed}"
        );
    }
    assert_eq!(offered(&format!("{import}eval ‸"), Value), ["own"]);
    assert_eq!(offered(&format!("{import}eval ‸"), Module), ["N"]);
}

#[test]
fn members_of_a_module_that_is_open() {
    let start = "import \"std/nat.typ\" as N\nval own = {}\neval ";
    for (typed, is_open) in [
        ("N.(‸", true),
        ("N.(own (1 + ad‸))", true),
        ("N.(1 + 2) ‸", false),
        ("(‸", false),
    ] {
        let values = offered(&format!("{start}{typed}"), Value);
        assert_eq!(values.contains(&"add".into()), is_open, "{typed}");
        assert_eq!(values.last().unwrap(), "own", "{typed}");
    }
}

#[test]
fn fields() {
    let types = "type P = {x : {}; y : {}}\nval q : {z : {}} = {z = {}}\n";
    assert_eq!(offered(&format!("{types}eval q.‸"), Field), ["z"]);
    assert_eq!(
        offered(&format!("{types}val f = fun p → p.‸"), Field),
        ["z", "y", "x"]
    );
    for binder in ["λp.p‸", "λo p.p‸", "λ(p : P).p‸"] {
        let text = format!("{types}val f = {binder}");
        assert_eq!(offered(&text, Field), [""; 0], "{binder}");
        assert_eq!(offered(&text, Value), ["q"], "{binder}");
    }
}

#[test]
fn fields_follow_the_type() {
    let types = "type P = {x : {}; y : {}}
type L = {from : P; to : P}
type corec Stream = {} → {head : P; tail : Stream}
type Other = {z : {}}
val origin = {x = {}; y = {}}
val first : ∀A.A → {} → A = fun a _ → a
val apply : ∀A.∀B.(A → B) → A → B = fun f a → f a
val both : {} → {} → {} = fun a _ → a
";
    for typed in [
        "eval origin.‸",
        "eval origin.x‸",
        "eval origin.wi‸",
        "eval origin.in‸",
        "val f (p : P) : {} = p.‸",
        "val rec f (p : P) = p.‸",
        "val f : {} = (origin.‸)",
        "eval origin.‸\nval next = {}",
        "eval (first origin {}).‸",
        "val f : P → {} = fun p → p.‸",
        "val f : P → {} = fun origin → both (both origin.‸",
        "val f : P → {} = fun p → both p.‸",
        "val f : L → {} = fun l → l.to.‸",
        "val f : L → {} = fun {from = p; to = q} → q.‸",
        "val f : L → {} = fun l → let p = l.from in let a = p.‸",
        "val f : L → {} = fun l → if missing then l.to.‸",
        "val f : Stream → {} = fun s → both ((s {}).tail {}).head.‸",
        "val f : [A of P | B] × {} → {} = fun v → case v of (A p, _) → p.‸ | _ → {}",
        "val f : P → Nut = fun p → {a = p.‸",
        "val rec f : P → {} = fun p → g p and g : P → {} = fun q → q.‸",
        "val f = fun (p : P) → p.‸",
        "eval let p = {x = A; y = B} in p.‸",
        "eval apply (fun p → p.‸) origin",
        "!val f : P → {} = fun p → p.‸",
    ] {
        assert_eq!(
            offered(&format!("{types}{typed}"), Field),
            ["x", "y"],
            "{typed}"
        );
    }
    let open = format!("{types}val f : {{x : {{}}; …}} → {{}} = fun p → p.x‸");
    assert_eq!(offered(&open, Field), ["x"]);
    let unknown = offered(&format!("{types}val f = fun p → (p.x, p.‸)"), Field);
    assert!(unknown.contains(&"z".into()) && !unknown.contains(&"?".into()));
}

#[test]
fn signs_and_files_replace_what_is_typed() {
    for (marked, typed, label, text) in [
        ("val id : \\for‸", "\\for", "\\forall", "∀"),
        ("type T = (* 😀 *) \\‸", "\\", "\\mu", "μ"),
        ("import \"std/n‸\"", "std/n", "std/nat.typ", "std/nat.typ"),
    ] {
        let completions = with(marked, |analysis, cursor| analysis.completions(cursor));
        assert_eq!(&marked[bytes(marked, completions.range)], typed);
        assert!(
            completions
                .items
                .iter()
                .any(|item| (&*item.label, &*item.text) == (label, text))
        );
    }
}

#[test]
fn every_sign_is_part_of_the_language() {
    let signs = offered("\\‸", Sign);
    assert!(signs.len() > 10);
    for sign in signs {
        let title = with(&sign, |analysis, _| {
            analysis.diagnostics()[0].message.clone()
        });
        assert!(title.starts_with("expected a command"), "{title}");
    }
}
