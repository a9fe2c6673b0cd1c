(* Wrong: the tail is passed unfolded, where the result of the fold is due. *)
include "../everyday/church_data.typ"

(* refused *)
val cons : ∀A.A → Fold(A) → Fold(A) = fun x l f z → f x l
