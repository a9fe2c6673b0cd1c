(* Division, Euclid's algorithm and logarithms, through helpers that keep a size. *)
import "std/nat.typ"
import "std/print.typ"

val rec minus : ∀α.Nat[α] → Nat → Nat[α] = fun a b →
  case (a, b) of (S p, S q) → minus p q | _ → a

val rec half : ∀α.Nat[α] → Nat[α] = fun n → case n of 0 | 1 → 0 | S (S q) → S (half q)

(* a / (b + 1) *)
val rec divide : Nat → Nat → Nat = fun a b →
  case a of Z → 0 | S p → if less_equal b p then S (divide (minus p b) b) else 0

val rec gcd : Nat → Nat → Nat = fun a b →
  case (a, b) of
  | (Z, n) | (n, Z) → n
  | (S p, S q)      → if less_equal p q then gcd a (minus q p) else gcd (minus p q) b

val rec log2 : Nat → Nat = fun n → case n of 0 | 1 → 0 | S (S q) → S (log2 (S (half q)))

eval print_line (print_list print_nat) [divide 25 3, gcd 36 24, log2 64, log2 7]
