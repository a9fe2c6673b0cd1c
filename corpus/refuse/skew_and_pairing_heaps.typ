(* Wrong: with equal keys, the two heaps change places for ever. *)
include "../everyday/skew_and_pairing_heaps.typ"

(* refused *)
val rec union : Skew → Skew → Skew = fun g h →
  case g of
  | Empty          → h
  | Fork (x, a, b) → (case h of
                      | Empty          → g
                      | Fork (y, c, d) → if leq x y then Fork (x, union h g, a)
                                         else Fork (y, union d g, c))
