//! The node and the rule of numerals: one forgery per condition.

use subcert_certificate::current::{Node, TextId};
use subcert_kernel::Reason;

use crate::rules::table;
use crate::support::{Builder, check};
use crate::table::assert_nodes;

#[test]
fn a_numeral_has_one_spelling() {
    assert_nodes("ok", &["num(Z, S; )", "num(Z, Z; 0, 1)", "λx.num(S, Z; 7)"]);
    assert_nodes("TrailingZero", &["num(Z, S; 0)", "num(Z, S; 1, 0)"]);
    assert_nodes("WrongSort", &["num(Z, S; 1) → A", "num(Z, S; 1)+1"]);
    for (zero, successor) in [(TextId(52), TextId(0)), (TextId(0), TextId(52))] {
        let (mut builder, digits) = (Builder::new(""), Vec::new());
        builder.intern(Node::Numeral {
            zero,
            successor,
            digits,
        });
        assert_eq!(builder.verdict(), "MissingText");
    }
}

#[test]
fn numerals_may_use_sixteen_pairs_of_constructors() {
    let with_pairs = |count| {
        let mut builder = Builder::new("");
        for (zero, digits) in (0..count).flat_map(|n| [(n, vec![]), (n, vec![1])]) {
            let (zero, successor) = (TextId(zero), TextId(0));
            builder.intern(Node::Numeral {
                zero,
                successor,
                digits,
            });
        }
        check(&builder.certificate).err().map(|it| it.reason)
    };
    assert_eq!(with_pairs(16), None);
    assert_eq!(with_pairs(17), Some(Reason::SpellingLimit));
    assert!(Reason::SpellingLimit.is_limit());
}

#[test]
fn numeral() {
    table(
        "let n = num(Z, S; 2)
        let k = λx.S[S[x]]
        ⊢ n : B  — numeral
          ⊢ Z[()] : A  — assume
          ⊢ λx.S[x] : A → A  — assume
          ⊢ k : A → B  — assume",
        &[
            ("S; 2)", "S; 3)", "ok"),
            ("S; 2)", "S; 0, 1)", "ok"),
            ("S; 2)", "S; 1)", "NumeralTooSmall"),
            ("S; 2)", "S; )", "NumeralTooSmall"),
            ("S[S[x]]", "x", "ok"),
            ("S[S[x]]", "S[S[S[x]]]", "NumeralTooSmall"),
            ("S[S[x]]", "S[Z[x]]", "Premise(2, Subject)"),
            ("S[S[x]]", "S[()]", "Premise(2, Subject)"),
            ("S[S[x]]", "S[x.S]", "Premise(2, Subject)"),
            ("λx.S[S[x]]", "fix x.S[S[x]]", "Premise(2, Subject)"),
            ("num(Z, S; 2)", "S[S[Z[()]]]", "Conclusion(Subject)"),
            ("num(Z,", "num(O,", "Premise(0, Subject)"),
            ("Z[()] :", "Z[abort] :", "Premise(0, Subject)"),
            ("Z, S;", "Z, T;", "Premise(1, Subject)"),
            ("λx.S[x] :", "λx.x :", "Premise(1, Subject)"),
            ("A → A", "A → B", "Premise(1, Type)"),
            ("A → A", "B → A", "Premise(1, Type)"),
            ("k : A → B", "k : B → B", "Premise(2, Type)"),
            ("k : A → B", "k : A → A", "Premise(2, Type)"),
        ],
    );
}

#[test]
fn zero_is_at_least_nothing() {
    table(
        "let k = λx.x
        ⊢ num(Z, S; ) : B  — numeral
          ⊢ Z[()] : A  — assume
          ⊢ λx.S[x] : A → A  — assume
          ⊢ k : A → B  — assume",
        &[("k = λx.x", "k = λx.S[x]", "NumeralTooSmall")],
    );
}

#[test]
fn a_numeral_is_weakly_normal() {
    table(
        "let r = {l = num(Z, S; 5)}
        ⊢ r : C  — product_intro
          ⊢ r ∈ {..} ⊂ C  — assume",
        &[],
    );
}
