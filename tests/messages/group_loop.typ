type rec Nat = [Z | S of Nat]

val rec ping : Nat → Nat = fun n → pong n
and idle : Nat → Nat = fun k → k
and pong : Nat → Nat = fun m → ping m
