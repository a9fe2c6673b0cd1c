(* Wrong: computing the first cell asks for the first cell. *)
include "../everyday/hamming_numbers.typ"

(* refused *)
val rec hamming : Str(∞) = fun _ →
  (1, merge (scale 2 (hamming {}).2) (merge (scale 3 hamming) (scale 5 hamming)))
