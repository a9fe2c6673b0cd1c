(* Wrong: the continuation gets the input where the value is due. *)
include "../everyday/parser_combinators.typ"

(* refused *)
val bind : ∀A B.Parser(A) → (A → Parser(B)) → Parser(B) = fun p k input →
  case p input of None → None | Some (x, rest) → k rest x
