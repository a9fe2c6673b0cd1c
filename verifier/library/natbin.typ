(* Binary natural numbers, least significant bit first. Leading zeros are allowed, and
   FBin(α) holds the numbers written with fewer than α bits. *)
include "prelude.typ"

type FBin(α) = μα K.[End | Zero of K | One of K]
type Bin = FBin(∞)

(* The result of an operation that may fail. *)
type EFBin(α) = Option(FBin(α))
type EBin = Option(Bin)

(* Bits *)

type Carry = [Zero | One]

val low_bit : Bin → Carry = fun n → case n of One _ → One | _ → Zero
val high_bits : Bin → Bin = fun n → case n of Zero h → h | One h → h | End → End

val times2 : ∀α.FBin(α) → FBin(α+1) = fun n →
  case n of Zero _ → Zero n | One _ → Zero n | End → End

val push_bit : ∀α.Carry → FBin(α) → FBin(α+1) = fun bit n →
  case bit of One → One n | Zero → times2 n

val flip_bit : Carry → Carry = fun bit → case bit of Zero → One | One → Zero

(* The two outputs of a full adder. *)
val sum_bit : Carry → Carry → Carry → Carry = fun a b c →
  let ab = (case a of Zero → b | One → flip_bit b) in
  case c of Zero → ab | One → flip_bit ab

val carry_bit : Carry → Carry → Carry → Carry = fun a b c →
  case sum_bit a b Zero of Zero → a | One → c

val rec is_zero : Bin → Bool = fun n → case n of Zero h → is_zero h | One _ → fls | End → tru

(* Drops the leading zeros. *)
val rec normalise : ∀α.FBin(α) → FBin(α) = fun n →
  case n of Zero h → times2 (normalise h) | One h → One (normalise h) | End → End

(* Counting *)

val rec succ : Bin → Bin = fun n →
  case n of Zero h → One h | One h → Zero (succ h) | End → One End

val eOne : ∀α.EFBin(α) → EFBin(α+1) = fun result →
  case result of Some h → Some (One h) | None → None

(* None for zero. *)
val rec epred : ∀α.FBin(α) → EFBin(α) = fun n →
  case n of Zero h → eOne (epred h) | One h → Some (times2 h) | End → None

(* Zero is its own predecessor. *)
val pred : Bin → Bin = fun n → case epred n of Some below → below | None → End

val 0 : Bin = End
val 1 : Bin = One 0
val 2 : Bin = Zero 1
val 3 : Bin = One 1
val 4 : Bin = Zero 2
val 5 : Bin = One 2
val 6 : Bin = Zero 3
val 7 : Bin = One 3
val 8 : Bin = Zero 4
val 9 : Bin = One 4
val 10 : Bin = Zero 5
val 20 : Bin = Zero 10
val 100 : Bin = Zero (Zero (One (Zero 6)))

(* Operations within the width of a number *)

type BitFun = [Z | O] → [Z | O] → [Z | O]

val rec bitmap : ∀α.([Z | O] → [Z | O]) → FBin(α) → FBin(α) = fun change n →
  case n of
  | Zero h → (let rest = bitmap change h in case change Z of Z → Zero rest | O → One rest)
  | One h  → (let rest = bitmap change h in case change O of Z → Zero rest | O → One rest)
  | End    → End

val complement : ∀α.FBin(α) → FBin(α) = bitmap (fun bit → case bit of Z → O | O → Z)

(* One more and one less, wrapping around. *)
val rec carryless_incr : ∀α.FBin(α) → FBin(α) = fun n →
  case n of Zero h → One h | One h → Zero (carryless_incr h) | End → End

val carryless_decr : ∀α.FBin(α) → FBin(α) = fun n → complement (carryless_incr (complement n))

(* As many bits of the second number as the first has. *)
val rec clip_bits : ∀α.FBin(α) → Bin → FBin(α) = fun width n →
  case width of
  | Zero h → push_bit (low_bit n) (clip_bits h (high_bits n))
  | One h  → push_bit (low_bit n) (clip_bits h (high_bits n))
  | End    → End

(* Logic, bit by bit, as far as the longer number goes *)

val rec bitwise : BitFun → Bin → Bin → Bin = fun op a b →
  let digit = fun bit →
    case op bit (case low_bit b of Zero → Z | One → O) of Z → Zero | O → One
  in
  case a of
  | Zero h → push_bit (digit Z) (bitwise op h (high_bits b))
  | One h  → push_bit (digit O) (bitwise op h (high_bits b))
  | End    → normalise (bitmap (op Z) b)

