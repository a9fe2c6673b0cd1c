(* Recursion through `map` and `exists`, which give their function only parts of the list. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

type rec Formula = [Atom of Nat | Not of Formula | Any of List(Formula) | Implies of Formula × Formula]

(* The number of `Implies`, which rewriting one lowers, and then the size. *)
val rec holds : (Nat → Bool) → Formula → Bool = fun truth formula →
  case formula of
  | Atom n         → truth n
  | Not a          → not (holds truth a)
  | Any parts      → exists (holds truth) parts
  | Implies (a, b) → holds truth (Any [Not a, b])

type rec Rose = [Rose of Nat × List(Rose)]

(* A counter goes up at each node, and starts again in the children. *)
val rec spell : Nat → Rose → List(Nat) = fun i rose →
  case rose of
  | Rose (n, children) → if i < n then i :: spell (i + 1) rose else concat_map (spell 0) children

eval print_line print_bool (holds even (Implies (Atom 2, Any [Atom 1, Not (Atom 3)])))
eval print_line (print_list print_nat) (spell 0 (Rose (2, [Rose (3, []), Rose (1, [])])))
