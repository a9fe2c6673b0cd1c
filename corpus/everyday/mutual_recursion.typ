(* Functions that call one another, each inner one defined inside the first. *)
include "basics.typ"

val rec remainder_0 : Nat → Nat = fun n →
  let remainder_2 = fun m → case m of Z → 2 | S p → remainder_0 p in
  let remainder_1 = fun m → case m of Z → 1 | S p → remainder_2 p in
  case n of Z → 0 | S p → remainder_1 p

type Expr = μE.[Num of Nat | Add of E × E | When of (μT.[Less of E × E | Not of T | Both of T × T]) × E]

val rec value : Expr → Nat = fun e →
  let rec test = fun t →
    case t of
    | Less (a, b) → not (leq (value b) (value a))
    | Not u       → not (test u)
    | Both (u, v) → and (test u) (test v)
  in
  case e of
  | Num n       → n
  | Add (a, b)  → add (value a) (value b)
  | When (t, a) → if test t then value a else Z

val rec evens : ∀A.List(A) → List(A) = fun l →
  let odds = fun m → case m of [] → [] | _::r → evens r in
  case l of [] → [] | x::r → x :: odds r

eval show_nats (map remainder_0 [5, 6, 7])
eval show_nat (value (Add (Num 1, When (Not (Less (Num 5, Add (Num 2, Num 2))), Num 7))))
eval show_nats (evens [1, 2, 3, 4, 5])
