(* Loops as local functions with no signature. *)
include "basics.typ"

val sum : List(Nat) → Nat = fun numbers →
  let rec go = fun total l → case l of [] → total | n::r → go (add total n) r in
  go Z numbers

val fibonacci : Nat → Nat = fun n →
  let rec go = fun count a b → case count of Z → a | S p → go p b (add a b) in
  go n Z (S Z)

val unzip : ∀A B.List(A × B) → List(A) × List(B) = fun pairs →
  let rec go = fun l xs ys →
    case l of
    | []   → (reverse xs, reverse ys)
    | p::r → go r (p.1 :: xs) (p.2 :: ys)
  in
  go pairs [] []

val extremes : Nat → List(Nat) → {low : Nat; high : Nat} = fun first others →
  let rec go = fun seen l →
    case l of
    | []   → seen
    | n::r → go {low = (if leq n seen.low then n else seen.low); high = max n seen.high} r
  in
  go {low = first; high = first} others

val last : ∀A.List(A) → Option(A) = fun items →
  let rec go = fun best l → case l of [] → best | x::r → go (Some x) r in
  go None items

eval show_nats [fibonacci 9, sum (unzip [(1, Tru), (5, Fls)]).1, (extremes 4 [6, 2, 8]).low]
eval show_option (last [1, 2, 3])
