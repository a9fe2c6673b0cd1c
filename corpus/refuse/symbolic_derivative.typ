(* Wrong: a sum that is already simple is simplified again and again. *)
include "../everyday/symbolic_derivative.typ"

(* refused *)
val rec simplify : Expr → Expr = fun e →
  case e of
  | Sum (a, b) →
    let a = simplify a in
    let b = simplify b in
    if is 0 a then b else if is 0 b then a else simplify (Sum (a, b))
  | Product (a, b) →
    let a = simplify a in
    let b = simplify b in
    if or (is 0 a) (is 0 b) then Const 0
    else if is 1 a then b else if is 1 b then a else Product (a, b)
  | leaf → leaf
