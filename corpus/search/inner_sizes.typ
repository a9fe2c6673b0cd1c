(* The type that is first inferred for `choose` has sizes of its own induction. *)

import "std/nat.typ"

val rec choose n k =
  if k == 0 || k == n then 1
  else if n == 0 then 0
  else choose (n - 1) (k - 1) + choose (n - 1) k

val twenty : Nat = choose 6 3
