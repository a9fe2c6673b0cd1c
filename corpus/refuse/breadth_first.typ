(* Wrong: a label stands where a level is due. *)
include "../everyday/breadth_first.typ"

(* refused *)
val rec levels : Tree → List(List(Nat)) = fun t →
  case t of Leaf → [] | Node (l, x, r) → x :: zip_levels (levels l) (levels r)
