type Nat = μN.[Z | S of N]

val less : Nat → Nat = fun n → case n of Z → Z | S p → p

check [Z] ⊆ Nat
