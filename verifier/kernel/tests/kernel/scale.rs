//! Certificates that are deep, wide or heavily shared: no overflow, and bounded work.

use subcert_certificate::{Fixpoint, Node, NodeId, Rule, StepId, TextId, TheoremId};
use subcert_kernel::{Reason, check};

use crate::figures::MUNU;
use crate::support::{Builder, with_threads};

const DEEP: usize = 100_000;

/// Defines `name` as `layers` applications of `wrap` to `core`.
fn tower(builder: &mut Builder, name: &str, core: &str, layers: usize, wrap: fn(NodeId) -> Node) {
    let core = builder.node(core);
    let top = (0..layers).fold(core, |inner, _| builder.intern(wrap(inner)));
    builder.define(name, top);
}

/// Adds `times` copies of the step at `count - 1` to the last root.
fn repeat_steps(builder: &mut Builder, count: usize, times: usize) {
    let steps = &mut builder.blocks()[0].steps;
    let conclusion = steps.pop().unwrap();
    let last = steps[count - 1].clone();
    steps.extend(std::iter::repeat_n(last, times));
    steps.push(conclusion);
}

const INSTANTIATE: &str = "
    steps
      ⊢ t ∈ ∀X.Body ⊂ Instance  — forall_left(A)
        ⊢ t ∈ Instance ⊂ Instance  — reflexivity";

#[test]
fn nodes_that_unfold_exponentially_are_walked_once() {
    let mut builder = Builder::new("");
    tower(&mut builder, "Body", "V0", DEEP, |a| Node::Arrow(a, a));
    tower(&mut builder, "Instance", "A", DEEP, |a| Node::Arrow(a, a));
    builder.run(INSTANTIATE);
    repeat_steps(&mut builder, 2, DEEP);
    assert_eq!(builder.verdict(), "ok");
}

#[test]
fn a_wide_type_is_unfolded_once_and_searched_by_label() {
    const WIDTH: u32 = 50_000;
    let mut builder = Builder::new("");
    let texts = (0..WIDTH).map(|n| format!("z{n:05}"));
    builder.certificate.texts.extend(texts);
    for (name, payload) in [("Body", "V0"), ("Instance", "A")] {
        let payload = builder.node(payload);
        let sum = builder.intern(Node::Sum(
            (0..WIDTH).map(|n| (TextId(n), payload)).collect(),
        ));
        builder.define(name, sum);
    }
    builder.run(INSTANTIATE);
    repeat_steps(&mut builder, 2, WIDTH as usize);
    builder.run(
        "steps
           ⊢ t ∈ [z : A] ⊂ Instance  — sum
             ⊢ case(t; z = id) ∈ A ⊂ A  — reflexivity",
    );
    repeat_steps(&mut builder, 2, WIDTH as usize);
    assert_eq!(builder.verdict(), "ok");
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let mut builder = Builder::new("");
    let variable = format!("v{DEEP}");
    tower(&mut builder, "body", &variable, DEEP, Node::Lambda);
    builder.run("let f = fix x.body");
    tower(&mut builder, "unrolled", "f", DEEP, Node::Lambda);
    builder.run(
        "steps
           ⊢ f : A  — fix
             ⊢ unrolled : A  — assume",
    );
    assert_eq!(builder.local_verdict(), "ok");
}

/// Defines `low` as the end of a chain of `DEEP` bounds below `κ`.
fn chain_of_bounds() -> Builder {
    let mut builder = Builder::new("");
    let (subject, body, fixpoint) = (builder.node("u"), builder.node("A"), Fixpoint::Mu);
    let low = (0..DEEP).fold(builder.node("κ"), |size, _| {
        let of = builder.intern(Node::Recursive {
            fixpoint,
            size,
            body,
        });
        builder.intern(Node::OrdinalWitness { subject, of })
    });
    builder.define("low", low);
    builder
}

#[test]
fn long_successors_and_positivity_cost_nothing_to_ask_about() {
    let mut builder = chain_of_bounds();
    tower(&mut builder, "high", "κ", DEEP, Node::Successor);
    builder.run("steps\n ⊢ t ∈ μhigh N ⊂ μhigh+1 N  — monotonicity");
    repeat_steps(&mut builder, 1, DEEP);
    builder.run(
        "steps
           low ⊢ t ∈ A ⊂ A ∧ κ  — and_right
             ⊢ t ∈ A ⊂ A  — reflexivity",
    );
    repeat_steps(&mut builder, 2, DEEP);
    assert_eq!(builder.verdict(), "ok");
}

/// The step at `count - 1` of the last root is accepted a few times, but not `DEEP` times.
#[track_caller]
fn assert_work_is_bounded(mut builder: Builder, count: usize) {
    repeat_steps(&mut builder, count, 20);
    assert_eq!(builder.local_verdict(), "ok");
    repeat_steps(&mut builder, count, DEEP);
    let refusal = builder.refusal();
    assert_eq!(refusal.reason, Reason::WorkLimit);
    assert!(refusal.reason.is_limit());
}

