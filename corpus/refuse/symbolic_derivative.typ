(* Wrong: a sum that is already simple is simplified again and again. *)
include "../everyday/symbolic_derivative.typ"

(* refused *)
val rec simplify : Expr → Expr = fun e →
  case e of
  | Sum (a, b) →
    (case (simplify a, simplify b) of
     | (Const 0, c) | (c, Const 0) → c
     | parts                       → simplify (Sum parts))
  | Product (a, b) →
    (case (simplify a, simplify b) of
     | (Const 0, _) | (_, Const 0) → Const 0
     | (Const 1, c) | (c, Const 1) → c
     | parts                       → Product parts)
  | leaf → leaf
