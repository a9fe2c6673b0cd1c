(* Recursive descent on prefix notation. The type says that what is left of the input is
   no longer than the input, so one call may continue where another stopped. *)
include "basics.typ"

type Token = [Digit of Nat | Plus | Times]
type Input(α) = μα L.[Nil | Cons of {hd : Token; tl : L}]
type Expr = μE.[Num of Nat | Add of E × E | Mul of E × E]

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
          (case parse middle of
           | None          → None
           | Some (b, end) → Some ((case sign of Plus → Add (a, b) | Times → Mul (a, b)), end))))

val rec value : Expr → Nat = fun e →
  case e of Num n → n | Add (a, b) → add (value a) (value b) | Mul (a, b) → mul (value a) (value b)

val calculate : List(Token) → Option(Nat) = fun input →
  case parse input of
  | Some (e, rest) → (case rest of [] → Some (value e) | _ → None)
  | None           → None

eval show_option (calculate [Times, Plus, Digit 1, Digit 2, Plus, Digit 3, Digit 4])
eval show_option (calculate [Plus, Digit 1])
