type Nat = μN.[Z | S of N]
val rec juggle : Nat → Nat → Nat = fun m n →
  case m of
  | Z → (case n of Z → Z | S q → juggle (S m) q)
  | S p → juggle p (S n)
