(* Wrong: the named function is applied to the whole tree. *)
include "../everyday/partial_application.typ"

(* refused *)
val rec fold : ∀B.B → (B → Nat → B → B) → Tree → B = fun leaf node t →
  let below = fold leaf node in
  case t of Leaf → leaf | Node (l, x, r) → node (below l) x (below t)
