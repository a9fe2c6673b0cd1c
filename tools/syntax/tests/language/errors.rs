//! Each mistake gets a message that names it, at its place.

use crate::refuse;

/// A source, what its error points at, and words that the error holds.
const MISTAKES: &[(&str, &str, &str)] = &[
    ("type N = μX [Z | S of X]", "[", "this `μ` lacks its dot"),
    ("check ∀X (X → X) ⊆ {}", "(", "this `∀` lacks its dot"),
    ("check ∀X X → X ⊆ {}", "→", "this `∀` lacks its dot"),
    ("check ?X [A of X] ⊆ {}", "[", "this `?` lacks its dot"),
    ("eval fun {a = k; …} → k", "…", "always allows other fields"),
    ("eval fun {a = k; _} → k", "_", "leave out the `_`"),
    ("eval fun {a; b} → a", ";", "`a = a`"),
    ("eval fun a → {a}", "}", "`a = a`"),
    ("eval {a = A, b = B}", ",", "`;` separates"),
    ("eval fun {a = x, b = y} → x", ",", "`;` separates"),
    ("type T = {a : {}, b : {}}", ",", "`;` separates"),
    ("eval case A, B of _ → A", ",", "`case (a, b) of`"),
    ("eval M.Leaf", "Leaf", "write `Leaf` alone"),
    ("eval case A of M.Leaf → A", ".", "write `Leaf` alone"),
    ("val n : Nat[3] = 2", "[", "never a number"),
    ("val l : Nat List = []", "List", "comes first"),
    ("eval let x = A", "", "starts with `val`"),
    ("eval A = B", "=", "equality is written `==`"),
    ("eval A === B", "=", "equality is written `==`"),
    ("eval A =< B", "=", "`<=`"),
    ("eval [A] @ [B]", "@", "`++`"),
    ("eval 3 − 1", "−", "minus is `-`"),
    ("eval 1_000", "1_000", "decimal digits"),
    ("eval case A of -1 → A", "-", "`Neg n`"),
    ("type T = {} -- a comment", "-", "`(* … *)`"),
    ("val sub = A eval A -- a comment", "-", "`(* … *)`"),
    ("eval true", "true", "`Tru` and `Fls`"),
    ("eval add", "add", "add `import \"std/nat.typ\"` or"),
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
    (
        "eval case A of (X, _) → A | (X, Y) → B",
        "(X, Y)",
        "can never match",
    ),
    ("eval (case A of _ → A | X → B)", "|", "can never match"),
    (
        "eval case A of (A, X) → A | (A, Y) → A | (_, X) → B",
        "(_, X)",
        "no row matches `(?, Y)`",
    ),
    (
        "eval case A of (x, X x) → A",
        "x",
        "the variable `x` appears twice",
    ),
    (
        "eval case A of {l = X; l = Y} → A",
        "l",
        "the field `l` appears twice",
    ),
    (
        "eval case A of X x | Y → A",
        "Y",
        "`x` must be bound on both sides",
    ),
    (
        "eval case A of X | Y y → A",
        "X",
        "`y` must be bound on both sides",
    ),
    (
        "eval case A of (X, _) → A | X → B",
        "X",
        "both of these shapes",
    ),
    (
        "eval case (A, B, C) of (X, _) → A",
        "(A, B, C)",
        "a tuple of 3",
    ),
    ("eval case A of X as 2 → A", "2", "expected a variable"),
    ("eval case A of Node a b → a", "b", "`Node (a, b)`"),
    ("eval case A of S S n → n", "n", "`S (S …)`"),
    ("eval case A of [a; b] → a", ";", "commas separate"),
    ("eval case A of Z, Z → A", ",", "a tuple needs parentheses"),
    ("eval case A of S n when n → A", "when", "no guards"),
    ("eval case A of n + 1 → n", "+", "`S n`"),
    ("eval fun x → match x with Z → x", "with", "`case t of`"),
    ("eval (function | Z → Z)", "|", "`fun x → case x of`"),
    ("eval fun n → (n + 1)", "+", "`+` stands for `add`"),
    ("eval print \"hi\"", "print", "`print(\"…\")`"),
    ("val a = A and b = B", "and", "start with `val rec`"),
    (
        "eval let a = A and b = B in a",
        "and",
        "start with `let rec`",
    ),
    (
        "val rec f x = x and f y = y",
        "f",
        "the name `f` appears twice",
    ),
    (
        "val rec f (x : g.X) = x and g y = y",
        "g",
        "no name inside its group",
    ),
    ("?val rec f x = x and g y = y eval g", "g", "unknown name"),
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
    ("eval \"a", "\"", "string is never closed"),
    ("eval \"a\\", "\"", "string is never closed"),
    ("eval '\\q'", "\\q", "unknown escape"),
    ("eval 'a", "'", "between primes"),
    ("eval ''", "'", "between primes"),
    ("check ['é'] ⊆ {}", "'é'", "`Unicode of Nat`"),
    ("eval A < B < C", "<", "do not chain"),
    ("eval A >= B", ">=", "add `import \"std/nat.typ\"`"),
    ("eval A / B", "/", "`/` stands for `div`"),
    ("eval A ++ B", "++", "add `import \"std/list.typ\"`"),
    ("eval -A", "-", "`Int.(-n)`"),
    ("eval let* x = A in x", "let*", "`let*` stands for `bind`"),
    (
        "import \"std/int.typ\" as I eval A + B",
        "+",
        "put the term in `I.(…)`",
    ),
    ("eval Int.(A)", "Int", "add `import \"std/int.typ\" as Int`"),
    ("eval if A = B then A else B", "=", "written `==`"),
    ("eval A <> B", ">", "written `!=`"),
    ("eval A & B", "&", "`&&`"),
    ("eval A ** B", "*", "`pow m n`"),
    ("eval A // B", "/", "comments are written"),
    ("eval (+)", "+", "`fun a b → a + b`"),
    ("eval fun x => x", "=", "the arrow is"),
    (
        "eval fun x → x; decreasing x in x",
        "in",
        "just after the parameters",
    ),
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
