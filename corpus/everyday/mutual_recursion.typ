(* Functions that call one another, and types that hold one another. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val rec remainder_0 : Nat → Nat = fun n → case n of Z → 0 | S p → remainder_1 p
and remainder_1 : Nat → Nat = fun n → case n of Z → 1 | S p → remainder_2 p
and remainder_2 : Nat → Nat = fun n → case n of Z → 2 | S p → remainder_0 p

type rec Expr = [Num of Nat | Add of Expr × Expr | When of Test × Expr]
and Test = [Less of Expr × Expr | Not of Test | Both of Test × Test]

val rec value : Expr → Nat = fun e →
  case e of
  | Num n       → n
  | Add (a, b)  → add (value a) (value b)
  | When (t, a) → if holds t then value a else 0
and holds : Test → Bool = fun t →
  case t of
  | Less (a, b) → less (value a) (value b)
  | Not u       → not (holds u)
  | Both (u, v) → and (holds u) (holds v)

val rec evens : ∀A.List(A) → List(A) = fun l → case l of [] → [] | x :: r → x :: odds r
and odds : ∀A.List(A) → List(A) = fun l → case l of [] → [] | _ :: r → evens r

eval print_line (print_list print_nat) (map remainder_0 [5, 6, 7])
eval print_line print_nat (value (Add (Num 1, When (Not (Less (Num 5, Add (Num 2, Num 2))), Num 7))))
eval print_line (print_list print_nat) (evens [1, 2, 3, 4, 5])
