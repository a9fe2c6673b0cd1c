(* A character is a constructor, and a string is a list of characters. *)
import "std/list.typ"
import "std/char.typ" as Char
import "std/string.typ" as String

type Bit = ['0' | '1']
check List(Bit) ⊆ String.String
!check Char.Char ⊆ Bit

(* The lowest bit comes first. *)
val rec increment : List(Bit) → List(Bit) = fun bits →
  case bits of "" → "1" | '0' :: rest → '1' :: rest | '1' :: rest → '0' :: increment rest

val translate : String.String → String.String = fun word →
  case word of "café" → "coffee" | "thé" → "tea" | '"' :: _ → "\"quoted\"" | other → other

eval String.print (increment "110" ++ "\n")
eval "café,lait,thé" |> String.split ',' |> map translate |> String.join "\t" |> String.print
