(* Wrong: span may take nothing, so what it leaves of the text is no shorter. *)
include "../everyday/tokenizer.typ"

(* refused *)
val rec tokens : List(Char) → List(Token) = fun text →
  case text of
  | []      → []
  | c::rest →
    (case c of
     | Space   → tokens (span (fun _ → None) text).2
     | Sign    → Operator :: tokens rest
     | Digit d → let (more, left) = span (fun c → case c of Digit d → Some d | _ → None) rest in
                 Number (number (d :: more)) :: tokens left)
