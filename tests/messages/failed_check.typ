type Nat = μN.[Z | S of N]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]
type Stream(A) = νS.{} → {hd : A; tl : S}
check List(Nat) ⊂ List([Z])
