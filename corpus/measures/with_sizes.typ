(* A stream is productive by its size, and each element comes from a loop that has a rank. *)
import "std/nat.typ"
import "std/stream.typ" as Stream
import "std/print.typ"

val rec triangles : Nat → Stream.Stream(Nat) = fun n _ →
  let rec sum_from i = if i <= n then i + sum_from (i + 1) else 0 in
  (sum_from 1, triangles (n + 1))

eval print_line (print_list print_nat) (Stream.take 4 (triangles 0))
