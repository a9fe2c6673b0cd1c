(* Skew binary random-access lists: a list of complete trees with their sizes. *)
include "basics.typ"

type Tree(A) = μT.[Tip of A | Bin of A × T × T]
type RList(A) = List(Nat × Tree(A))

val rec minus : Nat → Nat → Nat = fun a b →
  case b of Z → a | S q → (case a of Z → Z | S p → minus p q)

val rec half : Nat → Nat = fun n →
  case n of Z → Z | S p → (case p of Z → Z | S q → S (half q))

val cons : ∀A.A → RList(A) → RList(A) = fun x l →
  let alone = (1, Tip x) :: l in
  case l of
  | []      → alone
  | a::more → (case more of
               | []      → alone
               | b::rest → if eq a.1 b.1 then (S (add a.1 b.1), Bin (x, a.2, b.2)) :: rest
                           else alone)

val rec in_tree : ∀A.Nat → Nat → Tree(A) → A = fun size i t →
  case t of
  | Tip x         → x
  | Bin (x, l, r) → (case i of
                     | Z   → x
                     | S j → let h = half size in
                             if leq h j then in_tree h (minus j h) r else in_tree h j l)

val rec get : ∀A.Nat → RList(A) → Option(A) = fun i l →
  case l of
  | []         → None
  | first::rest → let (size, t) = first in
                  if leq size i then get (minus i size) rest else Some (in_tree size i t)

val sample : RList(Nat) = foldr cons [] [9, 8, 7, 6, 5, 4, 3, 2]

eval show_option (get 6 sample)
eval show_option (get 8 sample)
