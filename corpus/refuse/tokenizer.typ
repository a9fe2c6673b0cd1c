(* Wrong: span starts from the whole text, and nothing says that it takes a character.
   *)
include "../everyday/tokenizer.typ"

(* refused *)
val rec tokens : List(Char) → List(Token) = fun text →
  case text of
  | []      → []
  | c::rest →
    (case c of
     | Space   → tokens rest
     | Sign    → Operator :: tokens rest
     | Digit d → let (more, left) = span (fun c → case c of Digit d → Some d | _ → None) text in
                 Number (number (d :: more)) :: tokens left)
