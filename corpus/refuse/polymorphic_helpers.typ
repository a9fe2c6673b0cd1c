(* Wrong: twice needs a function whose result it can pass to it again. *)
include "../everyday/polymorphic_helpers.typ"

(* refused *)
val bounce : Nat × Bool → Nat × Bool = fun p →
  let swap = fun (a, b) → (b, a) in
  let twice = fun f x → f (f x) in
  let (flag, n) = swap p in
  swap (twice not flag, twice (leq 2) n)
