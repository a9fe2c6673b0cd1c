(* Nobody knows whether it terminates. *)
import "std/nat.typ"
val rec steps : Nat → Nat = fun n →
  if less n 2 then 0 else S (steps (if even n then half n else S (mul 3 n)))
