//! Each form means the same as a plainer one.

use crate::{ends_with_a_repeat, load};

const CONTEXT: &str = "
    type A = [A]  type B = [B]  type C = [C]
    type L(α, X) = μα R.[Nil | Cons of {hd : X; tl : R}]
    val m : ∃S.∃T.S → T = M
    val a = A  val b = B  val c = C  val f = F
";

pub fn same_term(left: &str, right: &str) -> bool {
    ends_with_a_repeat(&load(&format!("{CONTEXT} eval {left}\neval {right}")))
}

fn same_type(left: &str, right: &str) -> bool {
    ends_with_a_repeat(&load(&format!(
        "{CONTEXT} check A ⊆ {left}\ncheck A ⊆ {right}"
    )))
}

#[track_caller]
pub fn all(same: fn(&str, &str) -> bool, table: &[(&str, &str)]) {
    for (left, right) in table {
        assert!(same(left, right), "`{left}` should mean `{right}`");
    }
}

#[test]
fn different_terms_are_told_apart() {
    let terms = [
        "f a b",
        "f (a b)",
        "f b a",
        "λx y.x",
        "λx y.y",
        "λ(x:A) y.x",
        "λ(x:B) y.x",
        "(a : A)",
        "(a : B)",
        "a",
        "fix x → x",
        "fix[1] x → x",
        "fix[2] x → x",
        "a.x",
        "a.y",
        "{x = a}",
        "{y = a}",
        "X a",
        "Y a",
        "print(\"x\")",
        "print(\"y\")",
        "abort",
        "case a of",
        "case a of | x → b",
        "case a of X x → b",
        "case a of Y x → b",
        "let X such that a : X in b",
        "let X such that _ : X in b",
        "let X such that a : A in b",
        "let X, Y such that a : X in b",
        "λx y.(x : x.S)",
        "λx y.(x : y.S)",
    ];
    let program = load(&format!("{CONTEXT} eval {}", terms.join(" eval ")));
    for (position, claim) in program.claims().iter().enumerate() {
        assert_eq!(claim.original.index(), position);
    }
}

#[test]
fn terms_group_as_in_subml() {
    all(
        same_term,
        &[
            ("f a b", "(f a) b"),
            ("X a b", "(X a) b"),
            ("(X) a", "X a"),
            ("X", "X {}"),
            ("f X a", "(f (X {})) a"),
            ("X a.1.2", "X ((a.1).2)"),
            ("λx.x.1", "fun x → (x.1)"),
            ("\\x y.x", "fun x -> fun y -> x"),
            ("λ0 1'.0", "λx y.x"),
            ("λprint.print a", "λx.x a"),
            ("a :: b :: c", "a :: (b :: c)"),
            ("a :: b; c", "a :: (b; c)"),
            ("f a; b :: c", "(f a); (b :: c)"),
            ("fun x → a; b", "fun x → (a; b)"),
            (
                "f if a then b else c a; b",
                "f (if a then b else ((c a); b))",
            ),
            ("(a; b : B)", "((a; b) : B)"),
            ("{x = a; y : B = b;}", "{x = a; y = (b : B)}"),
            ("{;}", "{}"),
            ("case a of | | x → x", "case a of | x → x"),
            (
                "case a of X → b; c | y → c",
                "case a of | X → (b; c) | y → c",
            ),
            (
                "case a of X → if a then b else c | Y → c",
                "case a of X → (if a then b else c) | Y → c",
            ),
            ("fix[-2] x → x", "fix[2] x → x"),
        ],
    );
}

#[test]
fn sugar_is_removed() {
    all(
        same_term,
        &[
            ("let x = a in f x", "(λx.f x) a"),
            ("let x : A = a in x", "(λ(x : A).x) (a : A)"),
            ("let (x : A) = a in x", "(λ(x : A).x) (a : A)"),
            ("let = a in b", "a; b"),
            ("a; b", "(λ(_ : {}).b) a"),
            (
                "let rec[2] g : A = g in g",
                "(λ(g : A).g) (fix[2] g → g : A)",
            ),
            ("fix (g : A) → g", "(fix g → g : A)"),
            ("(a, b, c)", "{1 = a; 2 = b; 3 = c}"),
            ("[a, b,]", "Cons {hd = a; tl = Cons {hd = b; tl = Nil}}"),
            ("[]", "Nil"),
            (
                "if a then b else c",
                "case a of Tru (_ : {}) → b | Fls (_ : {}) → c",
            ),
            ("λ(x, y).f x y", "λp.(λy.(λx.f x y) p.1) p.2"),
            ("λ{u = (x : A); v = _}.x", "λp.(λy.(λ(x : A).x) p.u) p.v"),
            ("λ{}.a", "λp.a"),
            ("λtuple.λ(x, y).tuple", "λt.λ(x, y).t"),
            (
                "case a of [] → b | x::l → x",
                "case a of Nil → b | Cons {hd = x; tl = l} → x",
            ),
            (
                "case a of (x:A)::_ → x",
                "case a of Cons {hd = (x:A); tl = _} → x",
            ),
        ],
    );
}

#[test]
fn an_annotation_needs_no_parentheses() {
    all(
        same_term,
        &[
            ("λx:A.x", "λ(x:A).x"),
            ("λx:?.x", "λ(x:?).x"),
            ("λx:m.S.x", "λ(x:m.S).x"),
            ("λx:∀X.X → X.x", "λ(x:∀X.X → X).x"),
            ("λx:A (y, z).x", "λ(x:A) (y, z).x"),
            ("λx:L(∞, A) y:B.x", "λ(x:L(∞, A)) (y:B).x"),
            ("fun x:A → x", "λ(x:A).x"),
            ("fun x:A → B", "λ(x:A).B"),
            ("fun x:A → B x", "λ(x:A).B x"),
            ("fun x:A → B → C", "λ(x:A → B).C"),
            ("fun x:A → m.S → x.1", "λ(x:A → m.S).x.1"),
            ("fun g:A → {} x:A → g x", "λ(g:A → {}) (x:A).g x"),
            ("fun x:A → (x, x)", "λ(x:A).(x, x)"),
            ("(fun x:A → x : A → A)", "((λ(x:A).x) : A → A)"),
            (
                "case a of X x:A → B | y:A → B → y",
                "case a of X (x:A) → B | (y:A → B) → y",
            ),
        ],
    );
}

