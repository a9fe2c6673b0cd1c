(* Loops over numbers. Each says what its rank is, and the prover finds that by itself. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

(* n *)
val rec factorial : Nat → Nat = fun n → if n > 0 then n * factorial (n - 1) else 1

(* height − y, then width − x *)
val cells : Nat → Nat → List(Nat × Nat) = fun width height →
  let rec from x y =
    if y >= height then [] else if x >= width then from 0 (y + 1) else (x, y) :: from (x + 1) y in
  from 0 0

(* n − p, since every call has p ≥ 1 *)
val power_above : Nat → Nat = fun n →
  let rec double_up p = if p >= n then p else double_up (2 * p) in
  double_up 1

(* high − low *)
val rec bisect : (Nat → Bool) → Nat → Nat → Nat = fun test low high →
  if low >= high then low
  else
    let middle = (low + high) / 2 in
    if test middle then bisect test low middle else bisect test (middle + 1) high

(* n, then n − d. A quotient is smaller, since every call has d ≥ 2. *)
val factors : Nat → List(Nat) = fun number →
  let rec divide n d =
    if d > n then [] else if n % d == 0 then d :: divide (n / d) d else divide n (d + 1) in
  divide number 2

(* 101 − n. The result of the inner call is known to be above n. *)
val rec mccarthy : Nat → Nat = fun n → if n > 100 then n - 10 else mccarthy (mccarthy (n + 11))

(* b − a in one block, and a − b in another: no call leads from one to the other. *)
val rec meet : Nat → Nat → Nat = fun a b →
  case compare a b of Less → meet (a + 1) b | Greater → meet a (b + 1) | Equal → a

eval print_line print_nat (factorial 5)
eval print_line (print_list (print_pair print_nat print_nat)) (cells 2 2)
eval print_line print_nat (power_above 9)
eval print_line print_nat (bisect (fun n → n * n >= 20) 0 12)
eval print_line (print_list print_nat) (factors 12)
eval print_line print_nat (mccarthy 97)
eval print_line print_nat (meet 2 5)
