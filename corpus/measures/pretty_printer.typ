(* A work list of documents loses a node at each call. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

(* Wadler's prettier printer, strict (Lindig). A word is its width. *)
type rec Doc = [Empty | Text of Nat | Line | Cat of Doc * Doc | Nest of Nat * Doc | Group of Doc]
type Mode = [Flat | Break]
type Out = [Word of Nat | Space | Newline of Nat]

val rec fits : Nat -> List(Nat * Mode * Doc) -> Bool = fun w items ->
  case items of
  | [] -> Tru
  | (_, _, Empty) :: z -> fits w z
  | (i, m, Cat (x, y)) :: z -> fits w ((i, m, x) :: (i, m, y) :: z)
  | (i, m, Nest (j, x)) :: z -> fits w ((add i j, m, x) :: z)
  | (_, _, Text n) :: z -> if greater n w then Fls else fits (sub w n) z
  | (_, Flat, Line) :: z -> if is_zero w then Fls else fits (pred w) z
  | (_, Break, Line) :: _ -> Tru
  | (i, _, Group x) :: z -> fits w ((i, Flat, x) :: z)

val rec format : Nat -> Nat -> List(Nat * Mode * Doc) -> List(Out) = fun w k items ->
  case items of
  | [] -> []
  | (_, _, Empty) :: z -> format w k z
  | (i, m, Cat (x, y)) :: z -> format w k ((i, m, x) :: (i, m, y) :: z)
  | (i, m, Nest (j, x)) :: z -> format w k ((add i j, m, x) :: z)
  | (_, _, Text n) :: z -> Word n :: format w (add k n) z
  | (_, Flat, Line) :: z -> Space :: format w (S k) z
  | (i, Break, Line) :: z -> Newline i :: format w i z
  | (i, _, Group x) :: z ->
    if fits (sub w k) ((i, Flat, x) :: z) then format w k ((i, Flat, x) :: z)
    else format w k ((i, Break, x) :: z)

val print_out : Out -> {} = fun out ->
  case out of Word n -> print_nat n | Space -> print(" ") | Newline _ -> print("\n")

eval print_line (iter print_out) (format 5 0 [(0, Break, Group (Cat (Text 3, Cat (Line, Text 3))))])
