(* An operator stands for a name in scope, so it serves any type that defines that name. *)
import "std/nat.typ" as Nat
import "std/list.typ"
import "std/print.typ"
import "std/int.typ" as Int
import "std/option.typ" as Option

type Vector = Int.Int × Int.Int

val add : Vector → Vector → Vector = fun (a, b) (c, d) → Int.(a + c, b + d)
val negate : Vector → Vector = fun (a, b) → Int.(-a, -b)
val sub : Vector → Vector → Vector = fun u v → u + -v
val mul : Int.Int → Vector → Vector = fun k (a, b) → Int.(k * a, k * b)
val equal : Vector → Vector → Nat.Bool = fun (a, b) (c, d) → Int.(a == c && b == d)

eval 2 * (1, 3) - (5, 0) |> print_line (print_pair Int.print Int.print)

(* The right side of `&&` and `||` is evaluated only if it is needed. *)
eval print_line print_bool ((1, 2) != (2, 1) || (print("never"); Fls))

val third : ∀A.List(A) → Option(A) = fun items →
  Option.(let* rest = tail items in let* rest = tail rest in head rest)

eval Nat.([1, 2] ++ [7 / 2 * 2 + 7 % 2]) |> third |> print_line (print_option print_nat)
