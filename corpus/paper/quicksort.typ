(* Quicksort terminates because partition does not lengthen its list. *)
include "lists.typ"

val rec partition : ∀A.∀α.(A → Bool) → SList(α,A) → SList(α,A) × SList(α,A) = λtest l.
  case l of
  | []   → ([], [])
  | x::l → let (yes, no) = partition test l in
           if test x then (x :: yes, no) else (yes, x :: no)

val rec quicksort : ∀A.(A → A → Bool) → List(A) → List(A) = λf l.
  case l of
  | []   → []
  | x::l → let (above, below) = partition (f x) l in
           append (quicksort f below) (x :: quicksort f above)

eval show (quicksort before ranks)
