(* Expressions with let and de Bruijn variables, evaluated in an environment. *)
include "basics.typ"

type Expr = μE.[Num of Nat | Var of Nat | Add of E × E | Mul of E × E
               | IfZero of E × E × E | Let of E × E]

val rec lookup : List(Nat) → Nat → Nat = fun env i →
  case env of
  | []      → Z
  | v::rest → (case i of Z → v | S j → lookup rest j)

val rec value : List(Nat) → Expr → Nat = fun env e →
  case e of
  | Num n            → n
  | Var i            → lookup env i
  | Add (a, b)       → add (value env a) (value env b)
  | Mul (a, b)       → mul (value env a) (value env b)
  | IfZero (c, t, f) → (case value env c of Z → value env t | S _ → value env f)
  | Let (bound, body) → value (value env bound :: env) body

(* let x = 2 + 3 in if x = 0 then 1 else x * x *)
eval show_nat (value [] (Let (Add (Num 2, Num 3), IfZero (Var 0, Num 1, Mul (Var 0, Var 0)))))
