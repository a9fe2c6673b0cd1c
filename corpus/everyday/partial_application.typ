(* The recursive function is named, or wrapped, before anything is matched. *)
include "basics.typ"

type Tree = μT.[Leaf | Node of T × Nat × T]
type Expr = μE.[Num of Nat | Var | Add of E × E | Mul of E × E | Let of E × E]

val rec fold : ∀B.B → (B → Nat → B → B) → Tree → B = fun leaf node t →
  let below = fold leaf node in
  case t of Leaf → leaf | Node (l, x, r) → node (below l) x (below r)

val rec value : Nat → Expr → Nat = fun var e →
  let binary : (Nat → Nat → Nat) → Expr × Expr → Nat = fun op (a, b) →
    op (value var a) (value var b)
  in
  case e of
  | Num n             → n
  | Var               → var
  | Add operands      → binary add operands
  | Mul operands      → binary mul operands
  | Let (bound, body) → value (value var bound) body

eval show_nats (fold [] (fun l x r → append r (x :: l)) (Node (Node (Leaf, 1, Leaf), 2, Leaf)))
eval show_nat (value 2 (Let (Add (Var, Num 3), Mul (Var, Var))))
