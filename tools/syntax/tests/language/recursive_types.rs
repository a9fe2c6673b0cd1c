//! `type rec`, `type corec` and `T[κ]`.

use crate::{ends_with_a_repeat, load, refuse};

#[track_caller]
fn means(definitions: &str, table: &[(&str, &str)]) {
    for (sugar, plain) in table {
        let text = format!("{definitions}\ncheck [] ⊆ {sugar}\ncheck [] ⊆ {plain}");
        assert!(ends_with_a_repeat(&load(&text)), "`{sugar}` is `{plain}`");
    }
}

#[track_caller]
fn says(text: &str, words: &str) {
    let said = format!("{:?}", refuse(text).diagnostics);
    assert!(said.contains(words), "expected {words:?} in {said}");
}

/// `type rec T0 = … and T1 = …`, where `uses(i)` are the members that member `i` mentions.
fn group(size: usize, parameters: &str, uses: impl Fn(usize) -> Vec<usize>) -> String {
    let member = |index| {
        let cases = uses(index).into_iter().enumerate();
        let cases = cases.map(|(case, used)| format!(" | C{case} of T{used}{parameters}"));
        let payload = if parameters.is_empty() { "{}" } else { "A" };
        format!(
            "T{index}{parameters} = [End{index} of {payload}{}]",
            cases.collect::<String>()
        )
    };
    let members: Vec<String> = (0..size).map(member).collect();
    format!("type rec {}", members.join("\nand "))
}

#[test]
fn one_type_is_its_fixpoint() {
    means(
        "type rec N = [Z | S of N]
         type rec L(A) = [Nil | Cons of A × L(A)]
         type corec S(α, A) = {} → N[α] × A × S(α, A)
         type rec {\\rho} Rose(A) = [Node of A × L(Rose(A))]
         type rec V = [Vacuous]",
        &[
            ("N", "μN.[Z | S of N]"),
            ("∀B.L(B)", "∀B.μL.[Nil | Cons of B × L]"),
            ("∀β.S(β, N)", "∀β.νS.{} → (μβ N.[Z | S of N]) × N × S"),
            ("∀B.Rose(B)", "∀B.μRose.[Node of B × L(Rose)]"),
            ("V", "μV.[Vacuous]"),
        ],
    );
}

#[test]
fn a_group_is_solved_from_its_last_member() {
    means(
        "type rec T = [A of T × U] and {u} U = [B of T × U]",
        &[
            ("T", "μT.[A of T × μU.[B of T × U]]"),
            ("U", "μU.[B of T × U]"),
        ],
    );
    means(
        "type corec T(A) = {a : A; v : V(A)} and U(B) = {t : T(B); v : V(B); k : K}
         and V(C) = {c : C; u : U(C)} and K = {k : K}",
        &[
            (
                "∀X.T(X)",
                "∀X.νT.{a : X; v : νV.{c : X; u : νU.{t : T; v : νV.{c : X; u : U}; k : K}}}",
            ),
            ("∀X.U(X)", "∀X.νU.{t : T(X); v : νV.{c : X; u : U}; k : K}"),
            ("∀X.V(X)", "∀X.νV.{c : X; u : U(X)}"),
            ("K", "νK.{k : K}"),
        ],
    );
}

#[test]
fn a_size_goes_to_the_outermost_fixpoint() {
    means(
        "type N = μX.[Z | S of X]  type corec S(A) = A × S(A)  type rec T = [A of U] and U = [B of T]",
        &[
            ("∀α.N[α+1]", "∀α.μα+1 X.[Z | S of X]"),
            ("N[∞]", "N"),
            ("∀α β.S[α](N[β])", "∀α β.να S.(μβ X.[Z | S of X]) × S"),
            ("∀α.U[α]", "∀α.μα U.[B of T]"),
        ],
    );
    says("type P = {} check ∀α.P[α] ⊆ P", "not a `μ` or `ν` type");
    says("check ∀α X.X[α] ⊆ {}", "not a `μ` or `ν` type");
    says(
        "type N(α) = μα X.[S of X] check ∀α.N[α](α) ⊆ {}",
        "has one already",
    );
    says("type rec N(α) = [S of N[α](α)]", "a recursive use");
}

#[test]
fn a_recursive_use_keeps_its_arguments() {
    for text in [
        "type rec T(A) = [C of T(A × A)]",
        "type rec T(A, B) = [C of T(B, A)]",
        "type rec T(A) = ∀A.T(A)",
        "type rec T(α) = [C of T(α+1)]",
        "type rec T = [C of U({})] and U(A) = [D of A]",
        "type rec T = ∀X.U(X) and U(A) = [D of A]",
    ] {
        says(text, "other arguments");
    }
    says("type rec T(A) = [C of T]", "takes 1 type");
    says("type rec T = εX((abort : T) ∈ X)", "may not mention `T`");
    says("type rec T = εX(abort ∈ T) check T ⊆ T", "bound around it");
    says("type rec T = [A] and T = [B]", "appears twice");
}

#[test]
fn the_new_words_are_still_names() {
    load("val corec = A val and = corec type rec T = [A] val x = and {a = corec}");
    load("type N = [Z] val f = λx:N.Z val g = λx:N.x.l val h = λx:N.Z.l");
}

#[test]
fn long_groups_load_and_dense_ones_are_limited() {
    load(&group(3000, "", |index| vec![(index + 1) % 3000; 2]));
    load(&group(2000, "", |index| {
        vec![index.saturating_sub(1), 1999.min(index + 1)]
    }));
    load(&group(150, "(A)", |index| vec![(index + 1) % 150]));
    load(&group(4, "(A)", |_| (0..4).collect()));
    load(&group(6, "", |_| (0..12).map(|used| used % 6).collect()));
    says(
        &group(30, "", |_| (0..30).collect()),
        "mutually recursive types takes",
    );
}

#[test]
fn habits_from_other_languages_get_a_hint() {
    for text in ["A | B", "| A | B", "A of T | B", "Node T (List T) | Leaf"] {
        says(&format!("type T = {text}"), "type T = [A | B of C]");
    }
    says("type T = [A | B of T]", "type rec T");
    says("type T = [A of U] and U = [B]", "start with `type rec`");
    says("type List A = [Nil]", "type List(A) =");
    says("val x : List Nat = []", "`List(Nat)`");
    says("val f = fun (x : List[Nat]) → x", "`List(Nat)`");
    says("val id : forall A. A → A = fun x → x", "∀A.A → A");
}
