(* AVL trees, polymorphic in their keys. *)
include "basics.typ"

type Order = [Less | Equal | Greater]
type Avl(A) = μT.[Empty | Node of {left : T; key : A; right : T; height : Nat}]

val height : ∀A.Avl(A) → Nat = fun t → case t of Empty → Z | Node n → n.height

val node : ∀A.Avl(A) → A → Avl(A) → Avl(A) = fun l k r →
  Node {left = l; key = k; right = r; height = S (max (height l) (height r))}

val rotate_right : ∀A.Avl(A) → A → Avl(A) → Avl(A) = fun l k r →
  case l of Empty → node l k r | Node n → node n.left n.key (node n.right k r)

val rotate_left : ∀A.Avl(A) → A → Avl(A) → Avl(A) = fun l k r →
  case r of Empty → node l k r | Node n → node (node l k n.left) n.key n.right

val balance : ∀A.Avl(A) → A → Avl(A) → Avl(A) = fun l k r →
  let taller = fun a b → not (leq (height a) (height b)) in
  if leq (add 2 (height r)) (height l) then
    (case l of
     | Node n → if taller n.right n.left then rotate_right (rotate_left n.left n.key n.right) k r
                else rotate_right l k r
     | Empty  → node l k r)
  else if leq (add 2 (height l)) (height r) then
    (case r of
     | Node n → if taller n.left n.right then rotate_left l k (rotate_right n.left n.key n.right)
                else rotate_left l k r
     | Empty  → node l k r)
  else node l k r

val rec insert : ∀A.(A → A → Order) → A → Avl(A) → Avl(A) = fun compare x t →
  case t of
  | Empty  → node Empty x Empty
  | Node n → (case compare x n.key of
              | Less    → balance (insert compare x n.left) n.key n.right
              | Greater → balance n.left n.key (insert compare x n.right)
              | Equal   → t)

val rec keys : ∀A.Avl(A) → List(A) = fun t →
  case t of Empty → [] | Node n → append (keys n.left) (n.key :: keys n.right)

val compare_nat : Nat → Nat → Order = fun a b →
  if eq a b then Equal else if leq a b then Less else Greater

val sample : Avl(Nat) = foldr (insert compare_nat) Empty [1, 2, 3, 4, 5, 6, 7]

eval show_nats (keys sample)
eval show_nat (height sample)
