(* An interpreter with exceptions, written with a success and a failure continuation. *)
include "basics.typ"

type Expr = μE.[Num of Nat | Add of E × E | Throw of E | Catch of E × E]

val rec run : ∀R.Expr → (Nat → R) → (Nat → R) → R = fun e return raise →
  case e of
  | Num n              → return n
  | Add (a, b)         → run a (fun x → run b (fun y → return (add x y)) raise) raise
  | Throw a            → run a raise raise
  | Catch (a, handler) → run a return (fun code → run handler (fun y → return (add code y)) raise)

val outcome : Expr → [Value of Nat | Uncaught of Nat] = fun e →
  run e (fun n → Value n) (fun n → Uncaught n)

val report : Expr → {} = fun e →
  case outcome e of Value n → show_nat n | Uncaught n → print("uncaught "); show_nat n

eval report (Add (Num 1, Catch (Add (Num 2, Throw (Num 4)), Num 3)))
eval report (Add (Throw (Num 7), Num 1))
