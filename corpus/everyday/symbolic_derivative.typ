(* Differentiation, and a simplifier whose default branches pass terms through. *)
import "std/nat.typ"
import "std/print.typ"

type rec Expr = [X | Const of Nat | Sum of Expr × Expr | Product of Expr × Expr]

val rec derivative : Expr → Expr = fun e →
  case e of
  | X              → Const 1
  | Const _        → Const 0
  | Sum (a, b)     → Sum (derivative a, derivative b)
  | Product (a, b) → Sum (Product (derivative a, b), Product (a, derivative b))

val rec simplify : Expr → Expr = fun e →
  case e of
  | Sum (a, b) →
    (case (simplify a, simplify b) of
     | (Const 0, c) | (c, Const 0) → c
     | parts                       → Sum parts)
  | Product (a, b) →
    (case (simplify a, simplify b) of
     | (Const 0, _) | (_, Const 0) → Const 0
     | (Const 1, c) | (c, Const 1) → c
     | parts                       → Product parts)
  | leaf → leaf

val rec put : Expr → {} = fun e →
  case e of
  | X              → print("x")
  | Const n        → print_nat n
  | Sum (a, b)     → print("("); put a; print(" + "); put b; print(")")
  | Product (a, b) → put a; print("*"); put b

eval print_line put (simplify (derivative (Sum (Product (X, X), Product (Const 3, X)))))
