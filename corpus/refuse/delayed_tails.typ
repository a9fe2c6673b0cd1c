(* Wrong: the tail is computed before it is asked for, and so without end. *)
include "../everyday/delayed_tails.typ"

(* refused *)
val rec transform : ∀A B.(A → B) → Seq(A) → Seq(B) = fun f s →
  case s of [] → [] | x::rest → f x :: (let tail = transform f (rest {}) in fun _ → tail)
