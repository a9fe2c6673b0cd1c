(* Trees with any number of children. Recursion passes through map and foldr. *)
include "basics.typ"

type Rose(A) = μT.[Rose of A × List(T)]

val rec size : ∀A.Rose(A) → Nat = fun t →
  case t of Rose (_, children) → S (foldr add Z (map size children))

val rec relabel : ∀A B.(A → B) → Rose(A) → Rose(B) = fun f t →
  case t of Rose (x, children) → Rose (f x, map (relabel f) children)

val rec mirror : ∀A.Rose(A) → Rose(A) = fun t →
  case t of Rose (x, children) → Rose (x, map mirror (reverse children))

val rec preorder : ∀A.Rose(A) → List(A) = fun t →
  case t of Rose (x, children) → x :: foldr (fun child l → append (preorder child) l) [] children

val rec height : ∀A.Rose(A) → Nat = fun t →
  case t of
  | Rose (_, children) →
    let rec tallest = fun forest →
      case forest of [] → Z | first::rest → max (height first) (tallest rest)
    in
    S (tallest children)

val sample : Rose(Nat) = Rose (1, [Rose (2, [Rose (3, []), Rose (4, [])]), Rose (5, [])])

eval show_nats [size sample, height sample]
eval show_nats (preorder (mirror (relabel (mul 2) sample)))
