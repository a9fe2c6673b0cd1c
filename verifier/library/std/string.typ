(* Strings are lists of characters, so the functions of lists apply. Import it `as String`. *)
import "nat.typ" as Nat
import "char.typ" as Char
import "bool.typ"
import "order.typ"
import "list.typ"

(* With `Char` in scope, a function of strings needs no signature. *)
type Char = Char.Char
type String = List(Char)

(* The order of a dictionary, by code point. *)
val compare : String → String → Order = fun s t → compare_by Char.compare s t
val equal : String → String → Bool = fun s t → equal_by Char.equal s t

(* For `String.(s ++ t)`. It is that of lists word for word, so the two do not clash. *)
val rec append : ∀A.List(A) → List(A) → List(A) = fun xs ys →
  case xs of [] → ys | x :: rest → x :: append rest ys

(* In decimal. The `min` changes no result: it shows that the number is smaller. *)
val of_nat : Nat.Nat → String = fun n →
  let rec digits : Nat.Nat → String → String = fun n later →
    case n of
    | Z    → later
    | S n' → Nat.(digits (min n' (n / 10)) (Char.of_code (48 + n % 10) :: later)) in
  case n of Z → "0" | S _ → digits n ""

(* `None` unless it is one or more decimal digits. *)
val to_nat : String → Option(Nat.Nat) = fun s →
  if is_empty s || not (for_all Char.is_digit s) then None
  else Some (fold_left (fun n c → Nat.(10 * n + (Char.code c - 48))) 0 s)

(* `split ',' "a,,b"` is `["a", "", "b"]`. There is always one part more than there are separators. *)
val rec split : Char → String → List(String) = fun separator s →
  case s of
  | []        → [""]
  | c :: rest →
    let parts = split separator rest in
    if Char.equal c separator then "" :: parts
    else case parts of [] → [[c]] | first :: others → (c :: first) :: others

(* `join ", " ["a", "b"]` is `"a, b"`. *)
val rec join : String → List(String) → String = fun separator parts →
  case parts of
  | []            → ""
  | [only]        → only
  | first :: rest → first ++ separator ++ join separator rest

val print : String → {} = fun s → iter Char.print s
