(* stream.typ *)
include "print.typ"

val show : List(Nat) → {} = fun l → print_list print_decimal l; print("\n")

include "stream.typ"

val rec take : Nat → Stream(Nat) → List(Nat) = fun n s →
  case n of Z → nil | S p → cons (s {}).1 (take p (s {}).2)

val naturals : Stream(Nat) = coiter 0 id (add 1)
val ones : Stream(Nat) = map (fun _ → 1) naturals

eval show (take 4 (stream_add ones (forget 3 naturals)))
eval show (take 4 (map (fun (a, b) → mul a b) (group naturals)))
eval show (take 5 (stream_mul ones ones))
eval show (take 5 (tom id naturals))
