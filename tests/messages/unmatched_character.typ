import "std/nat.typ"
import "std/string.typ" as String

val only_two : [Unicode of Nat] → Nat = fun c → case c of '€' → 1 | 'é' → 2
val only_one : String.String → Nat = fun s → case s of 'a' :: _ → 1 | [] → 2
val only_a_million : Nat → Nat = fun n → case n of 1000000 → 1
