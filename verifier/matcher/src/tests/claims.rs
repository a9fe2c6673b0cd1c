use subcert_certificate::current::{ClaimKind, Node, TheoremId};
use subcert_language::ClaimId;

use super::builder::{Stated, Table, check, compare, eval, optional, program, val};
use crate::{Difference, WORK_LIMIT, signature};

/// The source's claims that were matched; or the two positions of the mismatch, and whether it is
/// in the headings.
fn outline(
    table: &Table,
    source: &str,
    claims: &[Stated],
) -> Result<Vec<u32>, (Option<u32>, usize, bool)> {
    match table.compare(source, claims) {
        Ok(matched) => Ok(matched.iter().map(|pair| pair.claim.0).collect()),
        Err(at) => Err((
            at.claim.map(|id| id.0),
            at.position,
            at.difference == Difference::Heading,
        )),
    }
}

#[test]
fn headings_must_agree() {
    let t = Table::default();
    let (nothing, unit) = (t.nothing(), t.unit());
    let claims = [
        ("val x : {} = {}", val("x", nothing, unit)),
        ("val y : {} = {}", val("y", nothing, unit)),
        ("?val x : {} = {}", optional(val("x", nothing, unit))),
        ("check {} ⊂ {}", check(unit, unit)),
        ("?check {} ⊂ {}", optional(check(unit, unit))),
        ("eval {}", eval(nothing, unit)),
    ];
    for (source, own) in claims {
        for (_, claim) in claims {
            let expected = (claim != own).then_some(Difference::Heading);
            assert_eq!(
                t.single(source, claim).err(),
                expected,
                "{source} against {claim:?}"
            );
        }
    }
    let typing_as_check = (ClaimKind::Check, false, eval(nothing, unit).2);
    assert!(t.single("check {} ⊂ {}", typing_as_check).is_err());
}

#[test]
fn each_part_of_a_statement_counts() {
    let t = Table::default();
    let (nothing, abort, a, b) = (t.nothing(), t.add(Node::Abort), t.tag("A"), t.tag("B"));
    assert_eq!(
        t.single("val x : [A] = {}", val("x", nothing, a)),
        Ok(false)
    );
    assert!(t.single("val x : [A] = {}", val("x", nothing, b)).is_err());
    assert!(t.single("val x : [A] = {}", val("x", abort, a)).is_err());
    assert_eq!(t.single("val x = {}", val("x", nothing, b)), Ok(true));
    assert!(t.single("val x = {}", val("x", abort, b)).is_err());
    assert_eq!(t.single("eval {}", eval(nothing, b)), Ok(true));
    assert_eq!(t.single("check [A] ⊂ [B]", check(a, b)), Ok(false));
    for (left, right) in [(a, a), (b, b), (b, a)] {
        assert!(t.single("check [A] ⊂ [B]", check(left, right)).is_err());
    }
}

#[test]
fn nothing_is_missing_extra_or_moved() {
    let t = Table::default();
    let [x, y] = ["x", "y"].map(|name| val(name, t.nothing(), t.unit()));
    let source = "val x = {} !val a = {} val y = {}";
    assert_eq!(outline(&t, source, &[x, y]), Ok(vec![0, 2]));
    assert_eq!(outline(&t, source, &[x]), Err((Some(2), 1, true)));
    assert_eq!(outline(&t, source, &[y, x]), Err((Some(0), 0, true)));
    assert_eq!(outline(&t, source, &[x, y, y]), Err((None, 2, true)));
    assert_eq!(outline(&t, "!val x = {}", &[x]), Err((None, 0, true)));
    assert_eq!(outline(&t, "", &[]), Ok(vec![]));
}

/// Compares a certificate that has all of `theorems`, but claims only those at `claimed`.
fn with_lemmas(
    t: &Table,
    source: &str,
    theorems: &[Stated],
    claimed: &[usize],
) -> Result<usize, Difference> {
    let mut certificate = t.certificate(theorems);
    certificate.claims = claimed.iter().map(|&at| certificate.claims[at]).collect();
    let outcome = compare(source, &certificate, WORK_LIMIT);
    outcome
        .map(|matched| matched.len())
        .map_err(|mismatch| mismatch.difference)
}

#[test]
fn an_unclaimed_theorem_is_a_lemma_about_a_claimed_term() {
    let t = Table::default();
    let x = val("x", t.nothing(), t.unit());
    let lemma = val("y", t.nothing(), t.product(&[], true));
    let source = "val x : {} = {}";
    assert_eq!(with_lemmas(&t, source, &[x, lemma, lemma], &[0]), Ok(1));
    assert_eq!(with_lemmas(&t, source, &[lemma, x], &[1]), Ok(1));
    let another_term = val("y", t.add(Node::Abort), t.unit());
    let its_constant = val("y", t.add(Node::Constant(TheoremId(0))), t.unit());
    for extra in [another_term, its_constant, check(t.unit(), t.unit())] {
        let outcome = with_lemmas(&t, source, &[x, extra, extra], &[0]);
        assert_eq!(outcome, Err(Difference::UnclaimedTheorem));
    }
    let outcome = with_lemmas(&t, "?val x = {}", &[lemma], &[]);
    assert_eq!(outcome, Err(Difference::UnclaimedTheorem));
}

