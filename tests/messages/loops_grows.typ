(* No call repeats, but the bound runs away. *)
import "std/nat.typ"
val count : Nat → Nat = fun limit →
  let rec go i n = if less i n then go (S i) (S n) else i in
  go 0 limit
