(* Wrong: the two machines change places, although their types differ. *)
include "../everyday/mealy_machines.typ"

(* refused *)
val rec pipe : ∀A B C.Machine(A,B) → Machine(B,C) → Machine(A,C) = fun first second x →
  let (y, first') = first x in
  let (z, second') = second y in
  (z, pipe second' first')
