(* Wrong: the sieve skips to the next survivor, and no type promises that there is one.
   *)
include "../everyday/prime_sieve.typ"

(* refused *)
val rec sieve : Stream(Option(Nat)) → Stream(Option(Nat)) = fun s _ →
  let (x, rest) = s {} in
  case x of
  | None   → sieve rest {}
  | Some p → (x, sieve (cross p p rest))
