(* Merge sort that joins neighbouring runs until one is left. *)
include "basics.typ"

type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]

val rec merge : List(Nat) → List(Nat) → List(Nat) = fun xs ys →
  case xs of
  | []     → ys
  | x::xs' → (case ys of
              | []     → xs
              | y::ys' → if leq x y then x :: merge xs' ys else y :: merge xs ys')

val rec merge_pairs : ∀α.SList(α,List(Nat)) → SList(α,List(Nat)) = fun runs →
  case runs of
  | []      → []
  | a::more → (case more of [] → runs | b::rest → merge a b :: merge_pairs rest)

val rec merge_all : List(List(Nat)) → List(Nat) = fun runs →
  case runs of
  | []      → []
  | a::more → (case more of [] → a | b::rest → merge_all (merge a b :: merge_pairs rest))

eval show_nats (merge_all (map (fun n → [n]) [5, 2, 8, 1, 9, 3, 5]))
