//! The prover as a library: verdicts, determinism, cancelling, and growing programs.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use subcert_prover::current::{Outcome, Prover};
use subcert_prover::{Control, Verdict};
use subcert_syntax::{ClaimId, Loader, Program};

const NAT: &str = "type Nat = μN.[Z | S of N]\n";

fn load(text: &str) -> Program {
    Loader::new()
        .load_text("a.typ", &format!("{NAT}{text}"))
        .unwrap()
}

fn prove(text: &str) -> Outcome {
    let outcome = Prover::new().prove(&load(text), &Control::default());
    if let Some(certificate) = &outcome.certificate {
        subcert_kernel::current::check(certificate).unwrap();
    }
    outcome
}

fn message(verdict: &Verdict) -> &str {
    match verdict {
        Verdict::Failed(diagnostic) => &diagnostic.message,
        other => panic!("{other:?} is no failure"),
    }
}

#[test]
fn flags_decide_what_a_finding_means() {
    let outcome =
        prove("!val a : Nat = {}  ?val b : Nat = {}  ?val c : Nat = Z  val d : Nat = S Z");
    let expected = [
        Verdict::Refused,
        Verdict::Open,
        Verdict::Proved { position: 0 },
        Verdict::Proved { position: 1 },
    ];
    assert_eq!(outcome.verdicts, expected);
    assert_eq!(outcome.certificate.unwrap().theorems.len(), 2);
}

#[test]
fn a_limit_on_unrolling_is_part_of_a_claims_content() {
    let body = "f : [Z | S of Nat] → {} = fun n → case n of Z → {} | S p → f p";
    let outcome = prove(&format!(
        "val rec {body}  !val rec[1] {body}  val rec[2] {body}"
    ));
    assert_eq!(outcome.verdicts[1], Verdict::Refused);
    let certificate = outcome.certificate.unwrap();
    assert_eq!(
        (certificate.claims.len(), certificate.theorems.len()),
        (2, 1)
    );
}

#[test]
fn a_failed_inference_causes_no_further_errors() {
    let outcome = prove("val bad = Z.field  val user : Nat → Nat = fun n → bad n n");
    assert_eq!(message(&outcome.verdicts[0]), "`bad` is not well typed");
    assert!(matches!(outcome.verdicts[1], Verdict::Proved { .. }));
    assert!(outcome.certificate.is_none());
}

#[test]
fn a_type_that_keeps_growing_ends_the_search() {
    let outcome = prove(
        "val rec f = fun t → case t of
           | Node (x, y) → f (f y)
           | Leaf → Node (Node (t, Lazy (fun b → t)), Node (Leaf, Node (Node (t, t), t)))
           | Lazy g → g Fls",
    );
    assert!(message(&outcome.verdicts[0]).starts_with("`f`"));
}

#[test]
fn types_that_double_at_each_let_stay_shared() {
    let lets: String = (0..100)
        .map(|i| format!("let x{} = (x{i}, x{i}) in ", i + 1))
        .collect();
    let outcome = prove(&format!("val big = fun x0 → {lets} x100"));
    assert!(outcome.certificate.unwrap().nodes.len() < 5_000);
}

#[test]
fn the_certificate_does_not_depend_on_the_threads() {
    let define = |i| format!("val rec f{i} = fun n → case n of Z → C{i} | S p → f{i} p\n");
    let text: String = (0..200).map(define).collect();
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| prove(&text).certificate.unwrap())
    });
    assert_eq!(one, four);
}

#[test]
fn a_cancelled_claim_fails_and_is_tried_again() {
    let program = load("!val one : Nat = {}");
    let mut prover = Prover::new();
    let control = Control {
        cancel: Some(&AtomicBool::new(true)),
        progress: None,
    };
    assert_eq!(
        message(&prover.prove(&program, &control).verdicts[0]),
        "`one` was not decided"
    );
    assert_eq!(
        prover.prove(&program, &Control::default()).verdicts,
        [Verdict::Refused]
    );
}

#[test]
fn only_new_and_forgotten_claims_are_searched() {
    let mut prover = Prover::new();
    let searched = |prover: &mut Prover, text: &str| {
        let reports = Mutex::new(Vec::new());
        let progress = |done, total| reports.lock().unwrap().push((done, total));
        let outcome = prover.prove(
            &load(text),
            &Control {
                cancel: None,
                progress: Some(&progress),
            },
        );
        subcert_kernel::current::check(&outcome.certificate.unwrap()).unwrap();
        reports.into_inner().unwrap()
    };
    assert_eq!(searched(&mut prover, "val z = {z = Z}"), [(1, 1)]);
    // The new label sorts before the old ones, which the remembered proof must survive.
    assert_eq!(
        searched(&mut prover, "val z = {z = Z}  val a = {a = z.z}"),
        [(1, 1)]
    );
    prover.forget_from(ClaimId(0));
    assert_eq!(
        searched(&mut prover, "val z = {z = Z}  val a = {a = z}"),
        [(1, 2), (2, 2)]
    );
}

#[test]
fn a_thousand_quantifiers_run_out_of_fuel_rather_than_memory() {
    let names = Vec::from_iter((0..1_000).map(|n| format!("x{n}")));
    let (parameters, tuple) = (names.join(" "), names.join(", "));
    let outcome = prove(&format!("val all = fun {parameters} → ({tuple})"));
    assert!(message(&outcome.verdicts[0]).ends_with("ran out of fuel"));
}

#[test]
fn a_small_claim_may_use_a_large_inferred_type() {
    let outcome = prove(&format!(
        "val long = {} []  val list : μL.[Nil | Cons of {{hd : Nat; tl : L}}] = long",
        "S Z :: Z :: ".repeat(5_000)
    ));
    assert_eq!(outcome.certificate.unwrap().claims.len(), 2);
}

/// A chain of helpers that state no size, each used in the recursion of a function of its own.
fn chain(length: usize) -> String {
    let link = |i: usize| {
        format!(
            "val h{} : Nat → Nat = fun n → h{i} n
         val rec f{i} : Nat → Nat = fun n → case n of Z → Z | S p → f{i} (h{i} p)\n",
            i + 1
        )
    };
    "val h0 : Nat → Nat = fun n → case n of Z → n | S p → p\n".to_owned()
        + &String::from_iter((0..length).map(link))
}

#[test]
fn a_lemma_is_proved_once_whichever_thread_asks() {
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| prove(&chain(60)).certificate.unwrap())
    });
    assert_eq!(one.theorems.len(), one.claims.len() + 60);
    assert_eq!(one, four);
}

#[test]
fn a_group_takes_as_many_steps_for_each_member_however_large_it_is() {
    let steps = |size: usize| {
        let member = |i: usize| {
            format!(
                "f{i} : Nat → Nat = fun n → case n of Z → Z | S p → f{} p",
                (i + 1) % size
            )
        };
        let text = format!(
            "val rec {}",
            Vec::from_iter((0..size).map(member)).join(" and ")
        );
        let theorems = prove(&text).certificate.unwrap().theorems;
        theorems
            .iter()
            .flat_map(|theorem| &theorem.blocks)
            .map(|block| block.steps.len())
            .sum::<usize>()
    };
    assert_eq!(steps(300) - steps(200), steps(200) - steps(100));
}
