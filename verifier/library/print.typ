(* Printers for results. None of them ends the line. *)
include "list.typ"

val print_newline : {} → {} = fun _ → print("\n")

val print_bool : Bool → {} = fun p → if p then print("true") else print("false")

val print_option : ∀A.(A → {}) → Option(A) → {} = fun print_item maybe →
  case maybe of Some item → print("Some "); print_item item | None → print("None")

(* As [a, b, c]. *)
val print_list : ∀A.(A → {}) → List(A) → {} = fun print_item items →
  print("[");
  (case items of
   | first::rest → print_item first; iter (fun item → print(", "); print_item item) rest
   | []          → {});
  print("]")

(* Adds one to decimal digits, least significant first. *)
val rec next_decimal : List(Nat) → List(Nat) = fun digits →
  case digits of
  | digit::rest → if eq digit 9 then cons 0 (next_decimal rest) else cons (add 1 digit) rest
  | []          → cons 1 nil

val rec decimal_digits : Nat → List(Nat) = fun n →
  case n of S below → next_decimal (decimal_digits below) | Z → cons 0 nil

val print_digit : Nat → {} = fun d →
  if eq d 0 then print("0") else if eq d 1 then print("1") else if eq d 2 then print("2")
  else if eq d 3 then print("3") else if eq d 4 then print("4") else if eq d 5 then print("5")
  else if eq d 6 then print("6") else if eq d 7 then print("7") else if eq d 8 then print("8")
  else print("9")

val print_decimal : Nat → {} = fun n → iter print_digit (rev (decimal_digits n))
