(* Wrong: the count of the first run never goes down. *)
include "../everyday/run_length.typ"

(* refused *)
val rec decode : ∀A.Runs(A) → List(A) = fun runs →
  case runs of
  | []        → []
  | run::more → (case run.1 of Z → decode more | S p → run.2 :: decode (run :: more))
