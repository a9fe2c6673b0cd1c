(* An integer has two measures, of which it is the difference. *)
import "std/int.typ" as Int
import "std/list.typ" as List
import "std/print.typ"

val rec between : Int.Int → Int.Int → List.List(Int.Int) = fun low high →
  Int.(if low <= high then low :: between (low + 1) high else [])

eval print_line (print_list Int.print) (between Int.(0 - 2) 1)
