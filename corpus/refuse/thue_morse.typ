(* Wrong: the stream's first element is its own first element. *)
include "../everyday/thue_morse.typ"

(* refused *)
val rec folds : Str(∞,Bool) = fun _ → interleave folds (alternate Fls) {}
