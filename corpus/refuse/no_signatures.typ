(* Wrong: one recursive call takes the whole tree. *)
include "../everyday/no_signatures.typ"

(* refused *)
val rec flip = fun t → case t of Leaf x → Leaf x | Node (l, r) → Node (flip t, flip l)
