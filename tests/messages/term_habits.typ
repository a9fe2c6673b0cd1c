type rec Nat = [Z | S of Nat]
type rec Tree = [Leaf | Node of Tree × Tree]
type rec List(A) = [Nil | Cons of {hd : A; tl : List(A)}]
val apply : (Nat → Nat) → Nat = fun f → f 0

val curried : Tree → Tree = fun t → Node t t
val passed : Nat = apply S
val semicolons : List(Nat) = [1; 2]
