//! Inferred types that must not make a certificate grow faster than its source.

use subcert_certificate::current::Certificate;
use subcert_prover::Control;
use subcert_prover::current::Prover;
use subcert_syntax::Loader;

#[track_caller]
fn certificate(text: &str) -> Certificate {
    let program = Loader::new().load_text("a.typ", text).unwrap();
    let outcome = Prover::new().prove(&program, &Control::default());
    let certificate = (outcome.certificate).unwrap_or_else(|| panic!("{:?}", outcome.verdicts));
    subcert_kernel::current::check(&certificate).unwrap();
    certificate
}

/// `line` for each number below `count`: `#` stands for it, and `%` for the next in a ring.
fn lines(count: usize, line: &str, separator: &str) -> String {
    let fill = |n: usize| {
        let next = (n + 1) % count;
        (line.replace('#', &n.to_string())).replace('%', &next.to_string())
    };
    Vec::from_iter((0..count).map(fill)).join(separator)
}

#[track_caller]
fn assert_linear(source: impl Fn(usize) -> String) {
    let [small, large] = [120, 360].map(|size| certificate(&source(size)).to_binary().len());
    assert!(large < 4 * small, "{small} bytes, then {large}");
}

#[test]
fn a_wide_match_with_no_signature_and_unused_payloads() {
    assert_linear(|width| {
        let rows = lines(width, "C# Z → D# | C# (S x) → D%", " | ");
        format!("val f = fun a → case a of {rows}\nval one = f (C0 (S {{}}))\neval f (C1 (S f))")
    });
}

#[test]
fn a_variable_that_is_taken_and_given_keeps_its_quantifier() {
    let rows = lines(120, "C# _ → abort", " | ");
    certificate(&format!(
        "val f = fun a → case a of Keep x → x | {rows}
         val a : [A] = f (Keep A)
         val b : [B] = f (Keep B)
         !val c : [A] = f (Keep B)"
    ));
}

#[test]
fn a_type_without_its_quantifiers_leaves_its_users_polymorphic() {
    let (rows, fields) = (
        lines(120, "C# x → Z", " | "),
        lines(120, "l# = abort", "; "),
    );
    certificate(&format!(
        "val takes = fun a → case a of {rows}
         val passes = fun x → takes (C1 x)
         val a : ∀X.X → [Z] = passes
         val gives = fun _ → {{{fields}}}
         val either = fun b y → case b of T → y | F → (gives {{}}).l1
         val b : ∀X.[T | F] → X → X = either"
    ));
}

#[test]
fn a_large_group_with_polymorphic_members() {
    let in_a_ring = "f# n x = case n of Z → x | S p → f% p x";
    for (member, argument) in [(in_a_ring, "2"), ("f# x = x", "")] {
        assert_linear(|members| {
            let group = lines(members, member, " and ");
            format!("val rec {group}\nval a : [A] = f7 {argument} A\nval b : [B] = f7 {argument} B")
        });
    }
}

#[test]
fn a_signature_with_a_hole_in_it_keeps_the_quantifier_outside_its_group() {
    let group = lines(20, "f# x = x", " and ");
    let text = format!("val rec first : ? → ? = fun x → x and {group}\nval a : [A] = first A");
    let (program, certificate) = (Loader::new().load_text("a.typ", &text), certificate(&text));
    assert!(subcert_matcher::current::match_claims(&program.unwrap(), &certificate).is_ok());
}
