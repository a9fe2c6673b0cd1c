(* Wrong: the second call puts both elements back. *)
include "../everyday/edit_distance.typ"

(* refused *)
val rec common : List(Nat) → List(Nat) → List(Nat) = fun xs ys →
  let longer a b = if less (length a) (length b) then b else a in
  case (xs, ys) of
  | ([], _) | (_, [])    → []
  | (x :: xs', y :: ys') →
    if equal x y then x :: common xs' ys' else longer (common xs' ys) (common (x :: xs') (y :: ys'))
