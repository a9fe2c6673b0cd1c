type rec Nat = [Z | S of Nat]

val in_let : Nat → Nat = fun n → let S (S p) = n in p
val rec first : Nat → Nat = fun (S (S p)) → p and second : Nat → Nat = fun n → first n
val rec other : Nat → Nat = fun n → last n and last : Nat → Nat = fun (S (S p)) → other p
eval case (1 : Nat) of S (S p) → p | Z → Z