#[test]
fn a_later_claim_may_be_an_earlier_lemma() {
    let t = Table::default();
    let x = val("x", t.nothing(), t.unit());
    let y = val("y", t.nothing(), t.tag("A"));
    let user = val("a", t.add(Node::Constant(TheoremId(0))), t.tag("A"));
    let source = "val x : {} = {} val a : [A] = x val y : [A] = {}";
    assert_eq!(with_lemmas(&t, source, &[x, y, user], &[0, 2, 1]), Ok(3));
}

#[test]
fn a_lemma_stands_neither_for_a_claim_nor_for_a_constant() {
    let t = Table::default();
    let (x, lemma) = (
        val("x", t.nothing(), t.unit()),
        val("x", t.nothing(), t.tag("A")),
    );
    assert!(with_lemmas(&t, "val x : {} = {}", &[x, lemma], &[1]).is_err());
    for theorem in 0..2 {
        let user = eval(t.add(Node::Constant(TheoremId(theorem))), t.unit());
        let outcome = with_lemmas(&t, "val x : {} = {} eval x", &[x, lemma, user], &[0, 2]);
        assert_eq!(outcome.is_ok(), theorem == 0);
    }
}

#[test]
fn optional_claims_may_be_absent() {
    let t = Table::default();
    let maybe = |label| optional(check(t.tag(label), t.unit()));
    let (a, b, x) = (maybe("A"), maybe("B"), val("x", t.nothing(), t.unit()));
    let source = "?check [A] ⊂ {} ?check [B] ⊂ {} ?val y = {} val x = {}";
    assert_eq!(outline(&t, source, &[a, b, x]), Ok(vec![0, 1, 3]));
    assert_eq!(outline(&t, source, &[b, x]), Ok(vec![1, 3]));
    assert_eq!(outline(&t, source, &[x]), Ok(vec![3]));
    assert_eq!(outline(&t, source, &[b, a, x]), Err((Some(3), 1, true)));
    // The blame goes to the claim that was nearly right.
    assert_eq!(
        outline(&t, source, &[maybe("a"), x]),
        Err((Some(1), 0, false))
    );
    assert_eq!(
        outline(&t, "?check [A] ⊂ {}", &[b]),
        Err((Some(0), 0, false))
    );
}

#[test]
fn a_constant_is_the_definition_in_force() {
    let t = Table::default();
    let (unit, abort) = (t.unit(), t.add(Node::Abort));
    let source = "val x = {} ?val y = {} val x = abort ?val x = {} eval x";
    let definitions = [
        val("x", t.nothing(), unit),
        val("x", abort, unit),
        optional(val("x", t.nothing(), unit)),
    ];
    for theorem in 0..3 {
        let user = eval(t.add(Node::Constant(TheoremId(theorem))), unit);
        let claims = [&definitions[..], &[user]].concat();
        assert_eq!(t.compare(source, &claims).is_ok(), theorem == 1);
    }
}

#[test]
fn a_repeated_claim_is_checked_against_each_theorem() {
    let t = Table::default();
    let good = val("x", t.nothing(), t.unit());
    let source = "val x : {} = {} val x : {} = {}";
    let mut shared = t.certificate(&[good]);
    shared.claims.push(shared.claims[0]);
    assert!(compare(source, &shared, WORK_LIMIT).is_ok());
    assert!(
        t.compare(source, &[good, val("x", t.add(Node::Abort), t.unit())])
            .is_err()
    );
    assert!(
        t.compare(source, &[good, val("x", t.nothing(), t.tag("A"))])
            .is_err()
    );
}

#[test]
fn annotations_that_spell_the_type_out_leave_nothing_to_infer() {
    let t = Table::default();
    let (a, b) = (t.tag("A"), t.tag("B"));
    let identity = t.add(Node::Lambda(t.add(Node::Var(0))));
    let is_inferred = |source, ty| t.single(source, val("a", identity, ty)).unwrap();
    let spelled = "val a (x : [A]) : [A] = x";
    assert!(!is_inferred(spelled, t.arrow(a, a)));
    for ty in [t.arrow(b, a), t.arrow(a, b), a] {
        assert!(is_inferred(spelled, ty));
    }
    for open in [
        "val a (x : [A]) = x",
        "val a x : [A] = x",
        "val a (x : ?) : [A] = x",
    ] {
        assert!(is_inferred(open, t.arrow(a, a)), "{open}");
    }
}

#[test]
fn annotations_are_found_past_a_pattern_and_in_a_group() {
    let t = Table::default();
    let ty = t.arrow(t.unit(), t.arrow(t.unit(), t.unit()));
    let nodes = t.certificate(&[]).nodes;
    let count = |source, claim| {
        signature::parts(&program(source), ClaimId(claim), &nodes, ty).map(|pairs| pairs.len())
    };
    assert_eq!(
        count("val a ((x, y) : {} × {}) (z : {}) : {} = x", 0),
        Some(3)
    );
    let group = "val rec a (x : {}) : {} = x and b (x : {}) (y : {}) : {} = x";
    assert_eq!([count(group, 1), count(group, 2)], [Some(2), Some(3)]);
}
