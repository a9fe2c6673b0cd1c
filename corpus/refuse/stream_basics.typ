(* Wrong: the tail reads further into the very stream that is being defined. *)
include "../everyday/stream_basics.typ"

(* refused *)
val rec every : ∀A.Nat → Stream(A) → Stream(A) = fun gap s _ →
  {head = (s {}).head; tail = drop gap (every gap s)}
