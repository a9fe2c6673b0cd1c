(* Structural recursion with no type written at all. *)
include "basics.typ"

val rec total = fun l → case l of [] → Z | n::r → add n (total r)

val rec join = fun l m → case l of [] → m | x::r → x :: join r m

val rec keep = fun test l →
  case l of [] → [] | x::r → if test x then x :: keep test r else keep test r

val rec flip = fun t → case t of Leaf x → Leaf x | Node (l, r) → Node (flip r, flip l)

val rec fringe = fun t → case t of Leaf x → [x] | Node (l, r) → join (fringe l) (fringe r)

val rec copies = fun n x → case n of Z → [] | S p → x :: copies p x

eval show_nats (fringe (flip (Node (Node (Leaf 1, Leaf 2), Leaf 3))))
eval show_nat (total (keep (leq 3) (join (copies 2 4) [1, 5])))
