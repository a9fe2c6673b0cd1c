(* A quotient by ten is smaller. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val rec bits : Nat -> List(Nat) = fun n ->
  if is_zero n then [] else mod n 2 :: bits (div n 2)

val rec digits : Nat -> List(Nat) = fun n ->
  if less n 10 then [n] else mod n 10 :: digits (div n 10)

eval print_line (print_list print_nat) (bits 13)
eval print_line (print_list print_nat) (digits 1234)
