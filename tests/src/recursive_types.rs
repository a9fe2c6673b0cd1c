//! What listings print of `type rec`, `type corec` and `T[κ]` reads back.

use crate::support::Sandbox;

/// Proves a source that has only `check`s, and returns their listing, which must state the same.
#[track_caller]
fn listing(source: &str) -> String {
    let sandbox = Sandbox::with(&[("main.typ", source)]);
    sandbox.subcert("prove main.typ").success();
    let listing = sandbox.subcert("show main.subcert").success().stdout;
    sandbox.write("printed.typ", &listing);
    sandbox
        .subcert("verify main.subcert --source printed.typ")
        .success();
    let lines = listing
        .lines()
        .map(|line| line.split("  (*").next().unwrap());
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn groups_and_sizes_are_listed_as_written() {
    let source = "\
type rec List(A) = [Cons of A × List(A) | Nil]
type rec Expr(A) = [Do of Stmt(A) | If of Test(A) × Expr(A) | Many of List(Expr(A)) | Num of A]
and Test(A) = [Less of Expr(A) × Expr(A) | Not of Test(A) | Run of Stmt(A)]
and Stmt(B) = [Seq of Stmt(B) × Stmt(B) | While of Test(B) × Expr(B)]
check ∀α.∀X.Test[α](X) ⊆ ∀X.Test(X)
type corec Stream(α, A) = {} → List[α](A) × Stream(α, A)
check Stream(∞, {}) ⊆ ∃α.Stream[α+1](∞, {})";
    assert_eq!(listing(source), source);
}

#[test]
fn long_and_dense_groups_are_listed_as_written() {
    let ring = |n: usize| format!("T{n} = [A of T{0} × T{0} | B{n}]", (n + 1) % 60);
    let dense = |n: usize| format!("T{n} = [A of T0 × T1 × T2 × T3 × T4 | B{n}]");
    for members in [
        (0..60).map(ring).collect::<Vec<_>>(),
        (0..5).map(dense).collect(),
    ] {
        let source = format!("type rec {}\ncheck T3 ⊆ T3", members.join("\nand "));
        assert_eq!(listing(&source), source);
    }
}

#[test]
fn a_lookalike_is_not_taken_for_a_group() {
    for source in [
        // The inner `U` is another type.
        "type T = μT.[A of μU.[C of T]] type U = μU.[B of T] check T × U ⊆ T × U",
        // `U` does not mention the `T` that it stands in.
        "type T = μT.[A of μU.[B of T]] type U = μU.[B of μT.[A of U]] check T × U ⊆ T × U",
        "type rec T(A) = [B of A × (∀A.A → A) × ∀X.T(A)] check T({}) ⊆ T({})",
        "type T(A) = μT.[B of A × ∀A.A → T] check T({}) ⊆ T({})",
        "type rec T = [A of U] and U = [B of T] type U = [C] check U ⊆ U check T × U ⊆ T × U",
    ] {
        assert!(listing(source).contains("check"));
    }
}
