(* Binomial heaps as binary counters of trees. *)
include "basics.typ"

type Tree = μT.{root : Nat; children : List(T)}
type Heap = List(Option(Tree))

val link : Tree → Tree → Tree = fun a b →
  if leq a.root b.root then {root = a.root; children = (b :: a.children)}
  else {root = b.root; children = (a :: b.children)}

val rec carry : Tree → Heap → Heap = fun t heap →
  case heap of
  | []         → [Some t]
  | slot::rest → (case slot of None → Some t :: rest | Some u → None :: carry (link t u) rest)

val insert : Nat → Heap → Heap = fun x → carry {root = x; children = []}

val rec union : Heap → Heap → Heap = fun g h →
  case g of
  | []    → h
  | a::g' →
    (case h of
     | []    → g
     | b::h' → let rest = union g' h' in
               (case a of
                | None   → b :: rest
                | Some t → (case b of None → a :: rest | Some u → None :: carry (link t u) rest)))

val least : Heap → Option(Nat) =
  foldr (fun slot best →
           case slot of
           | None   → best
           | Some t → (case best of
                       | None   → Some t.root
                       | Some m → if leq m t.root then best else Some t.root))
        None

val sample : Heap = union (foldr insert [] [8, 3, 6]) (foldr insert [] [7, 2, 9])

eval show_option (least sample)
eval show_nats (map (fun slot → case slot of None → 0 | Some _ → 1) sample)
