type rec Nat = [Z | S of Nat]

val rec even : Nat → [Tru | Fls] = fun n → case n of 0 → Tru | S p → odd p
and odd : Nat → [Tru | Fls] = fun n → case n of 0 → n | S p → even p

!val rec first : Nat → Nat = fun x → x and second : Nat → Nat = fun x → x
