(* Wrong: the counter and an accumulator change places, and the counter grows. *)
include "../everyday/local_accumulators.typ"

(* refused *)
val fibonacci : Nat → Nat = fun n →
  let rec go = fun count a b → case count of Z → a | S p → go b p (add a b) in
  go n Z (S Z)
