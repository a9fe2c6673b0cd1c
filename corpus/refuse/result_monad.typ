(* Wrong: the signature leaves out an error that halve may give. *)
include "../everyday/result_monad.typ"

(* refused *)
val half_gap : Nat × Nat → Result([Negative],Nat) = fun (a, b) → bind (minus a b) halve
