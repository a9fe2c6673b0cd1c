(* Recursion on two lists, with one, the other or both getting shorter. *)
include "basics.typ"

val min : Nat → Nat → Nat = fun a b → if leq a b then a else b

val rec distance : List(Nat) → List(Nat) → Nat = fun xs ys →
  case xs of
  | []     → length ys
  | x::xs' → (case ys of
              | []     → length xs
              | y::ys' → if eq x y then distance xs' ys'
                         else S (min (distance xs' ys') (min (distance xs' ys) (distance xs ys'))))

val rec common : List(Nat) → List(Nat) → List(Nat) = fun xs ys →
  let longer = fun a b → if leq (length b) (length a) then a else b in
  case xs of
  | []     → []
  | x::xs' → (case ys of
              | []     → []
              | y::ys' → if eq x y then x :: common xs' ys'
                         else longer (common xs' ys) (common (x :: xs') ys'))

val rec riffle : ∀A.List(A) → List(A) → List(A) = fun xs ys →
  case xs of [] → ys | x::rest → x :: riffle ys rest

eval show_nat (distance [1, 2, 3, 3, 4] [5, 2, 3, 4, 6])
eval show_nats (common [1, 2, 3, 4] [2, 5, 4, 3])
eval show_nats (riffle [1, 2, 3] [7, 8])
