(* Wrong: subtracting b from a makes no progress when b is zero. *)
include "../everyday/division.typ"

(* refused *)
val rec divide : Nat → Nat → Nat = fun a b →
  case a of Z → 0 | S p → if less_equal b p then S (divide (minus a b) b) else 0
