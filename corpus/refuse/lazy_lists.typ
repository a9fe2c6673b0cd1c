(* Wrong: a rejected element leaves no Skip, so filtering may search for ever. *)
include "../everyday/lazy_lists.typ"

(* refused *)
val rec filter : ∀A.(A → Bool) → Lazy(A) → Lazy(A) = fun keep l _ →
  case l {} of
  | Stop         → Stop
  | Skip r       → Skip (filter keep r)
  | Yield (x, r) → if keep x then Yield (x, filter keep r) else filter keep r {}
