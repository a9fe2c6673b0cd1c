(* 2-3 trees. An insertion either fits or splits the node. *)
include "basics.typ"

type Tree = μT.[Leaf | Two of T × Nat × T | Three of T × Nat × T × Nat × T]
type Grown = [Fits of Tree | Split of Tree × Nat × Tree]

val rec grow : Nat → Tree → Grown = fun k t →
  case t of
  | Leaf → Split (Leaf, k, Leaf)
  | Two (l, x, r) →
    if leq k x then
      (case grow k l of
       | Fits l'         → Fits (Two (l', x, r))
       | Split (a, y, b) → Fits (Three (a, y, b, x, r)))
    else
      (case grow k r of
       | Fits r'         → Fits (Two (l, x, r'))
       | Split (a, y, b) → Fits (Three (l, x, a, y, b)))
  | Three (l, x, m, z, r) →
    if leq k x then
      (case grow k l of
       | Fits l'    → Fits (Three (l', x, m, z, r))
       | Split node → Split (Two node, x, Two (m, z, r)))
    else if leq k z then
      (case grow k m of
       | Fits m'         → Fits (Three (l, x, m', z, r))
       | Split (a, y, b) → Split (Two (l, x, a), y, Two (b, z, r)))
    else
      (case grow k r of
       | Fits r'    → Fits (Three (l, x, m, z, r'))
       | Split node → Split (Two (l, x, m), z, Two node))

val insert : Nat → Tree → Tree = fun k t → case grow k t of Fits u → u | Split node → Two node

val rec fold : ∀B.(Nat → B → B) → Tree → B → B = fun f t later →
  case t of
  | Leaf                  → later
  | Two (l, x, r)         → fold f l (f x (fold f r later))
  | Three (l, x, m, z, r) → fold f l (f x (fold f m (f z (fold f r later))))

eval show_nats (fold (fun x l → x :: l) (foldr insert Leaf [5, 3, 8, 1, 9, 2, 7, 4]) [])
