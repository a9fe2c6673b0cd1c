//! What each word is, and the comments of definitions.

use subcert_analysis::{Input, Reading};

use crate::{among, bytes};

#[test]
fn each_word_has_its_kind() {
    let text = r#"import "std/list.typ" as L (* a
comment *)
type rec T(A) = [A of {v : A} | B of L.List(T(A))]
val rec f : ∀α.∀A.T(A) → {} = fun t → case t of A r → f r.v | B _ as other → L.map 1"#;
    let tokens = Reading::new(&Input::new(text)).tokens();
    let of_kind = |kind: &str| {
        let own = tokens.iter().filter(|it| format!("{:?}", it.1) == kind);
        Vec::from_iter(own.map(|it| &text[bytes(text, it.0)])).join(" ")
    };
    for (kind, words) in [
        (
            "Keyword",
            "import as type rec of of val rec ∀ ∀ fun case of as",
        ),
        ("Comment", "(* a comment *)"),
        ("String", "\"std/list.typ\""),
        ("Module", "L L L"),
        ("Type", "T List T T"),
        ("TypeVariable", "A A A α A A"),
        ("Constructor", "A B A B"),
        ("Field", "v v"),
        ("Value", "f f map"),
        ("Variable", "t t r r _ other"),
        ("Number", "1"),
    ] {
        assert_eq!(of_kind(kind), words, "{kind}");
    }
}

#[test]
fn a_hover_has_the_comment_just_above_a_definition() {
    let library = [(
        "lib.typ",
        "(* Not this. *)\n(* The (* very *) first,\n   of all.\n\n   Really. *)\nval one = A",
    )];
    let comment = |text| {
        among(&library, text, |it, at| {
            it.hover(at, None).unwrap().unwrap().comment
        })
    };
    let expected = "The (* very *) first, of all.\nReally.";
    assert_eq!(comment("import \"lib.typ\" eval ‸one").unwrap(), expected);
    assert_eq!(comment("(* A type. *)\ntype ‸T = {}").unwrap(), "A type.");
    let group = "(* First. *)\nval rec f = fun x → ‸g x\n(* Second. *)\nand g = fun x → x";
    assert_eq!(comment(group).unwrap(), "Second.");
    assert_eq!(comment("(* The file. *)\n\nval ‸a = A"), None);
    assert_eq!(
        comment("(* Of a. *)\nval a = A (* Still of a. *)\nval ‸b = A"),
        None
    );
}
