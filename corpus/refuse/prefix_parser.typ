(* Wrong: the second operand is read from the start of the input again. *)
include "../everyday/prefix_parser.typ"

(* refused *)
val rec parse : ∀α.Input(α) → Option(Expr × Input(α)) = fun input →
  case input of
  | []      → None
  | t::rest →
    (case t of
     | Digit n → Some (Num n, rest)
     | sign    →
       (case parse rest of
        | None             → None
        | Some (a, middle) →
          (case parse input of
           | None          → None
           | Some (b, end) → Some ((case sign of Plus → Add (a, b) | Times → Mul (a, b)), end))))
