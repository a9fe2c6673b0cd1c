(* No measure that the prover tries goes down here, so `decreasing` gives one. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/print.typ"

type rec Formula = [Atom of Bool | Not of Formula | Or of Formula × Formula
                   | Implies of Formula × Formula | Iff of Formula × Formula]

val rec weight : Formula → Nat = fun formula →
  case formula of
  | Atom _         → 0
  | Not a          → 1 + weight a
  | Or (a, b)      → 1 + weight a + weight b
  | Implies (a, b) → 3 + weight a + weight b
  | Iff (a, b)     → 12 + 2 * weight a + 2 * weight b

val rec holds : Formula → Bool = fun formula →
  decreasing weight formula in
  case formula of
  | Atom p         → p
  | Not a          → not (holds a)
  | Or (a, b)      → holds a || holds b
  | Implies (a, b) → holds (Or (Not a, b))
  | Iff (a, b)     → holds (Not (Or (Not (Implies (a, b)), Not (Implies (b, a)))))

eval print_line print_bool (holds (Iff (Atom Fls, Not (Atom Tru))))
