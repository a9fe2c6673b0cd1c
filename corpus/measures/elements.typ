(* Recursions that end because of what the elements of a list are, and not only how many. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

(* The least element: each step is at least 1. *)
val rec climbs : Nat → Nat = fun n →
  if n == 0 then 1 else sum (map (fun step → if step <= n then climbs (n - step) else 0) [1, 2])

(* The greatest element: each rest is shorter than the list that it was picked from. *)
val rec picks : ∀A.List(A) → List(A × List(A)) = fun l →
  case l of [] → [] | x :: rest → (x, rest) :: map (fun (y, ys) → (y, x :: ys)) (picks rest)

val rec orders : ∀A.List(A) → List(List(A)) = fun l →
  if is_empty l then [[]] else concat_map (fun (x, rest) → map (cons x) (orders rest)) (picks l)

(* The head passes the test, so at least that is dropped. *)
val rec runs : List(Nat) → List(Nat) = fun l →
  case l of [] → [] | x :: _ → length (take_while (equal x) l) :: runs (drop_while (equal x) l)

eval print_line print_nat (climbs 6)
eval print_line (print_list (print_list print_nat)) (orders [1, 2, 3])
eval print_line (print_list print_nat) (runs [4, 4, 1, 4, 4, 4])
