(* Wrong: the handler retries the whole expression, which throws again. *)
include "../everyday/exceptions_cps.typ"

(* refused *)
val rec run : ∀R.Expr → (Nat → R) → (Nat → R) → R = fun e return raise →
  case e of
  | Num n              → return n
  | Add (a, b)         → run a (fun x → run b (fun y → return (add x y)) raise) raise
  | Throw a            → run a raise raise
  | Catch (a, handler) → run a return (fun code → run e (fun y → return (add code y)) raise)
