(* Wrong: the tree may be infinitely deep, so the search need not end. *)
include "../everyday/game_tree.typ"

(* refused *)
val rec wins : ∀A.(νT.{position : A; moves : List(T)}) → Bool = fun t → foldr (fun m won → or (not (wins m)) won) Fls t.moves
