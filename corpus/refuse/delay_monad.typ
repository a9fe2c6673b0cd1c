(* Wrong: bind waits for its first argument, which may be never. *)
include "../everyday/delay_monad.typ"

(* refused *)
val rec bind : ∀A B.Delay(A) → (A → Delay(B)) → Delay(B) = fun d k _ →
  case d {} of Now x → k x {} | Later rest → bind rest k {}
