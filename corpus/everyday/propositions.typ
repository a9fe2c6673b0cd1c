(* Negation normal form, whose type is a subtype of formulas, and a tautology test. *)
include "basics.typ"

type Formula = μF.[Atom of Nat | Not of F | And of F × F | Or of F × F | Implies of F × F]
type Normal = μF.[Atom of Nat | Not of [Atom of Nat] | And of F × F | Or of F × F]

val rec normal : Bool → Formula → Normal = fun positive f →
  case f of
  | Atom a         → if positive then Atom a else Not (Atom a)
  | Not g          → normal (not positive) g
  | And (a, b)     → let parts = (normal positive a, normal positive b) in
                     if positive then And parts else Or parts
  | Or (a, b)      → let parts = (normal positive a, normal positive b) in
                     if positive then Or parts else And parts
  | Implies (a, b) → let parts = (normal (not positive) a, normal positive b) in
                     if positive then Or parts else And parts

val rec holds : (Nat → Bool) → Formula → Bool = fun world f →
  case f of
  | Atom a         → world a
  | Not g          → not (holds world g)
  | And (a, b)     → and (holds world a) (holds world b)
  | Or (a, b)      → or (holds world a) (holds world b)
  | Implies (a, b) → or (not (holds world a)) (holds world b)

val tautology : Nat → Formula → Bool = fun atoms f →
  let rec every = fun n world →
    case n of
    | Z   → holds world f
    | S p → let assume = fun b a → if eq a p then b else world a in
            and (every p (assume Tru)) (every p (assume Fls))
  in
  every atoms (fun _ → Fls)

val peirce : Formula = Implies (Implies (Implies (Atom 0, Atom 1), Atom 0), Atom 0)

eval show_bool (tautology 2 (normal Tru peirce))
eval show_bool (tautology 2 (normal Fls peirce))
