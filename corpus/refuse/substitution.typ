(* Wrong: the result of a substitution is reduced in turn, which loops on self-
   application. *)
include "../everyday/substitution.typ"

(* refused *)
val rec develop : Term → Term = fun t →
  case t of
  | Lam body   → Lam (develop body)
  | App (f, x) →
    let argument = develop x in
    (case f of
     | Lam body → develop (substitute (fun i → case i of Z → argument | S j → Var j) body)
     | other    → App (develop other, argument))
  | variable → variable
