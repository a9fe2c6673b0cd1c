(* Matching by Brzozowski's derivatives, with constructors that simplify. *)
include "basics.typ"

type Regex = μR.[Void | Eps | Sym of Nat | Alt of R × R | Cat of R × R | Star of R]

val alt : Regex → Regex → Regex = fun a b →
  case a of Void → b | _ → (case b of Void → a | _ → Alt (a, b))

val cat : Regex → Regex → Regex = fun a b →
  case a of Void → Void | Eps → b | other → Cat (other, b)

val rec nullable : Regex → Bool = fun r →
  case r of
  | Eps        → Tru
  | Star _     → Tru
  | Alt (a, b) → or (nullable a) (nullable b)
  | Cat (a, b) → and (nullable a) (nullable b)
  | _          → Fls

val rec derive : Nat → Regex → Regex = fun c r →
  case r of
  | Sym d      → if eq c d then Eps else Void
  | Alt (a, b) → alt (derive c a) (derive c b)
  | Cat (a, b) → let first = cat (derive c a) b in
                 if nullable a then alt first (derive c b) else first
  | Star a     → cat (derive c a) r
  | _          → Void

val rec matches : Regex → List(Nat) → Bool = fun r word →
  case word of [] → nullable r | c::rest → matches (derive c r) rest

val ends_in_01 : Regex = Cat (Star (Alt (Sym 0, Sym 1)), Cat (Sym 0, Sym 1))

eval show_bool (matches ends_in_01 [1, 1, 0, 1])
eval show_bool (matches ends_in_01 [0, 1, 0])
