(* Wrong: a plain counter has no reset. *)
include "../everyday/objects.typ"

(* refused *)
val rec advance : Nat → Counter → Counter = fun n c →
  case n of Z → c | S p → advance p (c {}).reset
