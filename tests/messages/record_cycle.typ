include "nat.typ"
val rec parity : {even : Nat → Bool; odd : Nat → Bool} = {
  even = fun n → (case n of Z → Tru | S _ → parity.odd n);
  odd = fun m → neg (parity.even m) }
