(* Binary search trees with deletion. *)
include "basics.typ"

type Tree = μT.[Leaf | Node of T × Nat × T]

val rec insert : Nat → Tree → Tree = fun x t →
  case t of
  | Leaf           → Node (Leaf, x, Leaf)
  | Node (l, y, r) → if eq x y then t
                     else if leq x y then Node (insert x l, y, r)
                     else Node (l, y, insert x r)

val rec pop_least : Tree → Option(Nat × Tree) = fun t →
  case t of
  | Leaf           → None
  | Node (l, y, r) → (case pop_least l of
                      | None         → Some (y, r)
                      | Some (m, l') → Some (m, Node (l', y, r)))

val rec delete : Nat → Tree → Tree = fun x t →
  case t of
  | Leaf           → Leaf
  | Node (l, y, r) →
    if eq x y then (case pop_least r of None → l | Some (m, r') → Node (l, m, r'))
    else if leq x y then Node (delete x l, y, r)
    else Node (l, y, delete x r)

val elements : Tree → List(Nat) = fun tree →
  let rec walk = fun t later →
    case t of Leaf → later | Node (l, x, r) → walk l (x :: walk r later)
  in
  walk tree []

eval show_nats (elements (delete 4 (foldr insert Leaf [6, 1, 9, 2, 6, 7, 4])))
