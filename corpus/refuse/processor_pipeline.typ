(* Wrong: what is produced is thrown away, so the consumer waits for ever. *)
include "../everyday/processor_pipeline.typ"

(* refused *)
val rec compose : ∀A B C.SP(B,C) → SP(A,B) → SP(A,C) = fun second first _ →
  let rec consume = fun consumer producer →
    case consumer of
    | Put (z, next) → Put (z, compose next (fun _ → producer))
    | Get accept    →
      let rec produce = fun p →
        case p of
        | Put (y, next) → consume consumer (next {})
        | Get read      → Get (fun x → produce (read x))
      in
      produce producer
  in
  consume (second {}) (first {})
