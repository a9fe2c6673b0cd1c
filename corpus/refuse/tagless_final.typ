(* Wrong: a number is used as a result of the unknown semantics. *)
include "../everyday/tagless_final.typ"

(* refused *)
val double : Program → Program = fun p s → s.share (p s) (fun x → s.plus x 1)
