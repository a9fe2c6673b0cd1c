type rec Nat = [Z | S of Nat]
type rec List(A) = [Nil | Cons of {hd : A; tl : List(A)}]

val pair : Nat → Nat → Nat = fun a b → case (a, b) of (Z, _) → a | (S _, S _) → b
val in_default : Nat → Nat → Nat = fun a b → case (a, b) of (Z, _) → a | (_, S _) → b
val no_default : Nat → Nat → Nat = fun a b → case (a, b) of (0, 0) → a | (_, S _) → b
val list : List(Nat) → Nat = fun l → case l of [] → 0 | [x] → x | 0 :: _ :: _ → 1
val parameter : Nat → Nat = fun (S n) → n
val no_payload : Nat → Nat → Nat = fun a b → case (a, b) of (S, _) → a | (Z, _) → b
