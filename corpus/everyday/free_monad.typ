(* Dialogues as well-founded trees that branch over every answer. *)
include "basics.typ"

type Dialogue(A) = μD.[Pure of A | Ask of Nat → D | Tell of Nat × D]

val rec bind : ∀A B.Dialogue(A) → (A → Dialogue(B)) → Dialogue(B) = fun d k →
  case d of
  | Pure x         → k x
  | Ask next       → Ask (fun n → bind (next n) k)
  | Tell (n, rest) → Tell (n, bind rest k)

val ask : Dialogue(Nat) = Ask (fun n → Pure n)
val tell : Nat → Dialogue({}) = fun n → Tell (n, Pure {})

val rec running_total : Nat → Nat → Dialogue(Nat) = fun count total →
  case count of
  | Z   → Pure total
  | S p → bind ask (fun n → bind (tell (add n total)) (fun _ → running_total p (add n total)))

val rec play : ∀A.Dialogue(A) → List(Nat) → Option(A) = fun d answers →
  case d of
  | Pure x         → Some x
  | Tell (n, rest) → show_nat n; play rest answers
  | Ask next       → (case answers of [] → None | n::more → play (next n) more)

eval show_option (play (bind ask (fun count → running_total count 0)) [3, 5, 6, 7])
