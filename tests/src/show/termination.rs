//! Why a definition terminates, in words, and the labels of its call graph.

use expect_test::expect;
use subcert::Loader;
use subcert::current::Certified;
use subcert_notation::current::Addresses;
use subcert_render::Audit;

use super::proved;
use crate::support::repository;

const NAT: &str = "type rec Nat = [Z | S of Nat]\n";
pub const ACKERMANN: &str = "val rec ack : Nat → Nat → Nat = fun m n →
  case (m, n) of (0, _) → S n | (S p, 0) → ack p n | (S p, S q) → ack p (ack m q)\n";
pub const PARITY: &str = "val rec even : Nat → Nat = fun n → case n of Z → S Z | S p → odd p
and odd : Nat → Nat = fun k → case even k of Z → S Z | S _ → Z\n";

pub fn certify(source: &str) -> Certified {
    let program = Loader::new().load_text("main.typ", source).unwrap();
    subcert::current::prove(&program).unwrap()
}

pub fn why(certified: &Certified, name: &str) -> Option<String> {
    let position = Addresses::new(certified.certificate()).find(name).unwrap();
    Audit::of(certified, "").why_terminates(position)
}

#[track_caller]
fn explains(source: &str, name: &str, lines: &[&str]) {
    let text = why(&certify(&format!("{NAT}{source}")), name).unwrap();
    assert_eq!(Vec::from_iter(text.lines()), lines);
}

#[test]
fn structural_recursion_names_only_the_argument_that_matters() {
    let add = "val rec add : Nat → Nat → Nat = fun m n → case m of Z → n | S p → S (add p n)\n";
    let lines = ["`add` recurses on `m`.", "- `add p n` makes `m` smaller."];
    explains(add, "add", &lines);
    // The two terms are one node, which has one set of names.
    let lines = [
        "`sum` recurses on `m`.",
        "- `sum p n` makes `m` smaller.",
        "- The variables of `sum` are named as in `add`: the certificate holds their code once.",
    ];
    explains(
        &(add.to_owned() + &add.replace("add", "sum")),
        "sum",
        &lines,
    );
    explains(
        "val rec f : Nat × Nat → Nat = fun (a, b) → case b of Z → a | S p → f (S a, p)",
        "f",
        &["`f` recurses on `b`.", "- `f (S a, p)` makes `b` smaller."],
    );
}

#[test]
fn lexicographic_recursion() {
    let lines = [
        "`ack` recurses on `m`, then on `n`.",
        "- `ack p (ack m q)` makes `m` smaller.",
        "- `ack p n` makes `m` smaller.",
        "- `ack m q` keeps `m` from growing and makes `n` smaller.",
    ];
    explains(ACKERMANN, "ack", &lines);
}

#[test]
fn permuted_recursion() {
    explains(
        "val rec f : Nat → Nat → Nat = fun a b → case a of Z → b | S p → f b p",
        "f",
        &[
            "`f` recurses on `a` and `b` together. An endless chain of calls would pass on a size that shrinks for ever.",
            "- `f b p` makes `b` smaller than `a` was and makes `a` no larger than `b` was.",
        ],
    );
}

#[test]
fn a_stream_is_productive() {
    explains(
        "type corec Stream = {} → {head : Nat; tail : Stream}
        val rec from : Nat → Stream = fun n _ → {head = n; tail = from (S n)}",
        "from",
        &[
            "`from` is productive: it recurses on the observed depth.",
            "- `from (S n)` is observed less deeply than its caller.",
        ],
    );
}

#[test]
fn one_call_in_two_branches_may_have_two_effects() {
    let streams = std::fs::read_to_string(repository().join("corpus/paper/streams.typ")).unwrap();
    let text = why(&certify(&streams), "filter").unwrap();
    let lines = [
        "`filter` is productive: it recurses on the observed depth, then on `f`.",
        "- `filter f' t` is observed less deeply than its caller.",
        "- Elsewhere, `filter f' t` is observed no more deeply than its caller and makes `f` smaller.",
    ];
    assert_eq!(Vec::from_iter(text.lines()), lines);
}

