(* prelude.typ, nat.typ, list.typ and print.typ *)
include "print.typ"

val show : List(Nat) → {} = fun l → print_list print_decimal l; print("\n")
val maybe : Option(Nat) → {} = fun o → print_option print_decimal o; print("\n")
val flags : List(Bool) → {} = fun l → print_list print_bool l; print("\n")
val sample : List(Nat) = [3, 1, 4]

eval show [pred 0, pred 5, add 10 2, mul 10 10, min 2 7, max 2 7, iter' 3 (mul 2) 1, iter'' 2 (add 1) 0]
eval flags [eq 2 2, neq 2 2, ls 2 2, leq 2 2, gt 3 2, geq 2 3, and tru fls, or tru fls]
eval print_nat 2
eval show (append (rev sample) (concat [[5], [], [9, 2]]))
eval show (map2 add sample (map (mul 2) [1, 2]))
eval show (mapKeep2 add sample [1])
eval show (length sample :: fold_left add 0 sample :: filter (ls 2) sample)
eval maybe (nth sample 2); maybe (nth sample 3); maybe (bind_option hd (tl sample))
eval maybe (map_option (add 1) (assoc (eq 2) [(1, 5), (2, 6), (2, 7)]))
eval show [from_option (unit_option 1) 2, from_either id pred (InR 4), fst 1 2, snd 1 2]
