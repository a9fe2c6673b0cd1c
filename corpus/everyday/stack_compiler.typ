(* A compiler to a stack machine, with the rest of the code as an accumulator. *)
include "basics.typ"

type Expr = μE.[Num of Nat | Add of E × E | Mul of E × E]
type Instr = [Push of Nat | Plus | Times]

val rec compile : Expr → List(Instr) → List(Instr) = fun e rest →
  case e of
  | Num n      → Push n :: rest
  | Add (a, b) → compile a (compile b (Plus :: rest))
  | Mul (a, b) → compile a (compile b (Times :: rest))

val binary : (Nat → Nat → Nat) → List(Nat) → Option(List(Nat)) = fun op stack →
  case stack of
  | []   → None
  | b::s → (case s of [] → None | a::below → Some (op a b :: below))

val step : Instr → List(Nat) → Option(List(Nat)) = fun i stack →
  case i of
  | Push n → Some (n :: stack)
  | Plus   → binary add stack
  | Times  → binary mul stack

val rec run : List(Instr) → List(Nat) → Option(Nat) = fun code stack →
  case code of
  | []      → (case stack of [] → None | top::_ → Some top)
  | i::rest → (case step i stack of None → None | Some next → run rest next)

eval show_option (run (compile (Mul (Add (Num 1, Num 2), Num 7)) []) [])
eval show_option (run [Push 1, Plus] [])
