(* Leftist heaps: merge descends in one heap or the other. *)
include "basics.typ"

type Heap(A) = μH.[Empty | Node of {rank : Nat; least : A; left : H; right : H}]

val rank : ∀A.Heap(A) → Nat = fun h → case h of Empty → Z | Node n → n.rank

val make : ∀A.A → Heap(A) → Heap(A) → Heap(A) = fun x a b →
  if leq (rank b) (rank a) then Node {rank = S (rank b); least = x; left = a; right = b}
  else Node {rank = S (rank a); least = x; left = b; right = a}

val rec merge : ∀A.(A → A → Bool) → Heap(A) → Heap(A) → Heap(A) = fun before g h →
  case g of
  | Empty  → h
  | Node a → (case h of
              | Empty  → g
              | Node b → if before a.least b.least then make a.least a.left (merge before a.right h)
                         else make b.least b.left (merge before g b.right))

val heap_sort : ∀A.(A → A → Bool) → List(A) → List(A) = fun before l →
  let rec drain = fun count h →
    case count of
    | Z   → []
    | S p → (case h of Empty → [] | Node n → n.least :: drain p (merge before n.left n.right))
  in
  drain (length l) (foldr (fun x h → merge before (make x Empty Empty) h) Empty l)

eval show_nats (heap_sort leq [3, 1, 4, 1, 5, 9, 2, 6])
