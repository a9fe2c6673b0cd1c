(* Binders as functions, over an unknown type of variables. *)
type Open(V) = μT.[Var of V | Lam of V → T | App of T × T]
type Closed = ∀V.Open(V)

val flip : Closed = Lam (fun f → Lam (fun x → App (Var x, Var f)))

(* A variable is represented by the action that prints its name. *)
val rec put : ({} → {}) → Open({} → {}) → {} = fun name t →
  case t of
  | Var v      → v {}
  | App (f, x) → print("("); put name f; print(" "); put name x; print(")")
  | Lam body   → print("\\"); name {}; print("."); put (fun _ → name {}; print("'")) (body name)

val show : Closed → {} = fun t → put (fun _ → print("x")) t; print("\n")

eval show (App (flip, flip))
