(* Wrong: after a group the parser goes back to its opening parenthesis. *)
include "../everyday/sexp_parser.typ"

(* refused *)
val rec items : ∀α.Input(α) → List(Sexp) × Input(α) = fun input →
  case input of
  | []      → ([], [])
  | t::rest →
    (case t of
     | Close  → ([], rest)
     | Word w → let (others, left) = items rest in (Atom w :: others, left)
     | Open   → let (inside, after) = items rest in
                let (others, left) = items input in
                (Group inside :: others, left))