#[test]
fn local_functions_go_by_their_names() {
    explains(
        "val double : Nat → Nat = fun n →
          let rec go : Nat → Nat = fun k → case k of Z → n | S j → S (go j) in go n",
        "double",
        &["`go` recurses on `k`.", "- `go j` makes `k` smaller."],
    );
    explains(
        "val rec f : Nat → Nat = fun n → case n of Z → Z | S p →
          let rec go : Nat → Nat = fun n → case n of Z → f p | S j → S (go j) in go n",
        "f",
        &[
            "`f` and `go` call each other, and recurse on `n` of `f`, then on `n`. Not every call makes something smaller, but every cycle of calls does.",
            "- In `f`, `go` keeps `n` of `f` from growing.",
            "- In `go`, `f p` makes `n` of `f` smaller.",
            "- In `go`, `go j` keeps `n` of `f` from growing and makes `n` smaller.",
        ],
    );
}

#[test]
fn a_member_is_explained_by_its_group_with_its_own_calls_first() {
    let summary = "`even` and `odd` call each other, and recurse on `n` / `k`. Not every call makes something smaller, but every cycle of calls does.";
    let even = "- In `even`, `odd p` makes `k` smaller than `n` was.";
    let odd = "- In `odd`, `even k` makes `n` no larger than `k` was.";
    explains(PARITY, "even", &[summary, even, odd]);
    explains(PARITY, "odd", &[summary, odd, even]);

    let apart = "val rec f : Nat → Nat = fun n → case n of Z → Z | S p → f p
        and g : Nat → Nat = fun n → S n";
    explains(apart, "g", &["`g` is on no cycle of calls in this proof."]);
}

#[test]
fn recursion_through_two_types_is_on_parts() {
    let types = "type rec Expr = [Num of Nat | If of Test × Expr × Expr]
        and Test = [Less of Expr × Expr | Not of Test]
        val rec value : Expr → Nat = fun e →
          case e of Num n → n | If (t, a, b) → (case holds t of Z → value a | S _ → value b)\n";
    let holds = |less| {
        format!(
            "{types}and holds : Test → Nat = fun t → case t of Not u → holds u | Less (a, b) → {less}"
        )
    };
    let lines = [
        "`holds` and `value` call each other, and recurse on `t` / `e`: each call is on a part of its argument.",
        "- In `holds`, `value b` is on a part of `t`.",
        "- In `holds`, `holds u` is on a part of `t`.",
        "- In `value`, `holds t` is on a part of `e`.",
        "- In `value`, `value b` is on a part of `e`.",
        "- In `value`, `value a` is on a part of `e`.",
    ];
    explains(&holds("value b"), "holds", &lines);

    // It is no larger, but no part.
    let source = holds("value (case a of Num _ → a | If _ → b)");
    let text = why(&certify(&format!("{NAT}{source}")), "holds").unwrap();
    assert!(!text.contains("a part of"), "{text}");
    assert!(text.contains("the largest `Less.2` in `t`"), "{text}");
}

