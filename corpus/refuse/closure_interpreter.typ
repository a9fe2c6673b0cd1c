(* Wrong: a call burns no fuel, so self applied to itself loops. *)
include "../everyday/closure_interpreter.typ"

(* refused *)
val rec run : Nat → List(Value) → Term → Outcome = fun fuel env t →
  case t of
  | Num n      → Done (Int n)
  | Var i      → lookup env i
  | Lam body   → Done (Closure {body = body; env = env})
  | Succ u     → (case run fuel env u of
                  | Done v  → (case v of Int n → Done (Int (S n)) | _ → Stuck)
                  | failure → failure)
  | App (f, x) →
    (case run fuel env f of
     | Done g →
       (case run fuel env x of
        | Done v →
          (case g of
           | Int _     → Stuck
           | Closure c → (case fuel of Z → Timeout | S less → run fuel (v :: c.env) c.body))
        | failure → failure)
     | failure → failure)
