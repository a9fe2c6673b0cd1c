type Nat = μN.[Z | S of N]
type Bool = [Tru | Fls]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]

val flags : List(Bool) = Tru :: []
val rec total : List(Nat) → Nat = fun l →
  case l of [] → Z | x::r → S (total r)

val count : Nat = total flags
