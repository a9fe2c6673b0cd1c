(* No loop is found, so the message says what would have to go down. *)
import "std/nat.typ"
val rec steps : Nat → Nat = fun n → if less n 2 then 0 else S (next n)
and next : Nat → Nat = fun m → steps (if even m then half m else S (mul 3 m))
