(* Unary natural numbers. *)
include "prelude.typ"

type Nat = μX.[Z | S of X]

val 0 : Nat = Z
val 1 : Nat = S 0
val 2 : Nat = S 1
val 3 : Nat = S 2
val 4 : Nat = S 3
val 5 : Nat = S 4
val 6 : Nat = S 5
val 7 : Nat = S 6
val 8 : Nat = S 7
val 9 : Nat = S 8
val 10 : Nat = S 9

(* Zero is its own predecessor. *)
val pred : Nat → Nat = fun n → case n of S below → below | Z → n

(* n applications of step, the first of them made before the recursive call. *)
val rec iter : Nat → (Nat → Nat) → Nat → Nat = fun n step start →
  case n of S left → iter left step (step start) | Z → start

(* The same result, with the last application made after the recursive call. *)
val rec iter' : Nat → (Nat → Nat) → Nat → Nat = fun n step start →
  case n of S left → step (iter' left step start) | Z → start

(* 2n applications of step. *)
val iter'' : Nat → (Nat → Nat) → Nat → Nat = fun n step → iter n (compose step step)

val add : Nat → Nat → Nat = fun a b → iter a (fun sum → S sum) b
val mul : Nat → Nat → Nat = fun a b → iter a (add b) 0

val rec compare : Nat → Nat → Cmp = fun a b →
  case b of
  | S b' → (case a of S a' → compare a' b' | Z → Ls)
  | Z    → (case a of S _ → Gt | Z → Eq)

val eq : Nat → Nat → Bool = fun a b → case compare a b of Eq → tru | _ → fls
val ls : Nat → Nat → Bool = fun a b → case compare a b of Ls → tru | _ → fls
val gt : Nat → Nat → Bool = fun a b → ls b a
val neq : Nat → Nat → Bool = fun a b → neg (eq a b)
val leq : Nat → Nat → Bool = fun a b → neg (gt a b)
val geq : Nat → Nat → Bool = fun a b → neg (ls a b)

val min : Nat → Nat → Nat = fun a b → cond (gt a b) b a
val max : Nat → Nat → Nat = fun a b → cond (gt a b) a b

(* Two is printed as SSZ and a newline. *)
val rec print_nat : Nat → {} = fun n →
  case n of
  | S below → print("S"); print_nat below
  | Z       → print("Z\n")
