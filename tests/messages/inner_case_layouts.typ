(* An inner `case` took rows of the first three. The last only lacks some. *)
import "std/nat.typ"
import "std/list.typ"
val one_line : Nat → Bool → Nat = fun n b → case n of S _ → case b of Tru → 0 | Fls → 1 | Z → 2
val two_rows : [A | B | C] → Bool → Nat = fun x b →
  case x of
  | A → case b of Tru → 0 | Fls → 1
  | B → 2
  | C → 3
val nested : List(Nat) → Nat = fun l →
  case l of
  | S n :: _ → case (n, l) of (Z, _) → 0
                            | (S _, _) → 1
  | _ → 2
val lacking : [A | B of Nat | C] × Nat → Nat = fun p →
  case p of
  | (A, n) →
    case n of
    | Z → 0
    | _ → 1
