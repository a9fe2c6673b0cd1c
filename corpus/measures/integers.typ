(* An integer has two measures, of which it is the difference. *)
import "std/int.typ" as Int
import "std/list.typ" as List
import "std/print.typ"

val rec between : Int.Int → Int.Int → List.List(Int.Int) = fun low high →
  Int.(if low <= high then low :: between (low + 1) high else [])

(* The remainder has the sign of b, and is nearer to 0. *)
val rec gcd : Int.Int → Int.Int → Int.Int = fun a b → Int.(if b == 0 then a else gcd b (a % b))

eval print_line (print_list Int.print) (between Int.(0 - 2) 1)
eval print_line Int.print Int.(gcd 12 (-18))
