(* A calculator from strings to strings, on integers, with + - * / % and parentheses. *)
import "std/nat.typ"
import "std/list.typ"
import "std/int.typ" as Int
import "std/char.typ" as Char
import "std/string.typ" as String
import "std/result.typ" as Result

type Text = String.String
type Outcome(A) = Result.Result(A, Text)
type Operator = ['+' | '-' | '*' | '/' | '%']
type Token = [Number of Nat | Operator of Operator | Open | Close]

val bind = Result.bind

val rec tokens : Text → Outcome(List(Token)) = fun text →
  case text of
  | ""        → Ok []
  | c :: rest →
    let before_rest = fun token → let* later = tokens rest in Ok (token :: later) in
    case c of
    | '(' → before_rest Open
    | ')' → before_rest Close
    | '+' → before_rest (Operator '+')
    | '-' → before_rest (Operator '-')
    | '*' → before_rest (Operator '*')
    | '/' → before_rest (Operator '/')
    | '%' → before_rest (Operator '%')
    | _   →
      if Char.is_space c then tokens rest
      else case String.to_nat (take_while Char.is_digit text) of
        | None   → Error ("unexpected " ++ [c])
        | Some n → let* later = tokens (drop_while Char.is_digit rest) in Ok (Number n :: later)

val apply : Operator → Int.Int → Int.Int → Outcome(Int.Int) = fun operator a b →
  Int.(case operator of
       | '+' → Ok (a + b)
       | '-' → Ok (a - b)
       | '*' → Ok (a * b)
       | '/' → if b == 0 then Error "division by zero" else Ok (a / b)
       | '%' → if b == 0 then Error "division by zero" else Ok (a % b))

val strength : Operator → Nat = fun operator → case operator of '+' | '-' → 1 | '*' | '/' | '%' → 2

(* What waits for the value being read, innermost first. *)
type Pending = List([Left of Int.Int × Operator | Minus | Group])

(* Finishes the pending operations that bind at least as strongly as `floor`. *)
val rec reduce : Nat → Int.Int → Pending → Outcome(Int.Int × Pending) = fun floor value pending →
  case pending of
  | Minus :: outer → reduce floor Int.(-value) outer
  | Left (left, operator) :: outer →
    if strength operator < floor then Ok (value, pending)
    else (let* result = apply operator left value in reduce floor result outer)
  | Group :: _ | [] → Ok (value, pending)

val rec operand : Pending → List(Token) → Outcome(Int.Int) = fun pending input →
  case input of
  | Number n :: rest     → after n pending rest
  | Open :: rest         → operand (Group :: pending) rest
  | Operator '-' :: rest → operand (Minus :: pending) rest
  | _                    → Error "expected a number"
and after : Int.Int → Pending → List(Token) → Outcome(Int.Int) = fun value pending input →
  case input of
  | Operator operator :: rest →
    let* (left, outer) = reduce (strength operator) value pending in
    operand (Left (left, operator) :: outer) rest
  | Close :: rest →
    let* (inner, outer) = reduce 0 value pending in
    (case outer of Group :: around → after inner around rest | _ → Error "unmatched )")
  | [] →
    let* (whole, outer) = reduce 0 value pending in
    if is_empty outer then Ok whole else Error "unmatched ("
  | _ → Error "expected an operator"

val calculate : Text → Text = fun text →
  case (let* input = tokens text in operand [] input) of
  | Ok value     → (if Int.(value < 0) then "-" else "") ++ String.of_nat (Int.abs value)
  | Error reason → "error: " ++ reason

eval
  ["1 + 2 * 3", "(1 + 2) * -3", "100 - 7 - 3", "-7 / 2", "-7 % 2", "1 / (2 - 2)", "2 * (3", "2 3", "2 + x"]
  |> iter (fun line → String.print (line ++ " = " ++ calculate line ++ "\n"))
