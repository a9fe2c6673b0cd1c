(* The divisor counts up, and is at most its square. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val is_prime : Nat -> Bool = fun n ->
  let rec go d =
    if greater (mul d d) n then Tru
    else if divides d n then Fls
    else go (S d)
  in
  if less n 2 then Fls else go 2

eval print_line (print_list print_nat) (filter is_prime (range 0 30))
