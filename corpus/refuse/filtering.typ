(* Wrong: the pivot stays among the small elements, so one element is sorted for ever.
   *)
include "../everyday/filtering.typ"

(* refused *)
val rec quicksort : List(Nat) → List(Nat) = fun l →
  case l of
  | []          → []
  | pivot::rest → let small = filter (fun x → leq x pivot) l in
                  let large = filter (fun x → not (leq x pivot)) rest in
                  append (quicksort small) (pivot :: quicksort large)