#[test]
fn long_chains_of_bounds_reach_the_limit() {
    let mut builder = chain_of_bounds();
    builder.run("steps\n ⊢ t ∈ μlow N ⊂ μκ N  — monotonicity");
    assert_work_is_bounded(builder, 1);
}

#[test]
fn long_contexts_reach_the_limit() {
    let mut builder = Builder::new(
        "steps
           ⊢ t ∈ A ⊂ A  — transitivity
             ⊢ t ∈ A ⊂ A  — reflexivity
             ⊢ t ∈ A ⊂ A  — reflexivity",
    );
    let members = vec![builder.node("∞"); DEEP];
    builder.blocks()[0].steps[0].context = builder.intern(Node::Context(members));
    assert_work_is_bounded(builder, 3);
}

#[test]
fn long_guards_reach_the_limit() {
    let mut builder = Builder::new("");
    let (arrow, guard) = (builder.node("A → B"), builder.node("κ"));
    let guarded = (0..DEEP).fold(arrow, |inner, _| builder.intern(Node::And(inner, guard)));
    builder.define("Guarded", guarded);
    builder.run(
        "steps
           ⊢ abort abort : B  — arrow_elim
             ⊢ abort : Guarded  — abort
             ⊢ abort : A  — abort",
    );
    assert_work_is_bounded(builder, 3);
}

#[test]
fn many_instances_of_one_type_reach_the_limit() {
    // Each call gives another value to a parameter that the type does not use.
    let mut builder = Builder::new("");
    tower(&mut builder, "Body", "μo0 N", 5000, |a| Node::Arrow(a, a));
    builder.run("sequent S = α, β; ; ⊢ abort : Body");
    tower(&mut builder, "Own", "μS@0 N", 5000, |a| Node::Arrow(a, a));
    tower(&mut builder, "Instance", "μκ N", 5000, |a| {
        Node::Arrow(a, a)
    });
    builder.run("steps\n ⊢ abort : Instance  — call(1; κ, κ; )\nblock S\n ⊢ abort : Own  — abort");
    repeat_steps(&mut builder, 1, 5000);
    assert_eq!(builder.verdict(), "ok");
    let mut unused = builder.node("κ");
    for position in 0..5000 {
        unused = builder.intern(Node::Successor(unused));
        if let Rule::Call(call) = &mut builder.blocks()[0].steps[position].rule {
            call.arguments[1] = unused;
        }
    }
    assert_eq!(builder.verdict(), "WorkLimit");
}

#[test]
fn a_factorial_closure_is_refused() {
    const COUNT: usize = 12;
    let call = |image: fn(usize) -> usize| {
        let arguments: String = (0..COUNT).map(|j| format!("S@{}, ", image(j))).collect();
        let mut entries: Vec<_> = (0..COUNT).map(|j| (image(j), j)).collect();
        entries.sort();
        let entries: String = entries
            .iter()
            .map(|(i, j)| format!("{i} ≥ {j}, "))
            .collect();
        let last = format!("S@{COUNT}");
        format!(
            "{last} ⊢ print : {{}}  — call(1; {arguments} εo(t, μ{last} N); {entries} {COUNT} > {COUNT})"
        )
    };
    let script = format!(
        "sequent S = {}; ; ⊢ print : {{}}\nsteps\n⊢ print : {{}}  — print\nblock S\n{}\n{}\n⊢ print : {{}}  — print",
        "α, ".repeat(COUNT + 1),
        call(|j| (j + 1) % COUNT),
        call(|j| if j < 2 { 1 - j } else { j }),
    );
    assert_eq!(
        Builder::new(&script).refusal().to_string(),
        "theorem 0, block 1: the limit on the work of the size-change closure is reached"
    );
}

#[test]
fn the_first_fault_is_reported_whatever_the_threads() {
    let mut builder = Builder::new(MUNU);
    tower(&mut builder, "padding", "t", 10_000, Node::Lambda);
    let mut certificate = builder.certificate;
    certificate.theorems = vec![certificate.theorems[0].clone(); 3000];
    assert!(check(&certificate).is_ok());

    for theorem in [1400, 1500, 2999] {
        let step = &mut certificate.theorems[theorem].blocks[2].steps[3];
        step.premises.push(StepId(0));
    }
    let refusals =
        [1, 2, 7].map(|threads| with_threads(threads, || check(&certificate).unwrap_err()));
    assert_eq!(refusals[0].place.theorem(), Some(TheoremId(1400)));
    assert!(refusals.iter().all(|refusal| *refusal == refusals[0]));

    certificate.nodes.push(certificate.nodes[5].clone());
    let reason = check(&certificate).unwrap_err().reason;
    assert_eq!(reason, Reason::DuplicateNode(NodeId(5)));
}
