(* Wrong: the second call puts both elements back. *)
include "../everyday/edit_distance.typ"

(* refused *)
val rec common : List(Nat) → List(Nat) → List(Nat) = fun xs ys →
  let longer = fun a b → if leq (length b) (length a) then a else b in
  case xs of
  | []     → []
  | x::xs' → (case ys of
              | []     → []
              | y::ys' → if eq x y then x :: common xs' ys'
                         else longer (common xs' ys) (common (x :: xs') (y :: ys')))
