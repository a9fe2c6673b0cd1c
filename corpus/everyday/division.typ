(* Division, Euclid's algorithm and logarithms, through helpers that keep a size. *)
include "basics.typ"

type SNat(α) = μα N.[Z | S of N]

val rec minus : ∀α.SNat(α) → Nat → SNat(α) = fun a b →
  case a of Z → Z | S p → (case b of Z → a | S q → minus p q)

val rec half : ∀α.SNat(α) → SNat(α) = fun n →
  case n of Z → Z | S p → (case p of Z → Z | S q → S (half q))

(* a / (b + 1) *)
val rec divide : Nat → Nat → Nat = fun a b →
  case a of Z → Z | S p → if leq b p then S (divide (minus p b) b) else Z

val rec gcd : Nat → Nat → Nat = fun a b →
  case a of
  | Z   → b
  | S p → (case b of
           | Z   → a
           | S q → if leq p q then gcd a (minus q p) else gcd (minus p q) b)

val rec log2 : Nat → Nat = fun n →
  case n of Z → Z | S p → (case p of Z → Z | S q → S (log2 (S (half q))))

eval show_nats [divide (mul 5 5) 3, gcd (mul 4 9) (mul 3 8), log2 (mul 8 8), log2 7]
