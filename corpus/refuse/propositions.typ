(* Wrong: the negation stays above a compound formula, which is not normal. *)
include "../everyday/propositions.typ"

(* refused *)
val rec normal : Bool → Formula → Normal = fun positive f →
  case f of
  | Atom a         → if positive then Atom a else Not (Atom a)
  | Not g          → Not (normal positive g)
  | And (a, b)     → let parts = (normal positive a, normal positive b) in
                     if positive then And parts else Or parts
  | Or (a, b)      → let parts = (normal positive a, normal positive b) in
                     if positive then Or parts else And parts
  | Implies (a, b) → let parts = (normal (not positive) a, normal positive b) in
                     if positive then Or parts else And parts
