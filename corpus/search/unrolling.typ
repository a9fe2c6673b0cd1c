(* Fixpoints that one hypothesis does not fit. *)
include "common.typ"

(* Precise calls. The rebuilt node is no smaller, but the second block knows its list is shorter. *)
type Rose = μR.[Node of Nat × List(R)]

val rec total : Rose → Nat = fun t →
  case t of Node (v, kids) → (case kids of [] → v | k::r → plus (total k) (total (Node (v, r))))

!val rec total : Rose → Nat = fun t →
  case t of Node (v, kids) → (case kids of [] → v | k::r → total (Node (v, k :: r)))

(* A hidden μ. Unfolding the type of the argument once does what a second unrolling would. *)
type Sieve = νX.μY.{} → [Drop of Y | Keep of X]

val rec[1] sift : ∀A.Sieve → Stream(A) → Stream(A) = fun f s →
  let (x, r) = s {} in
  case f {} of Drop g → sift g r | Keep g → fun _ → (x, sift g r)

(* Deep unrolling. The first type of argument only comes back after five calls. *)
type Cycle = μX.[Stop | Go of [Stop | Go of [Stop | Go of [Stop | Go of [Stop | Go of X]]]]]

val rec walk : Cycle → Nat = fun c → case c of Stop → Z | Go d → S (walk d)