val land : Bin → Bin → Bin = bitwise (fun p q → case q of O → p | Z → Z)
val lor : Bin → Bin → Bin = bitwise (fun p q → case q of O → O | Z → p)
val lxor : Bin → Bin → Bin = bitwise (fun p q → case q of O → (case p of O → Z | Z → O) | Z → p)

(* Arithmetic *)

val add_carry : Carry → Bin → Bin = fun carry n → case carry of Zero → n | One → succ n

val rec add_aux : Carry → Bin → Bin → Bin = fun carry a b →
  let bit = low_bit b in
  case a of
  | Zero h → push_bit (sum_bit Zero bit carry) (add_aux (carry_bit Zero bit carry) h (high_bits b))
  | One h  → push_bit (sum_bit One bit carry) (add_aux (carry_bit One bit carry) h (high_bits b))
  | End    → add_carry carry b

val add_bin : Bin → Bin → Bin = add_aux Zero

val rec mul : Bin → Bin → Bin = fun a b →
  case a of
  | Zero h → times2 (mul h b)
  | One h  → add_bin (times2 (mul h b)) b
  | End    → End

val try_push_bit : ∀α.Carry → EFBin(α) → EFBin(α+1) = fun bit result →
  case result of Some h → Some (push_bit bit h) | None → None

(* a - b - borrow, or None if that is negative. It is no wider than a. *)
val rec sub_aux : ∀α.∀β.Carry → FBin(α) → FBin(β) → EFBin(α) = fun borrow a b →
  let bit = low_bit b in
  case a of
  | Zero h → try_push_bit (sum_bit Zero bit borrow)
                          (sub_aux (carry_bit One bit borrow) h (high_bits b))
  | One h  → try_push_bit (sum_bit One bit borrow)
                          (sub_aux (carry_bit Zero bit borrow) h (high_bits b))
  | End    → if is_zero (add_carry borrow b) then Some End else None

val sub : ∀α.∀β.FBin(α) → FBin(β) → EFBin(α) = sub_aux Zero

val eq_bin : Bin → Bin → Bool = fun a b →
  case sub a b of Some difference → is_zero difference | None → fls

(* The smaller number, and whether it is the first. *)
val min_aux : ∀α.∀β.FBin(α) → FBin(β) → FBin(α) × Bool = fun a b →
  case sub b a of Some _ → (a, tru) | None → (clip_bits a b, fls)

val min : ∀α.FBin(α) → FBin(α) → FBin(α) = fun a b →
  case sub b a of Some _ → a | None → b

(* One step of long division: brings a bit down beside the remainder. *)
val divide_bit : Bin → Carry → Bin × Bin → Bin × Bin = fun divisor bit (quotient, remainder) →
  let widened = push_bit bit remainder in
  case sub widened divisor of
  | Some left → (One quotient, left)
  | None      → (times2 quotient, widened)

(* Quotient and remainder. Division by zero leaves the dividend as the remainder. *)
val rec divmod : Bin → Bin → Bin × Bin = fun dividend divisor →
  case dividend of
  | Zero h → divide_bit divisor Zero (divmod h divisor)
  | One h  → divide_bit divisor One (divmod h divisor)
  | End    → (0, 0)

val div : Bin → Bin → Bin = fun dividend divisor → (divmod dividend divisor).1
val mod : Bin → Bin → Bin = fun dividend divisor → (divmod dividend divisor).2

(* Stein's algorithm; None if both numbers are zero. Each call narrows one of them: for
   two odd numbers, the type of sub shows that half their difference is narrower. *)
val rec gcd : Bin → Bin → EBin = fun a b →
  case a of
  | One a' →
    (case b of
     | One b' → (case sub a' b' of
                 | Some gap → gcd gap b
                 | None     → (case sub b' a' of Some gap → gcd a gap | None → None))
     | Zero b' → gcd a b'
     | End     → Some a)
  | Zero a' →
    (case b of
     | One _   → gcd a' b
     | Zero b' → try_push_bit Zero (gcd a' b')
     | End     → if is_zero a then None else Some a)
  | End → if is_zero b then None else Some b

(* Signed numbers, of which the natural ones are a subtype *)

type RBin = [Minus of Bin | End | Zero of Bin | One of Bin]

val opp : RBin → RBin = fun n →
  case n of
  | Minus size → size
  | size       → if is_zero size then End else Minus size

val rsucc : RBin → RBin = fun n →
  case n of
  | Minus size → (case epred size of Some less → opp less | None → 1)
  | size       → succ size

val rpred : RBin → RBin = fun n → opp (rsucc (opp n))
