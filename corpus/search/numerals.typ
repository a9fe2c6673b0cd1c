(* Numerals past 256. Each is one node, unless a type counts its every successor. *)

type rec Nat = [Z | S of Nat]
type Even = μX.[Z | S of [S of X]]

val googol : Nat = 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
val positive : [S of Nat] = 1000000
val before : Nat = case 1000000 of S n → n

val even : Even = 258
!val odd : Even = 259
