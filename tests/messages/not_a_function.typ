type Nat = μN.[Z | S of N]
val one : Nat = S Z
val two : Nat = one one
