(* Wrong: a negation evaluates an expression that contains it. *)
include "../everyday/mutual_recursion.typ"

(* refused *)
val rec value : Expr → Nat = fun e →
  case e of
  | Num n       → n
  | Add (a, b)  → add (value a) (value b)
  | When (t, a) → if holds t then value a else 0
and holds : Test → Bool = fun t →
  case t of
  | Less (a, b) → less (value a) (value b)
  | Not u       → less (value (When (t, Num 1))) 1
  | Both (u, v) → and (holds u) (holds v)
