(* Wrong: with equal keys, the two heaps change places for ever. *)
include "../everyday/skew_and_pairing_heaps.typ"

(* refused *)
val rec union : Skew → Skew → Skew = fun g h →
  case (g, h) of
  | (Empty, other) | (other, Empty)  → other
  | (Fork (x, a, b), Fork (y, c, d)) →
    if less_equal x y then Fork (x, union h g, a) else Fork (y, union d g, c)
