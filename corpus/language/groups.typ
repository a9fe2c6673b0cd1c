(* Definitions joined by `and`, and parameters on the left. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/print.typ"

val rec is_even : Nat → Bool = fun n → case n of Z → Tru | S p → is_odd p
and is_odd : Nat → Bool = fun n → case n of Z → Fls | S p → is_even p

val twice f x = f (f x)
val flip_pair (x, y) = (y, x)

val alternate : Nat → {} = fun n →
  let rec tick k = case k of Z → print("\n") | S p → print("tick "); tock p
  and tock k = case k of Z → print("\n") | S p → print("tock "); tick p
  in
  tick n

(* Here `and` is the function. *)
eval print_line print_bool (and (is_even 10) (is_odd 7))
eval print_line (print_pair print_nat print_nat) (flip_pair (twice double 3, 1))
eval alternate 3
