//! Each mistake gets a message that names it, at its place.

use crate::refuse;

/// A source, what its error points at, and words that the error holds.
const MISTAKES: &[(&str, &str, &str)] = &[
    ("type N = μX [Z | S of X]", "[", "this `μ` lacks its dot"),
    ("check ∀X (X → X) ⊆ {}", "(", "this `∀` lacks its dot"),
    ("check ∀X X → X ⊆ {}", "→", "this `∀` lacks its dot"),
    ("check ?X [A of X] ⊆ {}", "[", "this `?` lacks its dot"),
    ("eval λx → x", "→", "this `λ` lacks its dot"),
    ("check ∀a.a ⊆ {}", "a", "capital letter"),
    ("eval (A", "", "to go with this `(`"),
    ("eval if A then B eval C", "eval", "expected `else`"),
    ("val set = A", "set", "the keyword `set`"),
    ("let x = A", "let", "starts with `val`"),
    ("quit", "quit", "top level"),
    ("!eval A", "eval", "`val` or `check`"),
    (
        "eval case A of x → x | B → B",
        "|",
        "default branch is the last",
    ),
    (
        "eval case A of X → A | X → B",
        "X",
        "this row can never match",
    ),
    ("eval {a = A; a = B}", "a", "the field `a` appears twice"),
    (
        "type T = [A | B | A]",
        "A",
        "the constructor `A` appears twice",
    ),
    ("type T(A, A) = A", "A", "the parameter `A` appears twice"),
    ("type T(A, α) = A", "α", "ordinals come before types"),
    ("eval A (* (* *)", "(*", "comments nest"),
    (
        "(* a 5\" nail *) eval A",
        "(*",
        "quotes in a comment come in pairs",
    ),
    ("eval print(\"a)", "\"", "string is never closed"),
    ("eval print(\"\\q\")", "\\q", "unknown escape"),
    ("eval fun x’ → A", "’", "apostrophe"),
    ("eval fun é → A", "é", "ASCII"),
    ("check ∀κ.{} ⊆ {}", "κ", "α, β, γ and δ"),
    ("latex { a # b }", "#", "never closed"),
    (
        "val length = A eval lenght",
        "lenght",
        "did you mean `length`?",
    ),
    (
        "type Nat = {} val x : Nta = A",
        "Nta",
        "did you mean `Nat`?",
    ),
    ("eval let x = first in second", "first", "unknown name"),
    ("val loop = fun x → loop x", "loop", "val rec loop"),
    ("type T = [S of T]", "T", "type rec T"),
    ("?val x = A eval x", "x", "does not bind its name"),
    ("!val x = y", "y", "unknown name"),
    ("val f : ∀A.A → A = fun (x : A) → x", "A", "such that"),
    ("check μα X.X ⊆ {}", "α", "unknown ordinal"),
    (
        "type L(α, A) = A check L({}) ⊆ {}",
        "L({})",
        "takes 1 ordinal and 1 type, but is given 1 type",
    ),
    ("check ∀X.X({}) ⊆ {}", "X({})", "takes no argument"),
    ("check (∃X.X) with Y = {} ⊆ {}", "Y", "it binds `X`"),
    (
        "check (μX.X) with Y = {} ⊆ {}",
        "Y",
        "does not start by binding `Y`",
    ),
    ("val m : ∀X.X = A check m.X ⊆ {}", "X", "only `∃`"),
    ("val m = A val x : m.X = A", "m.X", "not declared in full"),
    ("check ∀Y.εX(A ∈ Y) ⊆ {}", "∀Y.εX(A ∈ Y)", "bound around"),
    ("check ∀Y.εX((A : Y) ∈ X) ⊆ {}", "Y", "may not mention `Y`"),
    (
        "include \"prelude\"",
        "\"prelude\"",
        "did you mean \"prelude.typ\"?",
    ),
];

#[test]
fn mistakes_are_named_and_placed() {
    for (source, place, words) in MISTAKES {
        let error = refuse(source);
        let diagnostic = error.diagnostics.last().unwrap();
        let mut said = vec![diagnostic.message.clone()];
        said.extend(diagnostic.labels.iter().map(|label| label.text.clone()));
        said.extend(diagnostic.notes.iter().chain(&diagnostic.help).cloned());
        assert!(
            said.iter().any(|line| line.contains(words)),
            "{source}: {said:?}"
        );
        assert_eq!(
            error.sources.snippet(diagnostic.labels[0].span),
            *place,
            "{source}"
        );
    }
}

#[test]
fn one_run_reports_each_faulty_command() {
    assert_eq!(
        refuse("val a = (A\nval b = B\n!val c = fun → A\n").to_string(),
        "test.typ:2:1: expected `)`, found the keyword `val`\n\
         test.typ:3:14: expected a pattern, found `→`"
    );
}

#[test]
fn the_uses_of_a_faulty_definition_are_not_reported() {
    assert_eq!(
        refuse("type T = U\nval a : T = A\nval b = a\nval c = nothing").to_string(),
        "test.typ:1:10: unknown type `U`\ntest.typ:4:9: unknown name `nothing`"
    );
}

#[test]
fn every_prefix_of_a_source_is_read_without_a_panic() {
    let source = r#"type {\mathbb{N}} N(α) = μα+1 X.[Z | S of X] (* "é" *)
        ?val rec[2] f : ∀α.N(α) → {a : ? × εY(A ∉ Y); …} = fun x:N(∞) (y, _) → print("\n");
          let A such that x : A in case x of | S n → [n, {a = n.1}] | x::l → if x then l else l
        latex { {a} #2!N(∞)# @λx.x@ #check {} ⊆ {}# } set verbose on"#;
    crate::load(source);
    for (end, _) in source.char_indices() {
        if let Err(error) = subcert_syntax::Loader::new().load_text("cut", &source[..end]) {
            assert!(error.to_string().starts_with("cut:"));
        }
    }
}
