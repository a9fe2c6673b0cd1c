//! Characters and strings.

use fastrand::Rng;
use subcert_syntax::{ClaimKind, Completeness, Disk, Loader, Type};

use crate::grammar::{all, same_term};
use crate::{load, refuse};

#[test]
fn a_string_is_the_list_of_its_characters() {
    all(
        same_term,
        &[
            (r#""""#, "[]"),
            (r#""a b""#, "['a', ' ', 'b']"),
            (r#""\n\t\\\"\''""#, r#"['\n', '\t', '\\', '"', '\'', '\'']"#),
            (r#"'\"'"#, r#"'"'"#),
            ("\"(*\n\"", r"['(', '*', '\n']"),
            (r#""語""#, "[Unicode 35486]"),
            ("'\u{7}'", "Unicode 7"),
            ("fun 8364 → '€'", "fun _ → Unicode 8364"),
            ("fun x' → f x' 'x' \"\"", "fun y → f y ('x') []"),
            (
                r#"case a of "ab" → b | 'c' :: _ → c"#,
                "case a of ['a', 'b'] → b | Cons {hd = 'c'; tl = _} → c",
            ),
            (r#"fun print → print ("a" :: a)"#, "fun p → p (['a'] :: a)"),
        ],
    );
    assert!(!same_term(r#"fun print → print("a")"#, "fun p → p ['a']"));
    assert!(!same_term("'a'", "'A'"));
}

#[test]
fn a_character_is_a_constructor_that_is_named_as_it_is_written() {
    let program = load(r#"check ['a' | '\"' | '\'' | '\n' | Unicode of {}] ⊆ {}"#);
    let ClaimKind::Check { left, .. } = program.claims()[0].kind else {
        panic!("no check")
    };
    let Type::Sum(cases) = program.ty(left) else {
        panic!("no variant")
    };
    let names = Vec::from_iter(cases.iter().map(|case| program.text(case.0)));
    assert_eq!(names, [r#"'"'"#, r"'\''", r"'\n'", "'a'", "Unicode"]);
}

#[test]
fn a_long_string_is_refused_before_it_is_built() {
    let long = "a".repeat(4_000_001);
    assert!(
        refuse(&format!("eval \"{long}\""))
            .to_string()
            .contains("too many tokens")
    );
    load(&format!("eval print(\"{long}\")"));
}

/// A text with no error is the same to the loader, the top level and an editor.
#[test]
fn random_signs_and_quotes_are_read_or_refused() {
    let pieces = Vec::from_iter(r#"' ' " " \ \n a a a 1 é 😀 � ( ) [ ] (* *) | & = ! < > + - * / % ≤ M. let* in , fun → decreasing case of"#.split(' ').chain([" ", "\n", "'a'", "\"a\""]));
    let context = "val a = A val add = A val less = A val sub = A val mul = A\neval ";
    let (mut rng, mut accepted) = (Rng::with_seed(27), 0);
    for _ in 0..2_000 {
        let tail = String::from_iter((0..rng.usize(1..7)).map(|_| *rng.choice(&pieces).unwrap()));
        let text = format!("{context}{tail}");
        let draft = Loader::new().load_draft("a.typ".as_ref(), &text, &Disk);
        match Loader::new().load_text("a.typ", &text) {
            Ok(_) => {
                assert!(draft.errors.is_empty(), "{tail}");
                assert!(
                    matches!(
                        Completeness::of(&text),
                        Completeness::Complete | Completeness::OpenCase
                    ),
                    "{tail}"
                );
                accepted += 1;
            }
            Err(error) => {
                assert!(
                    error.to_string().starts_with("a.typ:") && !draft.errors.is_empty(),
                    "{tail}"
                );
                let labels = error.diagnostics.iter().flat_map(|it| &it.labels);
                labels.for_each(|label| _ = error.sources.snippet(label.span));
            }
        }
    }
    assert!(accepted > 25, "{accepted}");
}
