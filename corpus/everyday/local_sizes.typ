(* Local helpers whose effect on sizes matters, and is written nowhere. *)
include "basics.typ"

val rec gcd : Nat → Nat → Nat = fun a b →
  let rec minus = fun m n → case m of Z → Z | S p → (case n of Z → m | S q → minus p q) in
  case a of
  | Z   → b
  | S p → (case b of Z → a | S q → if leq p q then gcd a (minus q p) else gcd (minus p q) b)

(* The cost of joining sorted ropes, always the two shortest first. *)
val rec joining : List(Nat) → Nat = fun ropes →
  let rec insert = fun x l →
    case l of [] → [x] | y::r → if leq x y then x :: l else y :: insert x r
  in
  case ropes of
  | []      → Z
  | a::more → (case more of [] → Z | b::rest → add (add a b) (joining (insert (add a b) rest)))

(* The sum of a list, by halves. *)
val rec total : List(Nat) → Nat = fun numbers →
  let rec deal = fun l → case l of [] → ([], []) | x::r → let (a, b) = deal r in (x :: b, a) in
  case numbers of
  | []      → Z
  | x::more → (case more of
               | []      → x
               | y::rest → let (a, b) = deal rest in add (total (x :: a)) (total (y :: b)))

eval show_nats [gcd (mul 3 6) (mul 3 8), joining [2, 3, 4, 6], total [1, 2, 3, 4, 5]]
