(* Unary natural numbers. `Nat[α]` holds those below α, so a function from `Nat[α]` to `Nat[α]`
   may stand between a number and a recursive call. *)
import "order.typ"

type rec Nat = [Z | S of Nat]
type Bool = [Tru | Fls]

(* Comparison *)

val rec compare : Nat → Nat → Order = fun m n →
  case (m, n) of
  | (Z, Z)       → Equal
  | (Z, S _)     → Less
  | (S _, Z)     → Greater
  | (S m', S n') → compare m' n'

val rec equal : Nat → Nat → Bool = fun m n →
  case (m, n) of
  | (Z, Z)              → Tru
  | (Z, S _) | (S _, Z) → Fls
  | (S m', S n')        → equal m' n'

val rec less : Nat → Nat → Bool = fun m n →
  case (m, n) of
  | (_, Z)       → Fls
  | (Z, S _)     → Tru
  | (S m', S n') → less m' n'

val less_equal : Nat → Nat → Bool = fun m n → less m (S n)
val greater : Nat → Nat → Bool = fun m n → less n m
val greater_equal : Nat → Nat → Bool = fun m n → less n (S m)

val is_zero : Nat → Bool = fun n → case n of Z → Tru | S _ → Fls

val rec even : Nat → Bool = fun n → case n of 0 → Tru | 1 → Fls | S (S n') → even n'
val odd : Nat → Bool = fun n → even (S n)

(* The result has the size of the first argument. *)
val rec min : ∀α.Nat[α] → Nat → Nat[α] = fun m n →
  case (m, n) of
  | (Z, _) | (S _, Z) → Z
  | (S m', S n')      → S (min m' n')

val max : ∀α.Nat[α] → Nat[α] → Nat[α] = fun m n → if less m n then n else m

(* Arithmetic *)

val succ : ∀α.Nat[α] → Nat[α+1] = fun n → S n

(* `pred 0` is 0. *)
val pred : ∀α.Nat[α] → Nat[α] = fun n → case n of Z → Z | S n' → n'

val rec add : Nat → Nat → Nat = fun m n → case m of Z → n | S m' → S (add m' n)
val rec mul : Nat → Nat → Nat = fun m n → case m of Z → Z | S m' → add n (mul m' n)

(* m to the power n. `pow 0 0` is 1. *)
val rec pow : Nat → Nat → Nat = fun m n → case n of Z → 1 | S n' → mul m (pow m n')

(* `sub m n` is 0 when n is above m. *)
val rec sub : ∀α.Nat[α] → Nat → Nat[α] = fun m n →
  case (m, n) of
  | (Z, _) | (S _, Z) → m
  | (S m', S n')      → sub m' n'

val double : Nat → Nat = fun n → add n n

(* Rounds down. *)
val rec half : ∀α.Nat[α] → Nat[α] = fun n → case n of 0 | 1 → Z | S (S n') → S (half n')

(* Rounds down, and `div m 0` is 0. *)
val rec div : ∀α.Nat[α] → Nat → Nat[α] = fun m n →
  case (m, n) of
  | (Z, _) | (S _, Z) → Z
  | (S m', S n')      → if less m n then Z else S (div (sub m' n') n)

(* `mod m 0` is m, so that m is always `add (mul (div m n) n) (mod m n)`. *)
val rec mod : ∀α.Nat[α] → Nat → Nat[α] = fun m n →
  case (m, n) of
  | (Z, _) | (S _, Z) → m
  | (S m', S n')      → if less m n then m else mod (sub m' n') n

(* `mod m (S n)`, with the size of n: the remainder is smaller than the divisor. *)
val mod_succ : ∀α.Nat → Nat[α] → Nat[α] = fun m n → min n (mod m (S n))

(* Whether n is a multiple of d. 0 divides only 0. *)
val divides : Nat → Nat → Bool = fun d n → is_zero (mod n d)

(* `gcd m 0` and `gcd 0 m` are m. The `min` changes no result: it shows the size. *)
val gcd : ∀α.Nat[α] → Nat[α] → Nat[α] = fun m n →
  let rec euclid a b = case b of Z → a | S b' → euclid b (mod_succ a b') in
  min (max m n) (euclid m n)

(* `lcm m 0` and `lcm 0 m` are 0. *)
val lcm : Nat → Nat → Nat = fun m n → mul (div m (gcd m n)) n

(* `f (… (f x))`, with n applications. *)
val rec iterate : ∀A.Nat → (A → A) → A → A = fun n f x →
  case n of Z → x | S n' → iterate n' f (f x)
