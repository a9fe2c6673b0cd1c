(* A tokenizer that goes on from what span leaves over. *)
include "basics.typ"

type Char = [Digit of Nat | Space | Sign]
type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]
type Token = [Number of Nat | Operator]

val rec span : ∀α.∀A B.(A → Option(B)) → SList(α,A) → List(B) × SList(α,A) = fun read l →
  case l of
  | []   → ([], [])
  | x::r → (case read x of
            | None   → ([], l)
            | Some y → let (taken, left) = span read r in (y :: taken, left))

val number : List(Nat) → Nat = fun ds → foldr (fun d n → add d (mul (S 9) n)) Z (reverse ds)

val rec tokens : List(Char) → List(Token) = fun text →
  case text of
  | []      → []
  | c::rest →
    (case c of
     | Space   → tokens rest
     | Sign    → Operator :: tokens rest
     | Digit d → let (more, left) = span (fun c → case c of Digit d → Some d | _ → None) rest in
                 Number (number (d :: more)) :: tokens left)

eval show_nats (map (fun t → case t of Number n → n | Operator → 0)
                    (tokens [Digit 4, Digit 2, Space, Sign, Digit 1, Digit 0, Digit 7]))
