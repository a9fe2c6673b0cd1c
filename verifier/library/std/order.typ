(* Comparisons. `compare x y` is `Less` when x comes before y. *)
import "bool.typ"

type Order = [Less | Equal | Greater]
type Compare(A) = A → A → Order

val opposite : Order → Order = fun order →
  case order of Less → Greater | Equal → Equal | Greater → Less

(* The second order decides when the first is `Equal`. *)
val break_tie : Order → Order → Order = fun first second →
  case first of Equal → second | Less | Greater → first

val compare_on : ∀A B.(A → B) → Compare(B) → Compare(A) = fun key compare x y →
  compare (key x) (key y)

(* `Fls` comes first. *)
val compare_bool : Compare(Bool) = fun p q →
  case (p, q) of
  | (Fls, Tru)              → Less
  | (Fls, Fls) | (Tru, Tru) → Equal
  | (Tru, Fls)              → Greater

(* By the first components, then by the second. *)
val compare_pair : ∀A B.Compare(A) → Compare(B) → Compare(A × B) =
  fun first second (x, y) (x', y') →
    case first x x' of Equal → second y y' | order → order

(* Between comparisons and tests. `less` must be strict. *)
val compare_of : ∀A.(A → A → Bool) → Compare(A) = fun less x y →
  if less x y then Less else if less y x then Greater else Equal

val less_of : ∀A.Compare(A) → A → A → Bool = fun compare x y →
  case compare x y of Less → Tru | Equal | Greater → Fls

val equal_of : ∀A.Compare(A) → A → A → Bool = fun compare x y →
  case compare x y of Equal → Tru | Less | Greater → Fls
