(* Run-length coding. Decoding rebuilds its argument with a smaller count in front. *)
include "basics.typ"

type Runs(A) = List(Nat × A)

val rec encode : List(Nat) → Runs(Nat) = fun l →
  case l of
  | []   → []
  | x::r → (case encode r of
            | []        → [(1, x)]
            | run::more → if eq run.2 x then (S run.1, x) :: more else (1, x) :: run :: more)

val rec decode : ∀A.Runs(A) → List(A) = fun runs →
  case runs of
  | []        → []
  | run::more → (case run.1 of Z → decode more | S p → run.2 :: decode ((p, run.2) :: more))

val rec look_and_say : Nat → List(Nat) = fun n →
  case n of
  | Z   → [1]
  | S p → foldr (fun (count, x) l → count :: x :: l) [] (encode (look_and_say p))

eval show_nats (decode (encode [7, 7, 2, 7]))
eval show_nats (look_and_say 5)
