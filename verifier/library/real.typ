(* Exact real numbers. A stream of the digits -1, 0 and 1 stands for the sum of d(i) / 2^i
   from i = 1, a number between -1 and 1. IS(α) holds those with α digits known. *)
include "int.typ"

type D = [P | Z | S]
type IS(α) = να X.{} → D × X
type I1 = IS(∞)

val d2i : D → Int = fun digit → case digit of P → n1 | Z → 0 | S → 1
val oppD : D → D = fun digit → case digit of P → S | Z → Z | S → P
val mulD : D → D → D = fun a b → case b of P → oppD a | Z → Z | S → a

(* (digit + x) / 2 *)
val consI : ∀α.D → IS(α) → IS(α+1) = fun digit x _ → (digit, x)

val rec mulDI : ∀α.D → IS(α) → IS(α) = fun factor x _ →
  let cell = x {} in
  (mulD factor cell.1, mulDI factor cell.2)

val oppI : ∀α.IS(α) → IS(α) = mulDI P

(* 2 carry + a + b *)
val digit_sum : Int → D → D → Int = fun carry a b → add (d2i a) (add (d2i b) (dbl carry))

(* The first digit of an average, from its first column and, if that is odd, the second. *)
val average_digit : Int → D → D → D = fun column a b →
  if even column then sgn column
  else (let finer = digit_sum column a b in
        if ge finer 2 then S else if le finer n2 then P else Z)

(* (carry + x + y) / 2, which must lie between -1 and 1. It reads one digit ahead. *)
val rec average_carry : ∀α.Int → IS(α+1) → IS(α+1) → IS(α) = fun carry x y _ →
  let (a, x') = x {} in
  let (b, y') = y {} in
  let column = digit_sum carry a b in
  let digit = average_digit column (x' {}).1 (y' {}).1 in
  (digit, average_carry (sub column (dbl (d2i digit))) x' y')

val average' : ∀α.Int → IS(α+2) → IS(α+2) → IS(α+1) = average_carry
val average : ∀α.IS(α+2) → IS(α+2) → IS(α+1) = average_carry 0

(* With x = (a + x') / 2 and y = (2b + c + y') / 4, the product is the average of
   (b x' + (a y' + c x') / 2) / 2 and (2ab + ac + x' y') / 4. The two digits in front of
   the recursive call pay for the one that average reads ahead. *)
val rec mulI : I1 → I1 → I1 = fun x y _ →
  let (a, x') = x {} in
  let (b, rest) = y {} in
  let (c, y') = rest {} in
  let crossed = average (mulDI b x') (average (mulDI a y') (mulDI c x')) in
  average crossed (consI (mulD a b) (consI (mulD a c) (mulI y' x'))) {}

(* (remainder + x) / divisor, by long division. *)
val rec divI' : I1 → Pos → Int → I1 = fun x divisor remainder _ →
  let cell = x {} in
  let widened = digit_sum remainder cell.1 Z in
  if geq widened divisor then (S, divI' cell.2 divisor (sub widened divisor))
  else if leq widened (oppP divisor) then (P, divI' cell.2 divisor (add widened divisor))
  else (Z, divI' cell.2 divisor widened)

val divI : I1 → Pos → I1 = fun x divisor → divI' x divisor 0

(* 0, 1/2, 1/4, 3/8, 1/6 and 2/3. *)
val rec i0 : I1 = fun _ → (Z, i0)
val i12 : I1 = consI S i0
val i14 : I1 = consI Z i12
val i38 : I1 = average i12 i14
val test16 : I1 = divI i12 3
val test23 : I1 = ((test16 {}).2 {}).2

(* Prints the first digits as -, 0 and +, with no newline. *)
val rec extract : Pos → I1 → {} = fun count x →
  case count of
  | S fewer → let cell = x {} in
              (case cell.1 of P → print("-") | Z → print("0") | S → print("+"));
              extract fewer cell.2
  | Z       → {}

(* From here on add, mul, the comparisons and the numerals are those of nat.typ, until
   the operations on R replace the first two. *)
include "list.typ"

(* Any real number, as m * 2^e. *)
type RS(α,β) = {m : IS(α); e : PS(β)}
type R = RS(∞,∞)

val r0 : R = {m = i0; e = 0}
val r1 : R = {m = i12; e = 1}

val opp : R → R = fun x → {m = oppI x.m; e = x.e}

(* The exponent grows only if the first two digits leave no room in the mantissa. *)
val dbl : R → R = fun x →
  let (first, rest) = x.m {} in
  let (second, after) = rest {} in
  case first of
  | Z → {m = rest; e = x.e}
  | _ → (case mulD first second of
         | P → {m = consI first after; e = x.e}
         | _ → {m = x.m; e = S x.e})

val hlf : ∀α.RS(∞,α+2) → RS(∞,α+1) = fun x →
  case x.e of S lower → {m = x.m; e = lower} | Z → {m = consI Z x.m; e = Z}

(* x * 2^count *)
val rec scaleR : Pos → R → R = fun count x → case count of S fewer → dbl (scaleR fewer x) | Z → x

(* x / 2^(wanted - held), where wanted is at least held. *)
val rec alignI : Pos → Pos → I1 → I1 = fun wanted held x →
  case wanted of
  | S fewer → (case held of S less → alignI fewer less x | Z → consI Z (alignI fewer held x))
  | Z       → x

val mul : R → R → R = fun x y → scaleR (add x.e y.e) {m = mulI x.m y.m; e = 0}

val add : R → R → R = fun x y →
  let e = max x.e y.e in
  scaleR (S e) {m = average (alignI e x.e x.m) (alignI e y.e y.m); e = 0}
