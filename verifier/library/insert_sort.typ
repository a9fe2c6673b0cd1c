(* Insertion sort, whose type says that it does not lengthen the list. The test
   before a b tells whether a may come before b. *)
include "nat.typ"

type F(A,X) = [Nil | Cons of {hd : A; tl : X}]
type SList(α,A) = μα X.F(A,X)
type List(A) = SList(∞,A)

val rec insert : ∀α.∀A.(A → A → Bool) → A → SList(α,A) → SList(α+1,A) =
  fun before item sorted →
    case sorted of
    | least::rest → if before item least then item :: sorted
                    else least :: insert before item rest
    | []          → item :: []

val rec sort : ∀α.∀A.(A → A → Bool) → SList(α,A) → SList(α,A) = fun before items →
  case items of
  | first::rest → insert before first (sort before rest)
  | []          → []

(* The same functions, at types without sizes. *)
val insert0 : ∀α.∀A.(A → A → Bool) → A → List(A) → List(A) = insert
val insert1 : ∀A.(A → A → Bool) → A → List(A) → List(A) = insert
val sort1 : ∀A.(A → A → Bool) → List(A) → List(A) = sort
