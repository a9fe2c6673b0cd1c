(* Merge sort terminates because split does not lengthen its list. *)
include "lists.typ"

val rec split : ∀A.∀α.SList(α,A) → SList(α,A) × SList(α,A) = λl.
  case l of
  | []   → ([], [])
  | x::l → let (a, b) = split l in (x :: b, a)

val rec merge : ∀A.(A → A → Bool) → List(A) → List(A) → List(A) = λf l1 l2.
  case l1 of
  | []    → l2
  | x::r1 → (case l2 of
             | []    → l1
             | y::r2 → if f x y then x :: merge f r1 l2 else y :: merge f l1 r2)

val rec merge_sort : ∀A.(A → A → Bool) → List(A) → List(A) = λf l.
  case l of
  | []   → []
  | x::r → (case r of
            | []   → l
            | y::r → let (a, b) = split r in
                     merge f (merge_sort f (x :: a)) (merge_sort f (y :: b)))

eval show (merge_sort before ranks)
