(* Wrong: each move is judged by the position that it leaves, which loops. *)
include "../everyday/game_tree.typ"

(* refused *)
val rec wins : ∀A.Finite(A) → Bool = fun t →
  case t of Node (_, moves) → foldr (fun m won → or (not (wins t)) won) Fls moves
