(* Monadic parser combinators. Repetition is bounded by the length of the input. *)
include "basics.typ"

type Token = [Digit of Nat | Plus | Times]
type Parser(A) = List(Token) → Option(A × List(Token))

val return : ∀A.A → Parser(A) = fun x input → Some (x, input)
val fail : ∀A.Parser(A) = fun _ → None
val item : Parser(Token) = fun input → case input of [] → None | t::rest → Some (t, rest)

val bind : ∀A B.Parser(A) → (A → Parser(B)) → Parser(B) = fun p k input →
  case p input of None → None | Some (x, rest) → k x rest

val either : ∀A.Parser(A) → Parser(A) → Parser(A) = fun p q input →
  case p input of None → q input | success → success

val many : ∀A.Parser(A) → Parser(List(A)) = fun p input →
  let rec up_to = fun n →
    case n of
    | Z   → return []
    | S m → either (bind p (fun x → bind (up_to m) (fun xs → return (x :: xs)))) (return [])
  in
  up_to (length input) input

val chain : ∀A.Parser(A) → Parser({}) → (A → A → A) → Parser(A) = fun operand sign op →
  bind operand (fun first →
  bind (many (bind sign (fun _ → operand))) (fun others →
  return (foldr op first others)))

val digit : Parser(Nat) = bind item (fun t → case t of Digit n → return n | _ → fail)
val plus : Parser({}) = bind item (fun t → case t of Plus → return {} | _ → fail)
val times : Parser({}) = bind item (fun t → case t of Times → return {} | _ → fail)
val sum : Parser(Nat) = chain (chain digit times mul) plus add

eval case sum [Digit 2, Times, Digit 3, Plus, Digit 4, Times, Digit 5, Plus] of
  | None           → print("no parse\n")
  | Some (n, rest) → show_nats [n, length rest]
