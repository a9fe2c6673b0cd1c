(* A merge that swaps its arguments, and one that takes a list two heaps at a time. *)
include "basics.typ"

type Skew = μH.[Empty | Fork of Nat × H × H]

val rec union : Skew → Skew → Skew = fun g h →
  case g of
  | Empty          → h
  | Fork (x, a, b) → (case h of
                      | Empty          → g
                      | Fork (y, c, d) → if leq x y then Fork (x, union h b, a)
                                         else Fork (y, union d g, c))

type Pairing = μH.[Empty | Root of Nat × List(H)]

val link : Pairing → Pairing → Pairing = fun g h →
  case g of
  | Empty        → h
  | Root (x, xs) → (case h of
                    | Empty        → g
                    | Root (y, ys) → if leq x y then Root (x, h :: xs) else Root (y, g :: ys))

val rec link_pairs : List(Pairing) → Pairing = fun heaps →
  case heaps of
  | []      → Empty
  | g::more → (case more of [] → g | h::rest → link (link g h) (link_pairs rest))

val rec smallest : Nat → Pairing → List(Nat) = fun n h →
  case n of
  | Z   → []
  | S p → (case h of Empty → [] | Root (x, below) → x :: smallest p (link_pairs below))

eval case foldr (fun x → union (Fork (x, Empty, Empty))) Empty [6, 2, 8] of
  | Empty          → print("empty\n")
  | Fork (x, _, _) → show_nat x
eval show_nats (smallest 3 (link_pairs (map (fun x → Root (x, [])) [7, 3, 9, 1, 5])))
