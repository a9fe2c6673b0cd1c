(* Wrong: in the second case neither heap shrinks. *)
include "../everyday/leftist_heap.typ"

(* refused *)
val rec merge : ∀A.(A → A → Bool) → Heap(A) → Heap(A) → Heap(A) = fun before g h →
  case g of
  | Empty  → h
  | Node a → (case h of
              | Empty  → g
              | Node b → if before a.least b.least then make a.least a.left (merge before a.right h)
                         else make b.least b.left (merge before g h))
