(* Wrong: the list of others is one longer than the type says. *)
include "../everyday/selection_and_bubble.typ"

(* refused *)
val rec select : ∀α.Nat → SList(α) → Nat × SList(α) = fun best l →
  case l of
  | []   → (best, [best])
  | x::r → let (low, high) = (if leq best x then (best, x) else (x, best)) in
           let (least, others) = select low r in
           (least, high :: others)
