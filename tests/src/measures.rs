//! Proofs by measures, through the command: when they are tried, and what a failure says.

use crate::support::Sandbox;

const PRELUDE: &str = "import \"std/nat.typ\"\nimport \"std/list.typ\"\n";
const COUNT_UP: &str = "val rec f : Nat → Nat → Nat = fun i n → if i < n then f (i + 1) n else i\n";

fn sandbox(program: &str) -> Sandbox {
    Sandbox::with(&[("a.typ", &format!("{PRELUDE}{program}"))])
}

fn version(program: &str) -> u64 {
    let sandbox = sandbox(program);
    sandbox.subcert("prove a.typ -o a.json").success();
    sandbox.subcert("verify a.json --source a.typ").success();
    let certificate: serde_json::Value = serde_json::from_slice(&sandbox.read("a.json")).unwrap();
    certificate["version"].as_u64().unwrap()
}

#[test]
fn measures_are_only_tried_where_sizes_fail() {
    assert_eq!(
        version("val rec f : Nat → Nat = fun n → if n > 0 then f (pred n) else 0"),
        1
    );
    assert_eq!(version(COUNT_UP), 2);
}

#[test]
fn a_flagged_claim_is_about_sizes_alone_unless_it_states_a_rank() {
    assert_eq!(version(&format!("!{COUNT_UP}")), 1);
    assert_eq!(version(&format!("?{COUNT_UP}")), 1);
    let stated = COUNT_UP.replace("if", "decreasing n - i in if");
    assert_eq!(version(&format!("?{stated}")), 2);
    sandbox(&format!("!{stated}"))
        .subcert("check a.typ")
        .exits(1);
}

#[test]
fn deep_literals_do_not_overflow_the_stack() {
    let text = format!("\"{}\"", "a".repeat(1_500));
    let ends_in_text =
        format!("val rec f : Nat → List(['a']) = fun i → if i < 9 then f (i + 1) else {text}");
    assert_eq!(version(&ends_in_text), 2);
    // A claim that fails is tried again with a chain of `S` for its numeral.
    sandbox("val rec f : Nat → Nat = fun n → if n > 3000 then f n else 0")
        .subcert("check a.typ")
        .exits(1);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let sandbox = sandbox(
        &(0..4)
            .map(|step| COUNT_UP.replace('1', &(step + 1).to_string()))
            .collect::<String>(),
    );
    sandbox
        .subcert("prove a.typ -o one.subcert --jobs 1")
        .success();
    sandbox
        .subcert("prove a.typ -o four.subcert --jobs 4")
        .success();
    assert_eq!(sandbox.read("one.subcert"), sandbox.read("four.subcert"));
}

#[test]
fn a_recursive_record_is_measured() {
    let program = "type rec Chain = {n : Nat; next : Option(Chain)}
val rec walk : List(Chain) → Nat = fun l →
  case l of [] → 0 | c :: r → (case c.next of None → walk r | Some d → walk (r ++ [d]))";
    assert_eq!(version(program), 2);
}

#[test]
fn a_lazy_list_is_read_under_a_counter() {
    let program = "type corec Lazy = {} → [Nil | Cons of Nat × Lazy]
val rec add_up : Lazy → Nat → Nat → Nat = fun s i n →
  if i >= n then 0 else case s {} of Nil → 0 | Cons (x, rest) → x + add_up rest (i + 1) n";
    assert_eq!(version(program), 2);
}

#[test]
fn a_field_of_a_constant_is_a_bound() {
    let program = "val settings : {limit : Nat; step : Nat → Nat} = {limit = 10; step = succ}
val rec f : Nat → Nat = fun i → if i < settings.limit then settings.step (f (i + 1)) else 0";
    assert_eq!(version(program), 2);
}

#[test]
fn the_members_of_a_polymorphic_group_are_proved_apart() {
    let program = "val rec fill : ∀A.A → Nat → Nat → List(A) = fun x i n → if i < n then x :: skip x (i + 1) n else []
and skip : ∀A.A → Nat → Nat → List(A) = fun x i n → fill x i n";
    assert_eq!(version(program), 2);
}

#[test]
fn a_lost_caller_names_the_helper_whose_body_has_changed() {
    let caller = "import \"step.typ\"\nval rec f : Nat → Nat → Nat = fun i n → if i < n then f (step i) n else i";
    let helper = |body| format!("{PRELUDE}val step : Nat → Nat = fun i → {body}");
    let sandbox = sandbox(caller);
    sandbox.write("step.typ", helper("i + 1"));
    sandbox.subcert("prove a.typ").success();
    // It still counts up, by a reason that is not linear.
    sandbox.write(
        "step.typ",
        helper("if i * i < i then i else i + 1 + (i * i - i * i) - (i * (i + 1) - (i + 1) * i)"),
    );
    sandbox
        .subcert("prove a.typ")
        .exits(1)
        .says("`f` is not proved to terminate")
        .says("from the bodies of `Nat.less` and `Step.step`");
}

#[test]
fn a_polymorphic_constant_has_the_measures_of_its_definition() {
    let program = "val nothing : ∀A.List(A) = []
val rec f : List(Nat) → Nat = fun l → case l of [] → 0 | _ :: r → f (reverse_append r nothing)";
    assert_eq!(version(program), 2);
    let longer = program.replace("= []", "= [abort]");
    sandbox(&longer).subcert("check a.typ").exits(1);
}

#[test]
fn the_helpers_of_the_legacy_library_are_summarised() {
    let program = "include \"list.typ\"
val rec f : List(Nat) → Nat = fun l → case l of [] → Z | x :: r → f (append (rev r) [])";
    let sandbox = Sandbox::with(&[("a.typ", program)]);
    sandbox.subcert("check a.typ").success();
}

