(* Two sorts that take the least element out and go on with a list of the same size. *)
include "basics.typ"

type SList(α) = μα L.[Nil | Cons of {hd : Nat; tl : L}]

val rec select : ∀α.Nat → SList(α) → Nat × SList(α) = fun best l →
  case l of
  | []   → (best, [])
  | x::r → let (low, high) = (if leq best x then (best, x) else (x, best)) in
           let (least, others) = select low r in
           (least, high :: others)

val rec selection_sort : List(Nat) → List(Nat) = fun l →
  case l of
  | []   → []
  | x::r → let (least, others) = select x r in least :: selection_sort others

val rec bubble : ∀α.SList(α) → SList(α) = fun l →
  case l of
  | []   → []
  | x::r → (case bubble r of
            | []   → [x]
            | y::s → if leq x y then x :: y :: s else y :: x :: s)

val rec bubble_sort : List(Nat) → List(Nat) = fun l →
  case bubble l of [] → [] | x::r → x :: bubble_sort r

eval show_nats (selection_sort [4, 9, 1, 7, 1])
eval show_nats (bubble_sort [4, 9, 1, 7, 1])
