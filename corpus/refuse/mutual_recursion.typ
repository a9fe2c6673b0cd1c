(* Wrong: a test evaluates the expression that contains it. *)
include "../everyday/mutual_recursion.typ"

(* refused *)
val rec value : Expr → Nat = fun e →
  let rec test = fun t →
    case t of
    | Less (a, b) → not (leq (value e) (value a))
    | Not u       → not (test u)
    | Both (u, v) → and (test u) (test v)
  in
  case e of
  | Num n       → n
  | Add (a, b)  → add (value a) (value b)
  | When (t, a) → if test t then value a else Z
