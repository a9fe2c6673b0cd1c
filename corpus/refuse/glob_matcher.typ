(* Wrong: the wildcard tries again without consuming a letter. *)
include "../everyday/glob_matcher.typ"

(* refused *)
val rec glob : Glob → List(Nat) → Bool = fun pattern word →
  case pattern of
  | []      → (case word of [] → Tru | _ → Fls)
  | p::rest →
    (case p of
     | Char c → (case word of [] → Fls | d::more → and (eq c d) (glob rest more))
     | Any    → (case word of [] → Fls | _::more → glob rest more)
     | Many   → if glob rest word then Tru
                else (case word of [] → Fls | _::more → glob pattern word))
