(* The sieve of Eratosthenes. Crossing out keeps places, so the stream stays productive. *)
include "basics.typ"

type Stream(A) = νS.{} → A × S

val rec candidates : Nat → Stream(Option(Nat)) = fun n _ → (Some n, candidates (S n))

val rec cross : Nat → Nat → Stream(Option(Nat)) → Stream(Option(Nat)) = fun period wait s _ →
  let (x, rest) = s {} in
  if leq wait 1 then (None, cross period period rest)
  else (x, cross period (case wait of Z → Z | S p → p) rest)

val rec sieve : Stream(Option(Nat)) → Stream(Option(Nat)) = fun s _ →
  let (x, rest) = s {} in
  case x of
  | None   → (None, sieve rest)
  | Some p → (x, sieve (cross p p rest))

val rec survivors : Nat → Stream(Option(Nat)) → List(Nat) = fun n s →
  case n of
  | Z   → []
  | S m → let (x, rest) = s {} in
          (case x of None → survivors m rest | Some p → p :: survivors m rest)

eval show_nats (survivors (mul 5 6) (sieve (candidates 2)))
