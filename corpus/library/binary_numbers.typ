(* natbin.typ; results are printed most significant bit first. *)
include "natbin.typ"

val rec put : Bin → {} = fun n →
  case n of End → print("b") | Zero h → put h; print("0") | One h → put h; print("1")

val show : RBin → {} = fun n →
  (case n of Minus m → print("-"); put m | m → put (normalise m)); print(" ")

val maybe : EBin → {} = fun o → case o of Some n → show n | None → print("none ")

eval show (add_bin 7 9); show (mul 10 10); show (pred 8); show (succ 7); print("\n")
eval maybe (sub 9 3); maybe (sub 3 4); maybe (sub 5 5); print("\n")
eval show (div 100 7); show (mod 100 7); show (min 9 6); show (min_aux 9 6).1; print("\n")
eval maybe (gcd (mul 6 7) (mul 7 10)); maybe (gcd 9 100); maybe (gcd 0 6); maybe (gcd 0 0); print("\n")
eval show (land 6 10); show (lor 1 10); show (lxor 10 3); show (complement 10); print("\n")
eval show (carryless_incr 7); show (carryless_decr 8); print("\n")
eval show (rpred 0); show (rsucc (opp 3)); show (rsucc (opp 1)); show (rpred 5); print("\n")
eval if and (eq_bin 20 (add_bin 10 10)) (neg (eq_bin 4 5)) then print("equal\n") else print("wrong\n")
