type Nat = μN.[Z | S of N]
val rec add : Nat → Nat → Nat = fun m n →
  case m of
  | Z → n
  | S p → add m (S n)
