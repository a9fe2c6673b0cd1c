(* Wrong: a limit is never entered. *)
include "../everyday/ordinal_notations.typ"

(* refused *)
val rec hardy : Ord → Nat → Nat = fun a n →
  case a of Z → n | S p → hardy p (S n) | Limit f → hardy (Limit f) (S n)
