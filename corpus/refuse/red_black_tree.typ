(* Wrong: going right starts again from the same node. *)
include "../everyday/red_black_tree.typ"

(* refused *)
val insert : Nat → Tree → Tree = fun x tree →
  let rec ins t =
    case t of
    | E              → T (Red, E, x, E)
    | T (c, l, y, r) →
      case compare x y of
      | Less    → balance c (ins l) y r
      | Equal   → t
      | Greater → balance c l y (ins t)
  in
  case ins tree of T (_, l, y, r) → T (Black, l, y, r) | E → E
