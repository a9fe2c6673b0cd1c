type Nat = μN.[Z | S of N]
val two : Nat = S (S (S Z))
