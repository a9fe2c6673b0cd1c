(* Wrong: the processor reads for ever and never writes. *)
include "../everyday/stream_processors.typ"

(* refused *)
val rec lift : ∀A B.(A → B) → SP(A,B) = fun f _ → Get (fun x → lift f {})
