(* The untyped λ-calculus with closures. It may diverge, so evaluation burns fuel. *)
include "basics.typ"

type Term = μT.[Var of Nat | Lam of T | App of T × T | Num of Nat | Succ of T]
type Value = μV.[Int of Nat | Closure of {body : Term; env : List(V)}]
type Outcome = [Done of Value | Stuck | Timeout]

val rec lookup : List(Value) → Nat → Outcome = fun env i →
  case env of [] → Stuck | v::r → (case i of Z → Done v | S j → lookup r j)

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
           | Closure c → (case fuel of Z → Timeout | S less → run less (v :: c.env) c.body))
        | failure → failure)
     | failure → failure)

val report : Term → {} = fun t →
  case run 9 [] t of
  | Done v  → (case v of Int n → show_nat n | Closure _ → print("function\n"))
  | Stuck   → print("stuck\n")
  | Timeout → print("timeout\n")

val twice : Term = Lam (Lam (App (Var 1, App (Var 1, Var 0))))
val self : Term = Lam (App (Var 0, Var 0))

eval report (App (App (App (twice, twice), Lam (Succ (Var 0))), Num 3))
eval report (App (self, self))
eval report (Succ twice)
