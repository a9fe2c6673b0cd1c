(* Wrong: the inner loop calls back with the same first argument and a larger second. *)
include "../everyday/local_signatures.typ"

(* refused *)
val rec ackermann : Nat → Nat → Nat = fun m →
  case m of
  | Z   → (fun n → S n)
  | S p → let rec inner : Nat → Nat = fun n →
            case n of Z → ackermann p 1 | S q → ackermann m (inner q)
          in
          inner
