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
fn fields() {
    let types = "type P = {x : {}; y : {}}\nval q : {z : {}} = {z = {}}\n";
    assert_eq!(offered(&format!("{types}eval q.‸"), Field), ["z"]);
    assert_eq!(
        offered(&format!("{types}val f = fun p → p.‸"), Field),
        ["z", "y", "x"]
    );
    assert_eq!(offered(&format!("{types}val f = λp.p‸"), Field), [""; 0]);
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
