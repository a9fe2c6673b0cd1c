(* Merge sort, which splits a list along the shape of a Braun heap: even positions on
   one side, odd ones on the other. The test before a b tells whether a may come before b. *)
include "prelude.typ"

type F(A,X) = [Nil | Cons of {hd : A; tl : X}]
type List(A) = μX.F(A,X)

(* A list that is not empty is a G(A,List(A)). *)
type G(A,B) = [Cons of {hd : A; tl : B}]

(* Deals the elements into two piles, neither of them longer than the list. *)
val rec split2 : ∀α.∀A.(μα X.F(A,X)) → (μα X.F(A,X)) × (μα X.F(A,X)) = fun items →
  case items of
  | first::rest → let piles = split2 rest in (first :: piles.2, piles.1)
  | []          → ([], [])

val split : ∀A.G(A,List(A)) → List(A) × List(A) = split2

val rec merge : ∀A.(A → A → Bool) → List(A) → List(A) → List(A) = fun before xs ys →
  case xs of
  | x::xs' → (case ys of
              | y::ys' → if before x y then x :: merge before xs' ys
                         else y :: merge before xs ys'
              | []     → xs)
  | []     → ys

(* Two elements are set aside before dealing, so that both piles are visibly shorter. *)
val rec sort : ∀A.(A → A → Bool) → List(A) → List(A) = fun before items →
  case items of
  | first::others →
    (case others of
     | second::rest → let (evens, odds) = split2 rest in
                      merge before (sort before (first :: evens)) (sort before (second :: odds))
     | []           → items)
  | [] → []
