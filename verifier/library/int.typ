(* Unary integers. Each has one spelling, and the natural numbers are a subtype. *)
include "prelude.typ"

type PS(α) = μα X.[Z | S of X]
type NS(α) = μα X.[Z | P of X]
type IS(α) = [Z | S of PS(α) | P of NS(α)]

type Pos = PS(∞)
type Neg = NS(∞)
type Int = IS(∞)

(* Steps up and down in any order: a supertype of Int on which recursion is easy. *)
type BInt = μX.[Z | P of X | S of X]

val 0 : Pos = Z
val 1 : Pos = S 0
val 2 : Pos = S 1
val 3 : Pos = S 2
val 4 : Pos = S 3
val 5 : Pos = S 4
val 6 : Pos = S 5
val 7 : Pos = S 6
val 8 : Pos = S 7
val 9 : Pos = S 8
val 10 : Pos = S 9

val rec oppP : Pos → Neg = fun up → case up of S rest → P (oppP rest) | Z → Z
val rec oppN : Neg → Pos = fun down → case down of P rest → S (oppN rest) | Z → Z

val opp : Int → Int = fun i →
  case i of S up → P (oppP up) | P down → S (oppN down) | Z → Z

(* n3 is minus three. *)
val n0 : Neg = oppP 0
val n1 : Neg = oppP 1
val n2 : Neg = oppP 2
val n3 : Neg = oppP 3
val n4 : Neg = oppP 4
val n5 : Neg = oppP 5
val n6 : Neg = oppP 6
val n7 : Neg = oppP 7
val n8 : Neg = oppP 8
val n9 : Neg = oppP 9
val n10 : Neg = oppP 10

val suc : Int → Int = fun i → case i of P down → down | S up → S (S up) | Z → 1
val pre : Int → Int = fun i → case i of S up → up | P down → P (P down) | Z → n1

(* Where some steps lead from a start. *)
val rec int_walk : BInt → Int → Int = fun steps start →
  case steps of
  | S rest → suc (int_walk rest start)
  | P rest → pre (int_walk rest start)
  | Z      → start

val add : Int → Int → Int = int_walk
val sub : Int → Int → Int = fun a b → add (opp b) a
val dbl : Int → Int = fun i → add i i

(* Half of the steps, rounded towards zero, and whether none was left over. *)
val rec int_halve : BInt → Int × Bool = fun steps →
  case steps of
  | S rest → (let (h, exact) = int_halve rest in if exact then (h, fls) else (suc h, tru))
  | P rest → (let (h, exact) = int_halve rest in if exact then (h, fls) else (pre h, tru))
  | Z      → (0, tru)

val half : Int → Int = fun i → (int_halve i).1
val even : Int → Bool = fun i → (int_halve i).2
val odd : Int → Bool = compose neg even

val sgn : Int → [P | Z | S] = fun i → case i of P _ → P | S _ → S | Z → Z

(* Comparisons with zero, then between two integers; le and ge are the strict ones. *)
val le0 : Int → Bool = fun i → case i of P _ → tru | _ → fls
val ge0 : Int → Bool = fun i → case i of S _ → tru | _ → fls
val leq0 : Int → Bool = compose neg ge0
val geq0 : Int → Bool = compose neg le0

val le : Int → Int → Bool = fun a b → le0 (sub a b)
val ge : Int → Int → Bool = fun a b → le b a
val leq : Int → Int → Bool = fun a b → neg (ge a b)
val geq : Int → Int → Bool = fun a b → neg (le a b)

(* Two is printed as SSZ and minus one as PZ, with no newline. *)
val rec print_steps : BInt → {} = fun steps →
  case steps of
  | S rest → print("S"); print_steps rest
  | P rest → print("P"); print_steps rest
  | Z      → print("Z")

val print_int : Int → {} = print_steps
val print_pos : Pos → {} = print_steps
val print_neg : Neg → {} = print_steps
