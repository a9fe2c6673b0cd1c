(* A default branch sees only the constructors that are left. *)
include "basics.typ"

type Weekday = [Mon | Tue | Wed | Thu | Fri]
type Day = [Mon | Tue | Wed | Thu | Fri | Sat | Sun]

val next_working : Day → Weekday = fun d → case d of Sat → Mon | Sun → Mon | working → working

val hours : Weekday → Nat = fun d → case d of Fri → 6 | _ → 8

type Sugar = μE.[Num of Nat | Add of E × E | Double of E | Zero | Input]
type Core = μE.[Num of Nat | Add of E × E | Input]

val rec desugar : Sugar → Core = fun e →
  case e of
  | Zero       → Num 0
  | Double a   → let once = desugar a in Add (once, once)
  | Add (a, b) → Add (desugar a, desugar b)
  | leaf       → leaf

val rec run : Nat → Core → Nat = fun input e →
  case e of
  | Add (a, b) → add (run input a) (run input b)
  | leaf       → (case leaf of Num n → n | Input → input)

eval show_nats (map (fun d → hours (next_working d)) [Thu, Fri, Sat])
eval show_nat (run 5 (desugar (Double (Add (Input, Add (Zero, Num 2))))))
