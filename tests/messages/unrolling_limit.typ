type Nat = μN.[Z | S of N]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]
val rec[1] flatten : ∀A.List(List(A)) → List(A) = fun ll →
  case ll of
  | [] → []
  | l::rest → (case l of [] → flatten rest | x::r → x :: flatten (r :: rest))
