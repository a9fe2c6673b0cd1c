(* Huffman coding. Two trees leave the queue and one enters, which the sized type of
   enqueue makes visible. *)
include "basics.typ"

type Tree = μT.[Symbol of Nat | Fork of T × T]
type Queue(α) = μα L.[Nil | Cons of {hd : Nat × Tree; tl : L}]

val rec enqueue : ∀α.Nat × Tree → Queue(α) → Queue(α+1) = fun item q →
  case q of
  | []         → [item]
  | first::rest → if leq item.1 first.1 then item :: q else first :: enqueue item rest

val rec build : Queue(∞) → Option(Tree) = fun q →
  case q of
  | []      → None
  | a::more → (case more of
               | []      → Some a.2
               | b::rest → build (enqueue (add a.1 b.1, Fork (a.2, b.2)) rest))

val rec code : Tree → Nat → Option(List(Nat)) = fun t s →
  case t of
  | Symbol x    → if eq x s then Some [] else None
  | Fork (l, r) → (case code l s of
                   | Some bits → Some (0 :: bits)
                   | None      → (case code r s of Some bits → Some (1 :: bits) | None → None))

val decode : Tree → List(Nat) → List(Nat) = fun root message →
  let rec walk = fun t bits →
    case bits of
    | []      → []
    | b::rest →
      let next = (case t of Fork (l, r) → if eq b 0 then l else r | leaf → leaf) in
      (case next of Symbol s → s :: walk root rest | Fork _ → walk next rest)
  in
  walk root message

eval case build (foldr enqueue [] [(5, Symbol 7), (1, Symbol 8), (2, Symbol 9)]) of
  | None   → print("no symbols\n")
  | Some t → (case code t 9 of None → {} | Some bits → show_nats bits);
             show_nats (decode t [1, 0, 0, 0, 1])
