(* Wrong: the count never goes down, so the queue turns for ever. *)
include "../everyday/bankers_queue.typ"

(* refused *)
val rec rotate : ∀A.Nat → Queue(A) → Queue(A) = fun n q →
  case n of
  | Z   → q
  | S p → (case pop q of None → q | Some (x, rest) → rotate n (push x rest))
