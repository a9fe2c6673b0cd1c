import "std/nat.typ"
import "std/print.typ"
import "std/list.typ"

val rec is_safe : Nat → Nat → List(Nat) → Bool = fun column distance queens →
  case queens of
  | []        → Tru
  | q :: rest →
    q != column && q + distance != column && column + distance != q
    && is_safe column (distance + 1) rest

val rec solutions : Nat → List(Nat) → Nat = fun rows queens →
  case rows of
  | Z       → 1
  | S later →
    let rec columns : Nat → Nat = fun count →
      case count of
      | Z        → 0
      | S column →
        (if is_safe column 1 queens then solutions later (column :: queens) else 0) + columns column
    in columns 8

val rec rounds : Nat → Nat = fun n → case n of Z → 0 | S n' → solutions 8 [] + rounds n'

eval print_nat (rounds 30)
