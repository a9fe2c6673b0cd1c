(* Wrong: the default branch lets a sum through with sugar still inside. *)
include "../everyday/default_branches.typ"

(* refused *)
val rec desugar : Sugar → Core = fun e →
  case e of
  | Zero       → Num 0
  | Double a   → let once = desugar a in Add (once, once)
  | Input      → Input
  | leaf       → leaf
