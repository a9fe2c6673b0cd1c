(* The Thue-Morse and paper-folding sequences, by interleaving. *)
include "basics.typ"

type Str(α,A) = να S.{} → A × S

val rec smap : ∀α.∀A B.(A → B) → Str(α,A) → Str(α,B) = fun f s _ →
  let (x, rest) = s {} in (f x, smap f rest)

val rec interleave : ∀α.∀A.Str(α,A) → Str(α,A) → Str(α,A) = fun s t _ →
  let (x, rest) = s {} in (x, interleave t rest)

val cons : ∀α.∀A.A → Str(α,A) → Str(α+1,A) = fun x s _ → (x, s)

val rec morse_tail : Str(∞,Bool) = fun _ → (Tru, interleave morse_tail (smap not morse_tail))
val morse : Str(∞,Bool) = cons Fls morse_tail

val rec alternate : Bool → Str(∞,Bool) = fun b _ → (b, alternate (not b))
val rec folds : Str(∞,Bool) = fun _ → (Tru, interleave folds (alternate Fls))

val rec show : Nat → Str(∞,Bool) → {} = fun n s →
  case n of
  | Z   → print("\n")
  | S p → let (b, rest) = s {} in (if b then print("1") else print("0")); show p rest

eval show (mul 4 4) morse
eval show (mul 4 4) folds
