type Nat = μN.[Z | S of N]
val pred : Nat → Nat = fun n → case n of S p → p
