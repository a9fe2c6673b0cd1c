(* Wrong: twice a number is not within one of its size. *)
include "../everyday/unknown_sizes.typ"

(* refused *)
val rec double : ∀α.SNat(α) → SNat(α+1) = fun n → case n of Z → Z | S p → S (S (double p))
