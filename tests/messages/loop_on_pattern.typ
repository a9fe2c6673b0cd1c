type rec Nat = [Z | S of Nat]

val rec swap : Nat × Nat → Nat = fun (a, b) → swap (b, a)
