import "std/nat.typ"
import "std/print.typ"
import "std/list.typ"

val rec between : Nat → Nat → List(Nat) = fun low high →
  if low > high then [] else low :: between (low + 1) high

val rec strike : ∀α.Nat → List[α](Nat) → List[α](Nat) = fun p ns →
  case ns of
  | []        → []
  | n :: rest → if n % p == 0 then strike p rest else n :: strike p rest

val rec primes : List(Nat) → Nat = fun ns →
  case ns of [] → 0 | p :: rest → 1 + primes (strike p rest)

eval print_nat (primes (between 2 20000))
