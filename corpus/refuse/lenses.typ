(* Wrong: the lenses are composed in the wrong order. *)
include "../everyday/lenses.typ"

(* refused *)
val raise : Bool × Segment → Bool × Segment = over (through second (through y to)) (add 5)
