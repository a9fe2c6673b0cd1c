(* A later definition hides an earlier one, and an include may be repeated. *)
include "prelude.typ"

val say : Bool → {} = fun p → if p then print("yes\n") else print("no\n")
val before : Bool → Bool = neg

type Bool = [Maybe]
val neg : Bool → Bool = fun p → p

include "prelude.typ"

val 2nd' : Bool = neg (before tru)

eval say 2nd'
