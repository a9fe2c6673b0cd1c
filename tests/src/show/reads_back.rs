//! What `show` prints is SubML for what was proved: `verify --source` takes it for the source.

use super::proved;

const SUGAR: &str = r#"
type Bool = [Tru | Fls]
type SList(α, A) = μα L.[Nil | Cons of {hd : A; tl : L}]
type List(A) = SList(∞, A)
type Stream(A) = νS.{} → {head : A; tail : S}
val rec map : ∀α.∀A B.(A → B) → SList(α, A) → SList(α, B) = fun f l →
  case l of [] → [] | x :: l → f x :: map f l
val push : ∀α.∀A.A → SList(α, A) → SList(α+1, A) = fun x l → x :: l
val swap : ∀A B.A × B → B × A = fun (a, b) → (b, a)
val pick : ∀A.{left : A; right : A; …} → Bool → A = fun {right = r; left = l} b →
  if b then l else r
val any : {…} → {} = fun r → {}
val ten : {} × {} × {} × {} × {} × {} × {} × {} × {} × (Bool × {}) =
  ({}, {}, {}, {}, {}, {}, {}, {}, {}, (Tru, {}))
val noisy : Bool → List(List(Bool)) = fun b →
  print("a \"quote\", a \\ and a\ttab\n");
  (let (x, y) = swap (b, b) in
   let x = (if x then (if y then Fls else Tru) else y) in
   [[x, y], [], map (fun b → b) (x :: [])])
val other : [A | B of Bool | C] → Bool = fun v →
  case v of B b → (case b of Tru → Fls | rest → rest) | _ → Tru
val rec ones : Stream(Bool) = fun _ → {head = Tru; tail = ones}
val apply : {run : Bool → Bool} = {run = fun b → (ones {}).head}
val hidden : ∃T U.{make : T; use : T → U} = {make = Tru; use = fun b → b}
val used : hidden.U = hidden.use hidden.make
val absurd : ∀X.[] → X = fun v → case v of
val stop : ∀X.X = abort
"#;

#[test]
fn definitions_read_back() {
    let sandbox = proved(SUGAR);
    let names = SUGAR.lines().filter_map(|line| line.strip_prefix("val "));
    let mut printed = String::new();
    for name in names.map(|rest| rest.trim_start_matches("rec ").split(' ').next().unwrap()) {
        let run = sandbox
            .subcert(&format!("show main.subcert {name}"))
            .success();
        printed += run.stdout.split_once("\nidentity ").unwrap().0;
    }
    sandbox.write("printed.typ", &printed);
    let run = sandbox.subcert("verify main.subcert --source printed.typ --allow abort");
    assert_eq!(run.status, Some(0), "{printed}\n{}", run.transcript());
    for sugar in [
        "| [] → []",
        "f x :: map f l",
        "fun (a, b) → (b, a)",
        "if b then l else r",
        "let (x, y) = ",
        "hidden.U",
    ] {
        assert!(printed.contains(sugar), "no `{sugar}` in:\n{printed}");
    }
}
