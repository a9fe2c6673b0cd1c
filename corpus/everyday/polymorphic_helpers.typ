(* Local definitions used at several types. *)
include "basics.typ"

val lengths : List(Nat) → List(Bool) → Nat × Nat = fun numbers flags →
  let rec count = fun l → case l of [] → Z | _::r → S (count r) in
  (count numbers, count flags)

val bounce : Nat × Bool → Nat × Bool = fun p →
  let swap = fun (a, b) → (b, a) in
  let twice = fun f x → f (f x) in
  let (flag, n) = swap p in
  swap (twice not flag, twice (add 2) n)

val defaults : Option(Nat) → Option(Bool) → Nat = fun n flag →
  let or_else = fun fallback o → case o of None → fallback | Some x → x in
  if or_else Tru flag then or_else 7 n else 0

val tabulate : List(Nat) → List(Nat) = fun l →
  let rec each = fun f items → case items of [] → [] | x::r → f x :: each f r in
  let nothing = [] in
  each (fun small → if small then length (Tru :: nothing) else length (1 :: 2 :: nothing))
       (each (fun n → leq n 4) l)

eval show_nats [(lengths [1] [Tru, Fls]).2, (bounce (1, Tru)).1, defaults None None]
eval show_nats (tabulate [3, 8, 4])
