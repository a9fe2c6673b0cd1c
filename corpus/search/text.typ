(* Strings with no signature, and a pattern beyond ASCII. *)

type rec Nat = [Z | S of Nat]
type rec List(A) = [Nil | Cons of {hd : A; tl : List(A)}]
type Letter = ['a' | 'b' | Unicode of Nat]

val word = "abba"
val letters : List(Letter) = word
!val only_a : List(['a']) = word

val rec accents : List(Letter) → Nat = fun text →
  case text of "" → 0 | 'é' :: rest → S (accents rest) | _ :: rest → accents rest
