//! Why a definition terminates, when its proof is by measures.

use std::fs;

use expect_test::{Expect, expect};

use super::termination::{certify, why};
use crate::support::{Sandbox, repository};

#[track_caller]
fn explains(file: &str, names: &[&str], expected: Expect) {
    let source = fs::read_to_string(repository().join("corpus/measures").join(file)).unwrap();
    let certified = certify(&source);
    expected.assert_eq(&String::from_iter(
        names.iter().map(|name| why(&certified, name).unwrap()),
    ));
}

#[test]
fn a_rank_has_the_names_of_captured_variables_and_the_test_that_bounds_it() {
    explains(
        "count_up.typ",
        &["squares"],
        expect![[r#"
        `from` recurses on `bound − i`.
        - At `from (S i)`, `bound − i` goes down, since `Nat.less i bound` holds.
        - The lemma `Nat.less~1` says that for `r = less m n`, `r` is `Tru` if `m < n`; `r` is `Fls` if `n ≤ m`.
    "#]],
    );
}

#[test]
fn a_test_that_keeps_a_later_one_from_calling_is_cited() {
    explains(
        "trial_division.typ",
        &["is_prime"],
        expect![[r#"
        `go` recurses on `n − d`.
        - At `go (S d)`, `n − d` goes down, since `Nat.greater (Nat.mul d d) n` does not hold and `Nat.divides d n` does not hold.
        - The lemma `Nat.greater~1` says that for `r = greater m n`, `r` is `Tru` if `n < m`; `r` is `Fls` if `m ≤ n`.
        - The lemma `Nat.mul~1` says that for `r = mul m n`, `r = 0` if `m = 0`; `m + n ≤ r + 1` if `m ≥ 1` and `n ≥ 1`; `r = 0` if `m ≥ 1` and `n = 0`.
        - The lemma `Nat.divides~1` says that for `r = divides d n`, `r` is `Tru` if `d < n` and `d = 1`; `r` is `Fls` if `n ≥ 1` and `n < d`; `r` is `Tru` if `n = d` and `n ≥ 1`; `r` is `Fls` if `d < n` and `n < 2·d`.
    "#]],
    );
}

#[test]
fn each_fact_of_a_helper_stands_under_its_own_conditions() {
    explains(
        "euclid.typ",
        &["euclid"],
        expect![[r#"
        `euclid` recurses on `b`.
        - At `euclid b (Nat.mod a b)`, `b` goes down, since `Nat.is_zero b` does not hold.
        - The lemma `Nat.is_zero~1` says that for `r = is_zero n`, `r` is `Fls` if `n ≥ 1`; `r` is `Tru` if `n = 0`.
        - The lemma `Nat.mod~1` says that for `r = mod m n`, `r ≤ m`; `r < n` if `n ≥ 1`.
    "#]],
    );
}

#[test]
fn invariants_and_preconditions_are_stated() {
    explains(
        "counting.typ",
        &["cells", "power_above", "meet"],
        expect![[r#"
            `from` recurses on `height − y`, then on `width − x`.
            - At `from 0 (Nat.add y 1)`, `height − y` goes down, since `Nat.greater_equal y height` does not hold.
            - At `from (Nat.add x 1) y`, `height − y` does not grow and `width − x` goes down, since `Nat.greater_equal y height` does not hold and `Nat.greater_equal x width` does not hold.
            - The lemma `Nat.greater_equal~1` says that for `r = greater_equal m n`, `r` is `Fls` if `m < n`; `r` is `Tru` if `n ≤ m`.
            - The lemma `Nat.add~1` says that for `r = add m n`, `r = m + n`.
            `double_up` recurses on `n − p`.
            - At `double_up (Nat.mul 2 p)`, `n − p` goes down, since `Nat.greater_equal p n` does not hold.
            - Every call of `double_up` has `p ≥ 1`.
            - The lemma `Nat.greater_equal~1` says that for `r = greater_equal m n`, `r` is `Fls` if `m < n`; `r` is `Tru` if `n ≤ m`.
            - The lemma `Nat.mul~1` says that for `r = mul m n`, `r = 0` if `m = 0`; `m + n ≤ r + 1` if `m ≥ 1` and `n ≥ 1`; `r = 0` if `m ≥ 1` and `n = 0`.
            `meet` recurses on `b − a`.
            - When `a ≥ 1` and `a ≤ b`, at `meet (Nat.add a 1) b`, `b − a` goes down, since `Nat.compare a b` gives `Less`.
            - The lemma `Nat.compare~1` says that for `r = compare m n`, `r` is `Less` if `m < n`; `r` is `Greater` if `n < m`; `r` is `Equal` if `n = m`.
            - The lemma `Nat.add~1` says that for `r = add m n`, `r = m + n`.
            `meet` recurses on `a − b`.
            - When `b ≥ 1` and `b ≤ a`, at `meet a (Nat.add b 1)`, `a − b` goes down, since `Nat.compare a b` gives `Greater`.
            - The lemma `Nat.compare~1` says that for `r = compare m n`, `r` is `Less` if `m < n`; `r` is `Greater` if `n < m`; `r` is `Equal` if `n = m`.
            - The lemma `Nat.add~1` says that for `r = add m n`, `r = m + n`.
        "#]],
    );
}

#[test]
fn measures_of_data_are_named_and_defined() {
    explains(
        "work_lists.typ",
        &["by_levels", "by_rotations", "ascend"],
        expect![[r#"
            `by_levels` recurses on `total queue`, then on `length queue`.
            - At `by_levels (List.append rest [left, right])`, `total queue` goes down.
            - At `by_levels rest`, `total queue` does not grow and `length queue` goes down.
            - `total` adds up the size of each `Cons.hd`.
            - The lemma `List.append~1` says that for `r = append xs ys`, `length r = length xs + length ys` and `total r ≤ total xs + total ys`.
            `by_rotations` recurses on `size tree`, then on `size tree.Node.1`.
            - At `by_rotations right`, `size tree` goes down.
            - At `by_rotations (Node (a, x₀, Node (b, x₁, right)))`, `size tree` does not grow and `size tree.Node.1` goes down.
            - `size` counts the constructors that hold values of their own type.
            `descend` and `ascend` call each other, and recurse on `size term + total′ stack` / `total′ stack`, then on `total′′ stack + 1` / `total′′ stack`, then on `length stack`. Not every call makes something smaller, but every cycle of calls does.
            - In `ascend`, at `descend b (Done n :: rest)`, the new `size term + total′ stack` is at most the old `total′ stack` and the new `total′′ stack + 1` is at most the old `total′′ stack`.
            - In `ascend`, at `ascend (Nat.add m n) rest`, `total′ stack` does not grow, `total′′ stack` does not grow and `length stack` goes down.
            - In `descend`, at `descend a (Pending b :: stack)`, `size term + total′ stack` goes down.
            - In `descend`, at `ascend n stack`, the new `total′ stack` is at most the old `size term + total′ stack` and the new `total′′ stack` is below the old `total′′ stack + 1`.
            - `size` counts the constructors that hold values of their own type.
            - `total′` adds up the size of each `Cons.hd.Pending`.
            - `total′′` adds up the tag of each `Cons.hd`.
            - The lemma `Nat.add~1` says that for `r = add m n`, `r = m + n`.
        "#]],
    );
    explains(
        "visitors.typ",
        &["holds"],
        expect![[r#"
        `holds` recurses on `size formula + 3·count_Implies formula`, then on `count_Implies formula`.
        - At `holds truth a`, `size formula + 3·count_Implies formula` goes down.
        - At `holds truth`, `size formula + 3·count_Implies formula` goes down.
        - At `holds truth (Any [Not a, b])`, `size formula + 3·count_Implies formula` does not grow and `count_Implies formula` goes down.
        - `size` counts the constructors that hold values of their own type.
        - `count_Implies` counts each `Implies`.
    "#]],
    );
}

#[test]
fn an_integer_is_the_difference_of_its_parts() {
    explains(
        "integers.typ",
        &["between"],
        expect![[r#"
        `between` recurses on `high⁺ + 1 − low`.
        - At `between (Int.add low 1) high`, `high⁺ + 1 − low` goes down, since `Int.less_equal low high` holds.
        - `high⁺` is the larger of `high` and 0.
        - The lemma `Int.less_equal~1` says that for `r = less_equal i j`, `r` is `Fls` if `j < i`; `r` is `Tru` if `i ≤ j`.
        - The lemma `Int.add~1` says that for `r = add i j`, `r⁻ ≤ i⁻ + j⁻` and `r = i + j`.
    "#]],
    );
}

#[test]
fn the_extremes_of_a_list_are_named_and_defined() {
    let source = "import \"std/nat.typ\"\nimport \"std/list.typ\"
val steps : List(Nat) = [3, 2]
val rec f : Nat → Nat = fun n → sum (map (fun k → if k <= n then f (n - k) else n) steps)
val rec top : List(Nat) → Nat = fun l → case l of [] → 0 | x :: r → max x (top r)
val rec g : List(Nat) → Nat = fun l → if top l == 0 then 0 else g [top l - 1, top l - 1, 0]";
    let certified = certify(source);
    let [least, greatest] = ["f", "g"].map(|name| why(&certified, name).unwrap());
    assert!(least.contains("`least r = 2`"), "{least}");
    assert!(
        greatest.starts_with("`g` recurses on `greatest l`.\n"),
        "{greatest}"
    );
    let definition = "`greatest` looks at the value of each `Cons.hd`, and takes the greatest.";
    assert!(greatest.contains(definition), "{greatest}");
}

#[test]
fn a_large_numeral_is_a_bound() {
    let source = "import \"std/nat.typ\"\nval rec go : Nat → Nat = fun i → if i < 1000000 then go (i + 1) else i";
    assert!(
        why(&certify(source), "go")
            .unwrap()
            .starts_with("`go` recurses on `1000000 − i`.\n")
    );
}

#[test]
fn what_holds_of_numerals_alone_is_not_stated() {
    let source = "import \"std/nat.typ\"\nval rec go : Nat → Nat = fun i → if i < 86400 then go (i + 3600) else i";
    let text = why(&certify(source), "go").unwrap();
    assert!(
        text.starts_with("`go` recurses on `86400 − i`.\n"),
        "{text}"
    );
    assert!(!text.contains("Every call"), "{text}");
}

#[test]
fn a_compound_test_is_quoted_as_it_is_written() {
    let sandbox = Sandbox::with(&[(
        "a.typ",
        "import \"std/nat.typ\"
val rec go : Nat → Nat → Nat = fun i n → if i == 7 || i >= n then i else go (i + 1) n",
    )]);
    sandbox.subcert("prove a.typ -o a.subcert").success();
    let shown = sandbox.subcert("show a.subcert go");
    shown
        .success()
        .says("since `i == 7 || i >= n` does not hold");
}

#[test]
fn ranks_that_are_compared_keep_their_constants() {
    let source = "import \"std/nat.typ\"
val rec outer : Nat → Nat = fun n → if n == 0 then 0 else
  let rec inner : Nat → Nat = fun i → if i < n then inner (i + 1) else outer (n - 1) in inner 0";
    let text = why(&certify(source), "outer").unwrap();
    assert!(
        text.contains("recurse on `n − 1`, then on `n` / `0`"),
        "{text}"
    );
}

#[test]
fn a_lemma_that_only_names_a_measure_is_not_spelt_out() {
    let source = fs::read_to_string(repository().join("corpus/measures/merge_sort.typ")).unwrap();
    let text = why(&certify(&source), "msort").unwrap();
    assert!(
        text.contains("- The proof uses the lemma `List.length~1`."),
        "{text}"
    );
}

#[test]
fn a_call_graph_names_the_ranks() {
    let source = fs::read_to_string(repository().join("corpus/measures/count_up.typ")).unwrap();
    let sandbox = Sandbox::with(&[("a.typ", &source)]);
    sandbox.subcert("prove a.typ -o a.subcert").success();
    sandbox.subcert("show a.subcert squares -o a.dot").success();
    let graph = String::from_utf8(sandbox.read("a.dot")).unwrap();
    assert!(graph.contains("bound − i"), "{graph}");
}
