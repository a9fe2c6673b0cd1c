type Nat = μN.[Z | S of N]
val counter : ∃T.{zero : T; read : T → Nat} = {zero = (Z : Nat); read = (fun n → n)}
val peek : Nat = counter.zero
