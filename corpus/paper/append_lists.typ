(* Lists with concatenation in constant time, as a supertype of lists. *)
include "lists.typ"

type AList(A) = μX.[Nil | Cons of {hd : A; tl : X} | App of {left : X; right : X}]

val fromList : ∀X.List(X) → AList(X) = λl.l

val rec toList : ∀X.AList(X) → List(X) = λl.
  case l of
  | []                        → []
  | e::l                      → e :: toList l
  | App {left = l; right = r} → append (toList l) (toList r)

eval show (toList (App {left = fromList ranks; right = ranks}))
