(* Wrong: inserting at the end adds two ropes, so two ropes stay two. *)
include "../everyday/local_sizes.typ"

(* refused *)
val rec joining : List(Nat) → Nat = fun ropes →
  let rec insert = fun x l →
    case l of [] → [x, x] | y::r → if leq x y then x :: l else y :: insert x r
  in
  case ropes of
  | []      → Z
  | a::more → (case more of [] → Z | b::rest → add (add a b) (joining (insert (add a b) rest)))
