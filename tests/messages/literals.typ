import "std/nat.typ"
import "std/string.typ" as String

val character : String.String = 'a'
val string : String.Char = "a"
val number : String.String = 12
val fraction : Nat = 1.5
val infix : Nat → Nat = fun n → n mod 2
val sum : String.String = "a" + "b"
val order : Bool = 'a' < 'b'
val bit : ['0' | '1'] = '2'
val rows : ['(' | '|' | ')'] → Nat = fun c →
  case c of
  | '(' → case "|)" of "" → 0 | _ :: _ → 1
  | '|' → 2
