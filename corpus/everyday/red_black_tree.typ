(* Okasaki's red-black trees. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

type Colour = [Red | Black]
type rec Tree = [E | T of Colour × Tree × Nat × Tree]

val balance : Colour → Tree → Nat → Tree → Tree = fun colour l v r →
  case (colour, l, v, r) of
  | (Black, T (Red, T (Red, a, x, b), y, c), z, d)
  | (Black, T (Red, a, x, T (Red, b, y, c)), z, d)
  | (Black, a, x, T (Red, T (Red, b, y, c), z, d))
  | (Black, a, x, T (Red, b, y, T (Red, c, z, d))) → T (Red, T (Black, a, x, b), y, T (Black, c, z, d))
  | node → T node

val insert : Nat → Tree → Tree = fun x tree →
  let rec ins t =
    case t of
    | E              → T (Red, E, x, E)
    | T (c, l, y, r) →
      case compare x y of
      | Less    → balance c (ins l) y r
      | Equal   → t
      | Greater → balance c l y (ins r)
  in
  case ins tree of T (_, l, y, r) → T (Black, l, y, r) | E → E

val rec depth : Tree → Nat = fun t →
  case t of E → 0 | T (_, l, _, r) → S (max (depth l) (depth r))

val rec elements : Tree → List(Nat) = fun t →
  case t of E → [] | T (_, l, x, r) → append (elements l) (x :: elements r)

val sample : Tree = fold_right insert [7, 6, 5, 4, 3, 2, 1] E

eval print_line (print_list print_nat) (elements sample)
eval print_line print_nat (depth sample)
