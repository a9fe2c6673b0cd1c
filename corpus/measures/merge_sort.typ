(* Both halves are shorter. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

val rec msort : /\A. (A -> A -> Bool) -> List(A) -> List(A) = fun lt l ->
  case l of
  | [] | [_] -> l
  | _ ->
    let (a, b) = split_at (half (length l)) l in
    merge lt (msort lt a) (msort lt b)

eval print_line (print_list print_nat) (msort less [3, 1, 2])
