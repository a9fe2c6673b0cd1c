(* Wrong: the first two runs are never merged, so two runs stay two. *)
include "../everyday/bottom_up_sort.typ"

(* refused *)
val rec merge_all : List(List(Nat)) → List(Nat) = fun runs →
  case runs of
  | []             → []
  | [a]            → a
  | a :: b :: rest → merge_all (a :: b :: merge_pairs rest)
