(* Wrong: the key and the right subtree are swapped. *)
include "../everyday/search_tree.typ"

(* refused *)
val rec delete : Nat → Tree → Tree = fun x t →
  case t of
  | Leaf           → Leaf
  | Node (l, y, r) →
    if eq x y then (case pop_least r of None → l | Some (m, r') → Node (l, r', m))
    else if leq x y then Node (delete x l, y, r)
    else Node (l, y, delete x r)
