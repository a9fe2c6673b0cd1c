(* Wrong: the tree is returned instead of its element. *)
include "../everyday/random_access_list.typ"

(* refused *)
val rec get : ∀A.Nat → RList(A) → Option(A) = fun i l →
  case l of
  | []         → None
  | first::rest → let (size, t) = first in
                  if leq size i then get (minus i size) rest else Some t
