(* Wrong: the second half moves all the discs again. *)
include "../everyday/writer_monad.typ"

(* refused *)
val rec hanoi : Nat → Peg → Peg → Peg → Writer(Nat) = fun discs source spare target →
  case discs of
  | Z   → return Z
  | S p → bind (hanoi p source target spare) (fun before →
          bind (note (source, target)) (fun _ →
          bind (hanoi (S p) spare source target) (fun after →
          return (S (add before after)))))
