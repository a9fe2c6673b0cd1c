(* int.typ *)
include "int.typ"

val show : Int → {} = fun i → print_int i; print(" ")
val flag : Bool → {} = fun p → if p then print("t") else print("f")

eval show (add 2 n5); show (sub 2 n1); show (sub n2 n2); show (dbl n1); print("\n")
eval show (half 7); show (half n4); show (opp 2); print("\n")
eval flag (le 2 2); flag (leq 2 2); flag (ge 1 n1); flag (geq n2 n1); flag (odd n3); print("\n")
