(* Printers. Only `print_newline` and `print_line` end the line. *)
import "nat.typ"
import "list.typ"
import "result.typ" as Result

val print_newline : {} → {} = fun _ → print("\n")

(* As in `print_line print_nat 42`. *)
val print_line : ∀A.(A → {}) → A → {} = fun print_value x → print_value x; print("\n")

val print_bool : Bool → {} = fun p → if p then print("true") else print("false")

(* In decimal. Each `min` changes no result: it shows that the number is smaller. *)
val rec print_nat : Nat → {} = fun n →
  case n of
  | 0 → print("0") | 1 → print("1") | 2 → print("2") | 3 → print("3") | 4 → print("4")
  | 5 → print("5") | 6 → print("6") | 7 → print("7") | 8 → print("8") | 9 → print("9")
  | S n' → print_nat (min n' (div n 10)); print_nat (min n' (mod n 10))

val print_pair : ∀A B.(A → {}) → (B → {}) → A × B → {} = fun print_first print_second (x, y) →
  print("("); print_first x; print(", "); print_second y; print(")")

val print_option : ∀A.(A → {}) → Option(A) → {} = fun print_value option →
  case option of None → print("None") | Some x → print("Some "); print_value x

val print_result : ∀A E.(A → {}) → (E → {}) → Result.Result(A, E) → {} =
  fun print_value print_error result →
    case result of Ok x → print("Ok "); print_value x | Error e → print("Error "); print_error e

(* As `[1, 2, 3]`. *)
val print_list : ∀A.(A → {}) → List(A) → {} = fun print_item xs →
  case xs of
  | []        → print("[]")
  | x :: rest → print("["); print_item x; iter (fun y → print(", "); print_item y) rest; print("]")