#[test]
fn a_helper_of_the_user_is_named_before_those_of_the_library() {
    let program = "val step : Nat → Nat = fun n → 3 * n + 1
val rec f : Nat → Nat = fun n →
  if n <= 1 || n == 5 || n > 9 && n < 12 then 0 else f (if even n then half n else step n)";
    sandbox(program).subcert("check a.typ").exits(1).says(
        "from the bodies of `step`, `Nat.less_equal`, `Nat.equal`, `Nat.greater` and 3 others",
    );
}

#[test]
fn a_search_that_meets_a_limit_says_so_and_its_advice_works() {
    let helper = |n| format!("(let rec g n = case n of Z → {n} | S p → g p in g 0)");
    let table = format!("[{}]", Vec::from_iter((0..50).map(helper)).join(", "));
    let count_up = |table: &str| {
        format!(
            "val rec f : Nat → Nat → List(Nat) = fun i n → if i < n then f (i + 1) n else {table}"
        )
    };
    sandbox(&count_up(&table))
        .subcert("check a.typ")
        .exits(1)
        .says("the search for measures stopped at one of its limits");
    let named = format!("val table : List(Nat) = {table}\n{}", count_up("table"));
    sandbox(&named).subcert("check a.typ").success();
}

/// A program needs measures, and is shown to loop once one part of it is replaced.
#[track_caller]
fn proves_but_not_with(program: &str, right: &str, wrong: &str) {
    assert_eq!(version(program), 2);
    sandbox(&program.replace(right, wrong))
        .subcert("check a.typ")
        .exits(1)
        .says("does not terminate");
}

#[test]
fn a_quotient_of_integers_is_nearer_to_zero() {
    let program = "import \"std/int.typ\" as Int
val rec f : Int.Int → Nat = fun n → if Int.abs n < 10 then 1 else f Int.(n / 10)";
    // Division rounds down, so `-1 / 10` is −1.
    proves_but_not_with(program, "n < 10", "n < 1");
}

#[test]
fn a_filter_drops_the_head_that_fails_its_predicate() {
    let program = "val rec f : List(Nat) → List(Nat) = fun l →
  case l of [] → [] | p :: _ → f (filter (fun x → x < p) l) ++ [p] ++ f (filter (fun x → x > p) l)";
    proves_but_not_with(program, "x > p", "x >= p");
}

#[test]
fn the_maximum_is_in_its_list() {
    let program =
        "val rec top : List(Nat) → Nat = fun l → case l of [] → 0 | x :: r → max x (top r)
val rec f : List(Nat) → List(Nat) = fun l →
  if is_empty l then [] else let m = top l in m :: f (filter (fun x → x != m) l)";
    proves_but_not_with(program, "[] → 0", "[] → 1");
}

#[test]
fn the_least_entry_of_a_table_bounds_the_one_that_is_found() {
    let program = "val coins : List(Nat) = [500, 20, 1]
val rec f : Nat → List(Nat) = fun n →
  case find (fun c → c <= n) coins of None → [] | Some c → c :: f (n - c)";
    proves_but_not_with(program, "20, 1]", "20, 0]");
}

#[test]
fn a_rank_may_need_the_value_of_a_large_numeral() {
    let program = "val rec f : Nat → Nat = fun n → if n >= 300 then f (n - 600 + 299) else n";
    proves_but_not_with(program, "299", "300");
}

#[test]
fn a_function_that_only_a_rank_names_is_no_claim() {
    let source = r#"
        import "std/nat.typ"
        import "std/list.typ"
        val rec rounds : List(Nat) → Nat → Nat = fun stack i →
          decreasing length stack, i in
          case (stack, i) of ([], _) → 0 | (n :: rest, 0) → rounds rest n | (_, S j) → rounds stack j
    "#;
    let sandbox = Sandbox::with(&[("a.typ", source)]);
    sandbox.subcert("prove a.typ").success().says(": 1 claim");
    sandbox.subcert("verify a.subcert --source a.typ").success();
    let shown = sandbox.subcert("show a.subcert").success();
    shown.says("val rounds").never_says("length");

    sandbox.write("a.typ", format!("{source} eval length [1]"));
    sandbox.subcert("prove a.typ").success().says(": 2 claims");
    sandbox.subcert("verify a.subcert --source a.typ").success();
}

#[test]
fn the_fields_of_a_module_can_be_called() {
    let counter = "type Counter = ∃T.{start : T; next : T → T; read : T → Nat}\n";
    let constant = "val c : Counter = {start = 0; next = succ; read = fun (n : Nat) → n}
val rec f : Nat → c.T → Nat = fun i s → if i < 9 then f (i + 1) (c.next s) else c.read s";
    let parameter = "val f : Counter → Nat = fun c →
  let rec go : Nat → c.T → c.T = fun i s → if i < 9 then go (i + 1) (c.next s) else s in
  c.read (go 0 c.start)";
    let record = "val ops = {twice = fun (n : Nat) → n + n; wrap = fun (n : Nat) → [n]}
val rec f : Nat → List(Nat) = fun i → if i < 9 then ops.wrap (ops.twice i) ++ f (i + 1) else []";
    for program in [constant, parameter, record] {
        assert_eq!(version(&format!("{counter}{program}")), 2);
    }
}

#[test]
fn a_test_of_a_character_leaves_fuel_for_the_rank() {
    let program = "import \"std/char.typ\" as Char
val rec skip : List(Char.Char) → Nat → Nat = fun s i →
  case nth s i of Some c → if Char.is_space c then skip s (i + 1) else i | None → i
val rec words : List(Char.Char) → Nat → Nat = fun s i →
  let j = skip s i in if j >= length s then 0 else 1 + words s (j + 1)";
    assert_eq!(version(program), 2);
}