#[test]
fn lemmas_specialised_blocks_and_splits_are_told() {
    let source = repository().join("corpus/search/precision.typ");
    let certified = certify(&std::fs::read_to_string(source).unwrap());
    for (name, phrase) in [
        ("quotient", "`quotient (minus p b) b` makes `a` smaller."),
        (
            "quotient",
            "`minus` returns nothing larger than its `a` here, by the lemma `minus~",
        ),
        (
            "flip",
            "When `up` is `Tru`, `flip Fls n` keeps `n` from growing.",
        ),
        (
            "flip",
            "When `up` is `Fls`, `flip Tru p` makes `n` smaller.",
        ),
        ("count", "takes each constructor of an argument in turn"),
        ("differ", "`differ c c c` leads to another case"),
        (
            "size",
            "`size`, as used in `sum_by size t.kids`, makes `t` smaller",
        ),
        ("fibonacci", "`fibonacci` is productive"),
        ("euclid", "It assumes `abort`"),
    ] {
        let text = why(&certified, name).unwrap();
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
    assert!(!why(&certified, "count").unwrap().contains("∀X.X"));
    assert_eq!(why(&certified, "pred"), None);
    assert_eq!(Audit::of(&certified, "").why_terminates(usize::MAX), None);
}

/// The proofs of these take cases on their arguments, and give each case a block.
#[test]
fn what_holds_in_only_some_cases_is_said_of_those() {
    let start = "val rec f : Nat → Nat → Nat = fun a b → ";
    let helpers = "val pred : Nat → Nat = fun n → case n of Z → Z | S p → p
val positive : Nat → [Tru | Fls] = fun n → case n of Z → Fls | S _ → Tru\n";
    let calls = |body: &str| {
        let text = why(&certify(&format!("{NAT}{helpers}{start}{body}")), "f").unwrap();
        let is_note = |line: &&str| line.starts_with("- The proof") || line.contains("returns");
        String::from_iter(text.split_inclusive('\n').filter(|it| !is_note(it)))
    };
    // With `b` at 0, the call keeps it there.
    expect![[r#"
        `f` recurses on `b`.
        - When `a` is `S _`, `f b (pred b)` makes `b` smaller; or else it leads to a case that does not lead back.
    "#]].assert_eq(&calls("if positive a then f b (pred b) else Z"));
    expect![[r#"
        `f` recurses on `a.S` / `a`, then on `b`. Not every call makes something smaller, but every cycle of calls does.
        - When `a` is `S _`, `f (pred a) 9` makes `a` no larger than `a.S` was.
        - When `a` is `S _`, `f a (pred b)` keeps `a.S` from growing and makes `b` smaller.
        - When `b` is `S _`, `f a (pred b)` makes `a.S` smaller than `a` was; or else it leads to a case that does not lead back.
        `f` recurses on `b`.
        - When `a` is `Z`, `f a (pred b)` makes `b` smaller.
    "#]].assert_eq(&calls(
        "if positive b then f a (pred b) else if positive a then f (pred a) 9 else Z",
    ));
}

#[test]
fn a_case_may_be_that_of_a_field_and_an_argument_may_be_empty() {
    explains(
        "val rec f : {e : ∀X.X; up : [Tru | Fls]} → Nat → Nat = fun r n → case r.up of
  | Tru → f {e = r.e; up = Fls} (S n)
  | Fls → case n of Z → Z | S p → f {e = r.e; up = Fls} p",
        "f",
        &[
            "`f` recurses on `n`.",
            "- When `r.up` is `Fls`, `f {e = r.e; up = Fls} p` makes `n` smaller.",
            "`f` makes calls that lie on no cycle.",
            "- `f {e = r.e; up = Fls} (S n)` leads to another case, which does not lead back.",
        ],
    );
}

#[test]
fn a_large_cycle_is_told_briefly() {
    const MEMBERS: usize = 40;
    let member = |n| {
        let next = (n + 1) % MEMBERS;
        format!("f{n} : Nat → Nat = fun n → case n of Z → Z | S p → f{next} p")
    };
    let members = Vec::from_iter((0..MEMBERS).map(member)).join("\nand ");
    let text = why(&certify(&format!("{NAT}val rec {members}")), "f33").unwrap();
    let lines = Vec::from_iter(text.lines());
    assert!(lines[0].contains("and 36 more call each other"), "{text}");
    assert_eq!(lines[1], "- In `f33`, `f34 p` makes `n` smaller.");
    assert_eq!(lines[11..], ["- The proof has 30 more calls."]);
}

#[test]
fn show_explains_and_labels_the_calls() {
    let sandbox = proved(&format!("{NAT}{ACKERMANN}{PARITY}"));
    let show = |arguments| {
        sandbox
            .subcert(&format!("show main.subcert {arguments}"))
            .success()
    };
    show("ack").says("\nwhy it terminates\n  `ack` recurses on `m`, then on `n`.\n");
    show("odd")
        .says("In `odd`, `even k`")
        .says("val \"even and odd\"");
    show("ack --format dot").says("\" ack m q \\l\" + \"      m   n \\l\" + \"  m   0   ∞ \\l\"");
    show("odd --format dot")
        .says("[label = \"odd\\l\"")
        .says(" even k ");
    show("ack --format graphml").says("<data key=\"call\">ack m q</data>");
}
