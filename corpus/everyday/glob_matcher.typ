(* Backtracking matchers: wildcards by a lexicographic descent, patterns by continuations. *)
include "basics.typ"

type Glob = List([Char of Nat | Any | Many])

val rec glob : Glob → List(Nat) → Bool = fun pattern word →
  case pattern of
  | []      → (case word of [] → Tru | _ → Fls)
  | p::rest →
    (case p of
     | Char c → (case word of [] → Fls | d::more → and (eq c d) (glob rest more))
     | Any    → (case word of [] → Fls | _::more → glob rest more)
     | Many   → if glob rest word then Tru
                else (case word of [] → Fls | _::more → glob pattern more))

type Pattern = μP.[Lit of Nat | Then of P × P | Else of P × P | Maybe of P]

val rec accept : Pattern → List(Nat) → (List(Nat) → Bool) → Bool = fun p word k →
  case p of
  | Lit c       → (case word of [] → Fls | d::more → if eq c d then k more else Fls)
  | Then (a, b) → accept a word (fun more → accept b more k)
  | Else (a, b) → or (accept a word k) (accept b word k)
  | Maybe a     → or (k word) (accept a word k)

eval show_bool (glob [Char 1, Many, Char 4, Any] [1, 4, 3, 4, 5])
eval show_bool (glob [Many, Char 2] [2, 3])
eval show_bool (accept (Then (Maybe (Lit 1), Else (Lit 2, Lit 1))) [1] (fun r → eq (length r) 0))
