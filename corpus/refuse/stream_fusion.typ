(* Wrong: a skip drops the counter from the state. *)
include "../everyday/stream_fusion.typ"

(* refused *)
val numbered : ∀A.Seq(A) → Seq(Nat × A) = fun s →
  {state = (0, s.state);
   next  = (fun (i, state) →
     case s.next state of
     | Done             → Done
     | Skip after       → Skip after
     | Yield (x, after) → Yield ((i, x), (S i, after)))}
