(* real.typ; a number has many expansions, and these are the ones computed. *)
include "real.typ"

val show : I1 → {} = fun x → extract 10 x; print("\n")
val show_real : R → {} = fun x → extract 6 x.m; print(" * 2^"); print_nat x.e

(* 3/8, 1/6, -1/8, 9/64 and 4/9 *)
eval show i38
eval show test16
eval show (oppI (mulI i12 i14))
eval show (mulI i38 i38)
eval show (mulI test23 test23)

(* 2, 0, 1/2 and 4 *)
eval show_real (add r1 r1)
eval show_real (add r1 (opp r1))
eval show_real (hlf r1)
eval show_real (mul (dbl r1) (dbl r1))
