(* A merge that swaps its arguments, and one that takes a list two heaps at a time. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

type rec Skew = [Empty | Fork of Nat × Skew × Skew]

val rec union : Skew → Skew → Skew = fun g h →
  case (g, h) of
  | (Empty, other) | (other, Empty)  → other
  | (Fork (x, a, b), Fork (y, c, d)) →
    if less_equal x y then Fork (x, union h b, a) else Fork (y, union d g, c)

type rec Pairing = [Empty | Root of Nat × List(Pairing)]

val link : Pairing → Pairing → Pairing = fun g h →
  case (g, h) of
  | (Empty, other) | (other, Empty) → other
  | (Root (x, xs), Root (y, ys))    → if less_equal x y then Root (x, h :: xs) else Root (y, g :: ys)

val rec link_pairs : List(Pairing) → Pairing = fun heaps →
  case heaps of [] → Empty | [g] → g | g :: h :: rest → link (link g h) (link_pairs rest)

val rec smallest : Nat → Pairing → List(Nat) = fun n h →
  case (n, h) of
  | (Z, _) | (_, Empty)    → []
  | (S p, Root (x, below)) → x :: smallest p (link_pairs below)

eval case fold_right (fun x → union (Fork (x, Empty, Empty))) [6, 2, 8] Empty of
  | Empty          → print("empty\n")
  | Fork (x, _, _) → print_line print_nat x
eval print_line (print_list print_nat) (smallest 3 (link_pairs (map (fun x → Root (x, [])) [7, 3, 9, 1, 5])))
