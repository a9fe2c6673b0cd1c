(* Local functions with signatures, inside recursive functions that they call back. *)
include "basics.typ"

val rec ackermann : Nat → Nat → Nat = fun m →
  case m of
  | Z   → (fun n → S n)
  | S p → let rec inner : Nat → Nat = fun n →
            case n of Z → ackermann p 1 | S q → ackermann p (inner q)
          in
          inner

(* Ways to pay an amount; a coin c is worth c + 1. *)
val rec ways : List(Nat) → Nat → Nat = fun coins amount →
  case coins of
  | []        → (case amount of Z → 1 | S _ → 0)
  | c::others →
    let rec spend : Nat → Nat → Nat = fun owed left →
      case left of
      | Z   → Z
      | S l → (case owed of Z → add (ways others l) (spend c l) | S o → spend o l)
    in
    add (ways others amount) (spend c amount)

val rec subsets : List(Nat) → List(List(Nat)) = fun l →
  case l of
  | []   → [[]]
  | x::r → let extend : List(Nat) → List(List(Nat)) = fun chosen →
             map (append chosen) (subsets r)
           in
           append (extend []) (extend [x])

eval show_nats [ackermann 2 3, ways [0, 1, 4] (S 9), length (subsets [1, 2, 3])]
