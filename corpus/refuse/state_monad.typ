(* Wrong: the second action labels the whole tree again. *)
include "../everyday/state_monad.typ"

(* refused *)
val rec label : ∀A.Tree(A) → State(Nat,Tree(Nat × A)) = fun t →
  case t of
  | Leaf x      → bind fresh (fun n → return (Leaf (n, x)))
  | Node (l, r) → bind (label l) (fun l' → bind (label t) (fun r' → return (Node (l', r'))))
