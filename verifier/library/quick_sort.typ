(* Quicksort. The test before a b tells whether a may come before b. *)
include "prelude.typ"

type F(A,X) = [Nil | Cons of {hd : A; tl : X}]
type List(A) = μX.F(A,X)

val rec append : ∀A.List(A) → List(A) → List(A) = fun front back →
  case front of first::rest → first :: append rest back | [] → back

(* The elements that pass the test, and the others. Neither part is longer than the
   list, which is why sort terminates. *)
val rec partition : ∀A.∀α.(A → Bool) → (μα X.F(A,X)) → (μα X.F(A,X)) × (μα X.F(A,X)) =
  fun test items →
    case items of
    | first::rest → let (passed, failed) = partition test rest in
                    if test first then (first :: passed, failed) else (passed, first :: failed)
    | []          → ([], [])

val partition' : ∀A.(A → Bool) → List(A) → List(A) × List(A) = partition

val rec sort : ∀A.(A → A → Bool) → List(A) → List(A) = fun before items →
  case items of
  | pivot::rest → let (later, earlier) = partition (before pivot) rest in
                  append (sort before earlier) (pivot :: sort before later)
  | []          → []
