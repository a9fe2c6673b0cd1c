(* Merge sort that joins neighbouring runs until one is left. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val rec merge : List(Nat) → List(Nat) → List(Nat) = fun xs ys →
  case (xs, ys) of
  | ([], rest) | (rest, []) → rest
  | (x :: xs', y :: ys')    → if less_equal x y then x :: merge xs' ys else y :: merge xs ys'

val rec merge_pairs : ∀α.List[α](List(Nat)) → List[α](List(Nat)) = fun runs →
  case runs of a :: b :: rest → merge a b :: merge_pairs rest | _ → runs

val rec merge_all : List(List(Nat)) → List(Nat) = fun runs →
  case runs of
  | []             → []
  | [a]            → a
  | a :: b :: rest → merge_all (merge a b :: merge_pairs rest)

eval print_line (print_list print_nat) (merge_all (map singleton [5, 2, 8, 1, 9, 3, 5]))
