(* Recursion on two lists, with one, the other or both getting shorter. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val rec distance : List(Nat) → List(Nat) → Nat = fun xs ys →
  case (xs, ys) of
  | ([], rest) | (rest, []) → length rest
  | (x :: xs', y :: ys')    →
    if equal x y then distance xs' ys'
    else S (min (distance xs' ys') (min (distance xs' ys) (distance xs ys')))

val rec common : List(Nat) → List(Nat) → List(Nat) = fun xs ys →
  let longer a b = if less (length a) (length b) then b else a in
  case (xs, ys) of
  | ([], _) | (_, [])    → []
  | (x :: xs', y :: ys') →
    if equal x y then x :: common xs' ys' else longer (common xs' ys) (common (x :: xs') ys')

val rec riffle : ∀A.List(A) → List(A) → List(A) = fun xs ys →
  case xs of [] → ys | x :: rest → x :: riffle ys rest

eval print_line print_nat (distance [1, 2, 3, 3, 4] [5, 2, 3, 4, 6])
eval print_line (print_list print_nat) (common [1, 2, 3, 4] [2, 5, 4, 3])
eval print_line (print_list print_nat) (riffle [1, 2, 3] [7, 8])
