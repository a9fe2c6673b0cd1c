(* S-expressions. One call reads all the items up to a closing parenthesis. *)
include "basics.typ"

type Token = [Open | Close | Word of Nat]
type Input(α) = μα L.[Nil | Cons of {hd : Token; tl : L}]
type Sexp = μS.[Atom of Nat | Group of List(S)]

val rec items : ∀α.Input(α) → List(Sexp) × Input(α) = fun input →
  case input of
  | []      → ([], [])
  | t::rest →
    (case t of
     | Close  → ([], rest)
     | Word w → let (others, left) = items rest in (Atom w :: others, left)
     | Open   → let (inside, after) = items rest in
                let (others, left) = items after in
                (Group inside :: others, left))

val rec put : Sexp → {} = fun s →
  case s of
  | Atom w  → put_nat w
  | Group l → print("<"); foldr (fun x _ → put x) {} (reverse l); print(">")

eval put (Group (items [Word 1, Open, Word 2, Open, Close, Word 3, Close, Word 4]).1); print("\n")
