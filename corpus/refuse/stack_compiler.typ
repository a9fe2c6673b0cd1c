(* Wrong: Mul is an expression's constructor, not an instruction. *)
include "../everyday/stack_compiler.typ"

(* refused *)
val rec compile : Expr → List(Instr) → List(Instr) = fun e rest →
  case e of
  | Num n      → Push n :: rest
  | Add (a, b) → compile a (compile b (Plus :: rest))
  | Mul (a, b) → compile a (compile b (Mul :: rest))
