(* Wrong: a let evaluates itself again instead of its body, and loops. *)
include "../everyday/arith_interpreter.typ"

(* refused *)
val rec value : List(Nat) → Expr → Nat = fun env e →
  case e of
  | Num n            → n
  | Var i            → lookup env i
  | Add (a, b)       → add (value env a) (value env b)
  | Mul (a, b)       → mul (value env a) (value env b)
  | IfZero (c, t, f) → (case value env c of Z → value env t | S _ → value env f)
  | Let (bound, body) → value (value env bound :: env) e
