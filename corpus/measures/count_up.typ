(* An index counts up to a bound that a local function captures. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"
val squares : Nat → List(Nat) = fun bound →
  let rec from i = if less i bound then mul i i :: from (S i) else [] in
  from 0
eval print_line (print_list print_nat) (squares 5)
