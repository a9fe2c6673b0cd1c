(* Differentiation, and a simplifier whose default branches pass terms through. *)
include "basics.typ"

type Expr = μE.[X | Const of Nat | Sum of E × E | Product of E × E]

val rec derivative : Expr → Expr = fun e →
  case e of
  | X              → Const 1
  | Const _        → Const 0
  | Sum (a, b)     → Sum (derivative a, derivative b)
  | Product (a, b) → Sum (Product (derivative a, b), Product (a, derivative b))

val is : Nat → Expr → Bool = fun n e → case e of Const m → eq n m | _ → Fls

val rec simplify : Expr → Expr = fun e →
  case e of
  | Sum (a, b) →
    let a = simplify a in
    let b = simplify b in
    if is 0 a then b else if is 0 b then a else Sum (a, b)
  | Product (a, b) →
    let a = simplify a in
    let b = simplify b in
    if or (is 0 a) (is 0 b) then Const 0
    else if is 1 a then b else if is 1 b then a else Product (a, b)
  | leaf → leaf

val rec put : Expr → {} = fun e →
  case e of
  | X              → print("x")
  | Const n        → put_nat n
  | Sum (a, b)     → print("("); put a; print(" + "); put b; print(")")
  | Product (a, b) → put a; print("*"); put b

eval put (simplify (derivative (Sum (Product (X, X), Product (Const 3, X))))); print("\n")
