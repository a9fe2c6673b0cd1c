(* Wrong: the node has no height field for height to read. *)
include "../everyday/avl_tree.typ"

(* refused *)
val node : ∀A.Avl(A) → A → Avl(A) → Avl(A) = fun l k r →
  Node {left = l; key = k; right = r}
