(* A compiler to a stack machine, with the rest of the code as an accumulator. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

type rec Expr = [Num of Nat | Add of Expr × Expr | Mul of Expr × Expr]
type Instr = [Push of Nat | Plus | Times]

val rec compile : Expr → List(Instr) → List(Instr) = fun e rest →
  case e of
  | Num n      → Push n :: rest
  | Add (a, b) → compile a (compile b (Plus :: rest))
  | Mul (a, b) → compile a (compile b (Times :: rest))

val rec run : List(Instr) → List(Nat) → Option(Nat) = fun code stack →
  case (code, stack) of
  | ([], top :: _)                   → Some top
  | (Push n :: rest, _)              → run rest (n :: stack)
  | (Plus :: rest, b :: a :: below)  → run rest (add a b :: below)
  | (Times :: rest, b :: a :: below) → run rest (mul a b :: below)
  | _                                → None

eval print_line (print_option print_nat) (run (compile (Mul (Add (Num 1, Num 2), Num 7)) []) [])
eval print_line (print_option print_nat) (run [Push 1, Plus] [])
