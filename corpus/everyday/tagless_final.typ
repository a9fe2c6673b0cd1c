(* Programs as functions of their semantics, run under two interpretations. *)
include "basics.typ"

type Semantics(R) = {num : Nat → R; plus : R → R → R; share : R → (R → R) → R}
type Program = ∀R.Semantics(R) → R

val evaluator : Semantics(Nat) = {num = (fun n → n); plus = add; share = (fun x k → k x)}

val cost : Semantics(Nat) =
  {num = (fun _ → Z); plus = (fun a b → S (add a b)); share = (fun x k → add x (k Z))}

val double : Program → Program = fun p s → s.share (p s) (fun x → s.plus x x)

val rec power_of_two : Nat → Program = fun n →
  case n of Z → (fun s → s.num 1) | S p → double (power_of_two p)

val both : Program → Nat × Nat = fun p → (p evaluator, p cost)

eval let (value, additions) = both (power_of_two 6) in show_nat value; show_nat additions
