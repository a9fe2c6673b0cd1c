type Nat = μN.[Z | S of N]
val pred : Nat → Nat = fun n → case n of Z → Z | S p → p
val rec half : Nat → Nat = fun n →
  case n of Z → Z | S p → S (half (pred p))
