(* Wrong: the derivative of a star unrolls it first, and loops when its body is
   nullable. *)
include "../everyday/regex_derivatives.typ"

(* refused *)
val rec derive : Nat → Regex → Regex = fun c r →
  case r of
  | Sym d      → if eq c d then Eps else Void
  | Alt (a, b) → alt (derive c a) (derive c b)
  | Cat (a, b) → let first = cat (derive c a) b in
                 if nullable a then alt first (derive c b) else first
  | Star a     → derive c (Cat (a, r))
  | _          → Void
