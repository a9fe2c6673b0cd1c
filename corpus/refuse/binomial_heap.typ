(* Wrong: a bare tree is stored where the slots are options. *)
include "../everyday/binomial_heap.typ"

(* refused *)
val rec carry : Tree → Heap → Heap = fun t heap →
  case heap of
  | []         → [t]
  | slot::rest → (case slot of None → Some t :: rest | Some u → None :: carry (link t u) rest)
