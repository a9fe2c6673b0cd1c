(* Wrong: the two lists hand an element back and forth. *)
include "../everyday/inferred_accumulators.typ"

(* refused *)
val rec onto = fun l done → case l of [] → done | x::r → onto (x :: done) r
