(* Wrong: a tree counts itself among its children. *)
include "../everyday/rose_tree.typ"

(* refused *)
val rec size : ∀A.Rose(A) → Nat = fun t →
  case t of Rose (_, children) → S (foldr add Z (map size (t :: children)))
