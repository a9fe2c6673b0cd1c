(* Each kind of pattern. The first row that matches wins. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val rec fibonacci : Nat → Nat = fun n →
  case n of
  | 0 | 1         → n
  | S (S m as m') → add (fibonacci m) (fibonacci m')

val rec compress : List(Nat) → List(Nat) = fun ns →
  case ns of
  | m :: (n :: _ as rest) → if equal m n then compress rest else m :: compress rest
  | short                 → short

val describe : {items : List(Nat); limit : Option(Nat)} → {} = fun order →
  case order of
  | {items = []; limit = _} | {items = _; limit = Some 0} → print("nothing\n")
  | {items = [(n : Nat)]; limit = _}                      → print_line print_nat n
  | {items = [_, _]; limit = None}                        → print("two\n")
  | _                                                     → print("many\n")

val total : (Nat × Nat) × [Box of Nat] → Nat = fun ((a, b), Box c) →
  let (Box d, _) = (Box (add a b), {}) in
  add c d

eval print_line (print_list print_nat) (fibonacci 10 :: total ((1, 2), Box 3) :: compress [1, 1, 2, 2, 1])
eval describe {items = [7]; limit = Some 0}
eval describe {items = [7]; limit = Some 1}
eval describe {items = [7, 8]; limit = None}
eval describe {items = [7, 8]; limit = Some 2}
