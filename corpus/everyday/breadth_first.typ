(* Level order, by zipping the levels of subtrees and by descending a whole forest. *)
include "basics.typ"

type STree(α) = μα T.[Leaf | Node of T × Nat × T]
type Tree = STree(∞)

val rec zip_levels : List(List(Nat)) → List(List(Nat)) → List(List(Nat)) = fun xs ys →
  case xs of
  | []     → ys
  | x::xs' → (case ys of [] → xs | y::ys' → append x y :: zip_levels xs' ys')

val rec levels : Tree → List(List(Nat)) = fun t →
  case t of Leaf → [] | Node (l, x, r) → [x] :: zip_levels (levels l) (levels r)

val rec level : Nat → List(Tree) → List(Nat) = fun depth forest →
  case depth of
  | Z   → foldr (fun t l → case t of Leaf → l | Node (_, x, _) → x :: l) [] forest
  | S p → level p (foldr (fun t l → case t of Leaf → l | Node (a, _, b) → a :: b :: l) [] forest)

val rec complete : Nat → Nat → Tree = fun depth label →
  case depth of
  | Z   → Leaf
  | S p → Node (complete p (mul 2 label), label, complete p (S (mul 2 label)))

eval show_nats (foldr append [] (levels (complete 3 1)))
eval show_nats (level 2 [complete 4 1])
