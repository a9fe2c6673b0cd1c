include "nat.typ"
val rec grow : Nat → Nat = fun n → case n of Z → Z | S p → grow (add p p)
