type Nat = μN.[Z | S of N]
val first : Nat = {}
val fine : Nat = S first
val second : {} = fine
