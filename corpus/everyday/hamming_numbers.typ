(* A stream defined from itself, through functions that read no further than they write. *)
include "basics.typ"

type Str(α) = να S.{} → Nat × S

val rec scale : ∀α.Nat → Str(α) → Str(α) = fun k s _ →
  let (x, rest) = s {} in (mul k x, scale k rest)

val rec merge : ∀α.Str(α) → Str(α) → Str(α) = fun s t _ →
  let (x, s') = s {} in
  let (y, t') = t {} in
  if eq x y then (x, merge s' t')
  else if leq x y then (x, merge s' t)
  else (y, merge s t')

val rec hamming : Str(∞) = fun _ →
  (1, merge (scale 2 hamming) (merge (scale 3 hamming) (scale 5 hamming)))

val rec take : Nat → Str(∞) → List(Nat) = fun n s →
  case n of Z → [] | S p → let (x, rest) = s {} in x :: take p rest

eval show_nats (take 9 hamming)
