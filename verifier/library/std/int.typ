(* Integers. `Neg n` is −(n+1), so each has one form, and a `Nat` is an `Int`. Import it `as Int`,
   and write `Int.(a * b - 1)`. A name defined here hides any other inside `Int.(…)`, so there are
   few. *)
import "nat.typ" as Nat
import "bool.typ"
import "order.typ"
import "print.typ"

type Int = [Z | S of Nat.Nat | Neg of Nat.Nat]

val abs : Int → Nat.Nat = fun i → case i of Z → Z | S n | Neg n → S n

(* Comparison *)

val compare : Int → Int → Order = fun i j →
  case (i, j) of
  | (Neg m, Neg n)     → Nat.compare n m
  | (Neg _, Z | S _)   → Less
  | (Z | S _, Neg _)   → Greater
  | (Z | S _, Z | S _) → Nat.compare (abs i) (abs j)

val equal : Int → Int → Bool = fun i j → equal_of compare i j
val less : Int → Int → Bool = fun i j → less_of compare i j
val greater : Int → Int → Bool = fun i j → less j i
val less_equal : Int → Int → Bool = fun i j → not (less j i)
val greater_equal : Int → Int → Bool = fun i j → not (less i j)

(* Arithmetic *)

val negate : Int → Int = fun i → case i of Z → Z | S n → Neg n | Neg n → S n

val add : Int → Int → Int = fun i j →
  let difference : Nat.Nat → Nat.Nat → Int = fun m n →
    Nat.(if m < n then negate (n - m) else m - n) in
  case (i, j) of
  | (Neg m, Neg n)     → Neg (S Nat.(m + n))
  | (Neg _, Z | S _)   → difference (abs j) (abs i)
  | (Z | S _, Neg _)   → difference (abs i) (abs j)
  | (Z | S _, Z | S _) → Nat.(abs i + abs j)

val sub : Int → Int → Int = fun i j → i + -j

val mul : Int → Int → Int = fun i j →
  let product = Nat.(abs i * abs j) in
  if iff (i < 0) (j < 0) then product else -product

(* Rounds down, so `-7 / 2` is −4. `div i 0` is 0. *)
val div : Int → Int → Int = fun i j →
  case (i, j) of
  | (Z, _) | (S _ | Neg _, Z)   → Z
  | (S m, S n) | (Neg m, Neg n) → Nat.(S m / S n)
  | (S m, Neg n) | (Neg m, S n) → Neg Nat.(m / S n)

(* Has the sign of j, so `-7 % 2` is 1. `mod i 0` is i, so that i is always `i / j * j + i % j`. *)
val mod : Int → Int → Int = fun i j →
  case (i, j) of
  | (Z, _) | (S _ | Neg _, Z) → i
  | (S m, S n)                → Nat.(S m % S n)
  | (Neg m, S n)              → Nat.(n - m % S n)
  | (S m, Neg n)              → -Nat.(n - m % S n)
  | (Neg m, Neg n)            → -Nat.(S m % S n)

(* In decimal, as `-42`. *)
val print : Int → {} = fun i → (if i < 0 then print("-") else {}); print_nat (abs i)
