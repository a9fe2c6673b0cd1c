//! Certificates that are deep, wide or heavily shared: no overflow, and bounded work.

use subcert_certificate::current::{
    Field, Fixpoint, MAX_TABLE_LENGTH, Node, NodeId, Rule, StepId, TextId, TheoremId,
};
use subcert_kernel::{Place, Reason};

use crate::figures::MUNU;
use crate::support::{Builder, check, with_threads};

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

const WIDTH: u32 = 50_000;

/// `WIDTH` labels, each with the same `component`.
fn wide_fields(builder: &mut Builder, component: &str) -> Vec<Field> {
    let texts = &mut builder.certificate.texts;
    texts.extend((texts.len() as u32..WIDTH).map(|n| format!("z{n:05}")));
    let component = builder.node(component);
    (0..WIDTH).map(|n| (TextId(n), component)).collect()
}

/// Defines `name` as a variant of `WIDTH` constructors.
fn wide_sum(builder: &mut Builder, name: &str, payload: &str) {
    let constructors = wide_fields(builder, payload);
    let sum = builder.intern(Node::Sum(constructors));
    builder.define(name, sum);
}

#[test]
fn a_wide_type_is_unfolded_once_and_searched_by_label() {
    let mut builder = Builder::new("");
    wide_sum(&mut builder, "Body", "V0");
    wide_sum(&mut builder, "Instance", "A");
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
fn long_chains_of_bounds_reach_the_limit_where_it_is_documented() {
    let mut builder = chain_of_bounds();
    builder.run("steps\n ⊢ t ∈ A ⊂ A  — reflexivity");
    repeat_steps(&mut builder, 1, DEEP);
    builder.run("steps\n ⊢ t ∈ μlow N ⊂ μκ N  — monotonicity");
    let items = builder.certificate.nodes.len() + DEEP;
    let allowed = ((1 << 31) + 512 * items) / (64 * (DEEP + 1));
    repeat_steps(&mut builder, 1, allowed + 1);
    let place = builder.refusal().place;
    let is_expected =
        matches!(place, Place::Step(TheoremId(1), _, step, _) if step.index() == allowed);
    assert!(is_expected, "{place:?}, not {allowed}");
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

#[track_caller]
fn assert_guards_are_bounded(core: &str, connective: fn(NodeId, NodeId) -> Node, steps: &str) {
    let mut builder = Builder::new("");
    let (core, guard) = (builder.node(core), builder.node("κ"));
    let guarded = (0..DEEP).fold(core, |inner, _| builder.intern(connective(inner, guard)));
    builder.define("Guarded", guarded);
    builder.run(steps);
    assert_work_is_bounded(builder, 3);
}

#[test]
fn long_conjunctions_reach_the_limit() {
    let steps = "
        steps
          ⊢ abort abort : B  — arrow_elim
            ⊢ abort : Guarded  — abort
            ⊢ abort : A  — abort";
    assert_guards_are_bounded("A → B", Node::And, steps);
}

#[test]
fn long_disjunctions_reach_the_limit() {
    let steps = "
        steps
          ⊢ K[abort] : Guarded  — sum_intro
            ⊢ K[abort] ∈ Guarded ⊂ Guarded  — reflexivity
            ⊢ abort : A  — abort";
    assert_guards_are_bounded("[K : A]", Node::Or, steps);
}

#[test]
fn one_field_of_a_wide_recursive_record_costs_a_constant() {
    let mut builder = Builder::new("");
    let mut record = |name, field| {
        let fields = wide_fields(&mut builder, field);
        let record = builder.intern(Node::Record(fields));
        builder.define(name, record);
        builder.run("let group = fix x.body");
    };
    record("body", "λy.v1");
    record("unrolled", "λy.group");
    builder.run(
        "steps
           ⊢ group : {l : A; ..}  — fix
             ⊢ unrolled : {l : A; ..}  — product_intro
               ⊢ unrolled ∈ {l : A; ..} ⊂ {l : A; ..}  — reflexivity
               ⊢ λy.group : A  — assume",
    );
    repeat_steps(&mut builder, 3, WIDTH as usize);
    repeat_steps(&mut builder, 4, WIDTH as usize);
    assert_eq!(builder.local_verdict(), "ok");
}

#[test]
fn many_dead_branches_reach_the_limit() {
    let mut builder = Builder::new("");
    let branches = wide_fields(&mut builder, "id");
    let (scrutinee, default) = (builder.node("abort"), None);
    let wide = builder.intern(Node::Case {
        scrutinee,
        branches,
        default,
    });
    builder.define("wide", wide);
    builder.run("steps\n ⊢ wide : B  — sum_elim\n  ⊢ abort : []  — abort");
    assert_work_is_bounded(builder, 2);
}

#[test]
fn many_numerals_that_are_at_least_a_large_number_reach_the_limit() {
    let mut builder = Builder::new("");
    let (successor, x) = (builder.label("S"), builder.node("v0"));
    let body = (0..WIDTH).fold(x, |inner, _| {
        builder.intern(Node::Construct(successor, inner))
    });
    let function = builder.intern(Node::Lambda(body));
    builder.define("add", function);
    builder.run(
        "steps
           ⊢ num(Z, S; 0, 1) : B  — numeral
             ⊢ Z[()] : A  — assume
             ⊢ λx.S[x] : A → A  — assume
             ⊢ add : A → B  — assume",
    );
    repeat_steps(&mut builder, 4, 2_000);
    assert_eq!(builder.verdict(), "WorkLimit");
}

#[test]
fn cases_under_a_wide_type_reach_the_limit() {
    let mut builder = Builder::new("");
    for (name, first) in [("Whole", "[]"), ("Emptied", "∀X.X")] {
        let mut constructors = wide_fields(&mut builder, "A");
        constructors[0].1 = builder.node(first);
        let sum = builder.intern(Node::Sum(constructors));
        builder.define(name, sum);
    }
    builder.run("steps\n ⊢ abort : Whole → B  — sum_elim\n  ⊢ abort : Emptied → B  — abort");
    assert_work_is_bounded(builder, 2);
}

#[test]
fn wide_defaults_reach_the_limit() {
    let mut builder = Builder::new("");
    wide_sum(&mut builder, "Wide", "A");
    builder.run(
        "steps
           ⊢ case(abort; _ = abort) : B  — sum_elim
             ⊢ abort : Wide  — abort
             ⊢ abort : Wide → B  — abort",
    );
    assert_work_is_bounded(builder, 3);
}

/// A theorem whose block has `DEEP` positives.
fn many_positives() -> Builder {
    Builder::new(&format!(
        "sequent S = ; {}; ⊢ abort : A
         steps
           ⊢ abort : A  — call(1; ; )
         block S
           ⊢ abort : A  — abort",
        "∞, ".repeat(DEEP)
    ))
}

#[test]
fn calls_with_many_positives_reach_the_limit() {
    assert_work_is_bounded(many_positives(), 1);
}

#[test]
fn blocks_with_many_positives_reach_the_limit() {
    let mut builder = many_positives();
    let block = builder.blocks()[1].clone();
    builder.blocks().resize(1000, block);
    assert_eq!(builder.verdict(), "WorkLimit");
}

/// Calls a sequent about `Body` with `count` values for a parameter that it does not use.
fn call_with_many_values(builder: &mut Builder, make: fn(&mut Builder, &str, &str), count: usize) {
    make(builder, "Body", "μo0 N");
    builder.run("sequent S = α, β; ; ⊢ abort : Body");
    make(builder, "Own", "μS@0 N");
    make(builder, "Instance", "μκ N");
    builder.run(
        "steps
           ⊢ abort : Instance  — call(1; κ, κ; )
         block S
           ⊢ abort : Own  — abort",
    );
    repeat_steps(builder, 1, count);
    assert_eq!(builder.verdict(), "ok");
    let mut unused = builder.node("κ");
    for position in 0..count {
        unused = builder.intern(Node::Successor(unused));
        if let Rule::Call(call) = &mut builder.blocks()[0].steps[position].rule {
            call.arguments[1] = unused;
        }
    }
}

#[test]
fn many_instances_of_a_deep_type_reach_the_limit() {
    let mut builder = Builder::new("");
    let deep =
        |b: &mut Builder, name: &str, core: &str| tower(b, name, core, DEEP, |a| Node::Arrow(a, a));
    call_with_many_values(&mut builder, deep, 40);
    assert_eq!(builder.verdict(), "WorkLimit");
}

#[test]
fn many_instances_of_a_wide_type_reach_the_limit() {
    let mut builder = Builder::new("");
    call_with_many_values(&mut builder, wide_sum, 500);
    assert_eq!(builder.verdict(), "WorkLimit");
}

#[test]
fn too_many_nodes_reach_the_limit() {
    let mut builder = Builder::new("");
    builder
        .certificate
        .nodes
        .resize(MAX_TABLE_LENGTH + 1, Node::Abort);
    assert_eq!(builder.verdict(), "NodeLimit");
}

#[test]
fn many_permutations_reach_the_limit() {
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
