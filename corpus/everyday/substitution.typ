(* Substitution on de Bruijn terms, and normalisation by a number of parallel steps. *)
include "basics.typ"

type Term = μT.[Var of Nat | Lam of T | App of T × T]

val rec rename : (Nat → Nat) → Term → Term = fun f t →
  case t of
  | Var i      → Var (f i)
  | App (a, b) → App (rename f a, rename f b)
  | Lam body   → Lam (rename (fun i → case i of Z → Z | S j → S (f j)) body)

val rec substitute : (Nat → Term) → Term → Term = fun s t →
  let under = fun i → case i of Z → Var Z | S j → rename (fun k → S k) (s j) in
  case t of
  | Var i      → s i
  | App (a, b) → App (substitute s a, substitute s b)
  | Lam body   → Lam (substitute under body)

val rec develop : Term → Term = fun t →
  case t of
  | Lam body   → Lam (develop body)
  | App (f, x) →
    let argument = develop x in
    (case f of
     | Lam body → substitute (fun i → case i of Z → argument | S j → Var j) (develop body)
     | other    → App (develop other, argument))
  | variable → variable

val rec steps : Nat → Term → Term = fun n t → case n of Z → t | S p → steps p (develop t)

val rec applications : Term → Nat = fun t →
  case t of Var _ → Z | Lam b → applications b | App (a, b) → S (add (applications a) (applications b))

val two : Term = Lam (Lam (App (Var 1, App (Var 1, Var 0))))
val three : Term = Lam (Lam (App (Var 1, App (Var 1, App (Var 1, Var 0)))))

eval show_nat (applications (steps 9 (App (three, two))))
