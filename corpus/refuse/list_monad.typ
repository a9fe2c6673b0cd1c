(* Wrong: the one insertion into the empty list is not wrapped in a list. *)
include "../everyday/list_monad.typ"

(* refused *)
val rec insertions : ∀A.A → List(A) → List(List(A)) = fun x l →
  case l of
  | []   → [x]
  | y::r → (x :: l) :: map (fun tail → y :: tail) (insertions x r)
