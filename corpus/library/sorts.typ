(* insert_sort.typ, quick_sort.typ and heap_sort.typ *)
include "print.typ"

val show : List(Nat) → {} = fun l → print_list print_decimal l; print("\n")
val sample : List(Nat) = [3, 1, 4, 1, 5, 9, 2, 6]

include "insert_sort.typ"
eval show (sort leq sample)

include "quick_sort.typ"
eval show (sort leq sample)

include "heap_sort.typ"
eval show (sort leq sample)
eval show (sort geq (split [7, 1, 8]).1)