#[test]
fn natural_forms_are_taken() {
    all(
        same_term,
        &[
            ("{g = fun x → x; h = a}", "{g = (fun x → x); h = a}"),
            (
                "{g = fun x → a; x; h : A = a;}",
                "{g = (fun x → a; x); h : A = a}",
            ),
            (
                "{g = if a then b else c; h = a :: b}",
                "{g = (if a then b else c); h = (a :: b)}",
            ),
            (
                "{g = case a of X → b; h = a}",
                "{g = (case a of X → b); h = a}",
            ),
            ("{g = let x = a; b in x}", "{g = (let x = (a; b) in x)}"),
            ("a; case b of X → c", "a; (case b of X → c)"),
            ("a; let x = b in x", "a; (let x = b in x)"),
            ("a :: fun x → x", "a :: (fun x → x)"),
            ("f a fun x → x", "f a (fun x → x)"),
            ("[a, b]", "[a, b,]"),
            ("()", "{}"),
            ("fun () → a", "fun (_ : {}) → a"),
            ("print (\"x\")", "print(\"x\")"),
            (
                "case a of X → case b of Y → a | Z → b",
                "case a of X → (case b of Y → a | Z → b)",
            ),
            (
                "case a of X → case b of _ → a | Z → b",
                "case a of X → (case b of | _ → a) | Z → b",
            ),
        ],
    );
}

#[test]
fn types_group_and_spell_as_in_subml() {
    all(
        same_type,
        &[
            ("A → B → C", "A -> (B -> C)"),
            ("A × B → C", "(A * B) → C"),
            ("A × B × C", "{3 : C; 1 : A; 2 : B}"),
            ("[Y | X of A]", "[| X of A | Y of {}]"),
            ("{x : A; …}", "{x : A; ...}"),
            ("{;…}", "{…}"),
            ("{x : A;}", "{x : A}"),
            ("∀X Y.X → Y", "/\\X./\\Y.(X → Y)"),
            (
                "∃α β_1.L(α, L(β_1, A))",
                "\\/<alpha>.\\/<beta>_1.L(α, L(β_1, A))",
            ),
            ("∀α X.L(α, X)", "∀α.∀X.L(α, X)"),
            ("μX.νY.X × Y", "!X.?Y.X × Y"),
            ("μX.νY.X × Y", "<mu> <infty> X.<nu>∞Y.X × Y"),
            ("∀α.να+1+2X.X", "∀α.?α+3 X.X"),
            ("μ+1 X.X", "μ∞+1 X.X"),
            ("∀α.L(α+-1, A)", "∀α.L(α, A)"),
            ("L(, A)", "L(∞, A)"),
            ("? → ?", "(?) → (?)"),
            ("A × ∀X.X → X", "A × (∀X.X → X)"),
            ("εX(a ∉ X)", "<eps>X(a <notin> X)"),
            ("εX(a ∈ X)", "<eps>X(a <in> X)"),
        ],
    );
    assert!(!same_type("A × B × C", "A × (B × C)"));
    assert!(!same_type("{x : A; …}", "{x : A}"));
    assert!(!same_type("εX(a ∈ X)", "εX(b ∈ X)"));
}

#[test]
fn abbreviations_expand_without_capture() {
    all(
        same_type,
        &[
            (
                "∀α β.L(α+1, A)",
                "∀α β.μα+1 R.[Nil | Cons of {hd : A; tl : R}]",
            ),
            (
                "∀Y.L(∞, Y → Y)",
                "∀Y.μR.[Nil | Cons of {hd : Y → Y; tl : R}]",
            ),
            ("∀A.A", "∀A.(A)"),
        ],
    );
    let program = load(
        "type F(α, β, X, Y) = ∀γ.∀Z.(μα+1 R.X) → (μβ R.Y) → (μγ R.Z)
         check {} ⊆ ∀α β U V.F(β+2, α, V, U)
         check {} ⊆ ∀α β U V.∀γ.∀Z.(μβ+3 R.V) → (μα R.U) → (μγ R.Z)",
    );
    assert!(ends_with_a_repeat(&program));
}

#[test]
fn with_and_dot_follow_binder_names() {
    all(
        same_type,
        &[
            ("(∃S T.S → T) with S = A", "∃T.A → T"),
            ("(∀S T.S → T) with T = A", "∀S.S → A"),
            ("(∃S T.S → T) with T = A with S = B", "B → A"),
            ("∀U.(∃S T.S → T → U) with T = U", "∀U.∃S.S → U → U"),
            ("(νR.∃S.S → R) with S = A", "A → νR.∃S.S → R"),
            ("m.S", "εS(m ∈ ∃T.S → T)"),
            ("m.T", "εT(m ∈ m.S → T)"),
        ],
    );
}

#[test]
fn comments_nest_and_hold_strings() {
    all(
        same_term,
        &[
            ("f (* (* *) *) a", "f a"),
            ("f (* \"*)\" \"\\\"\" *) a", "f a"),
            ("f (***) (* x **) ((*y*)a)", "f a"),
            ("f (* *\" ((* *) a", "f a"),
        ],
    );
}
