(* What the other programs of this folder share. No type here has a size. *)
type Bool = [Tru | Fls]
type Option(A) = [None | Some of A]
type Nat = μN.[Z | S of N]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]

val not : Bool → Bool = fun p → if p then Fls else Tru
val and : Bool → Bool → Bool = fun p q → if p then q else Fls
val or : Bool → Bool → Bool = fun p q → if p then Tru else q

val 0 : Nat = Z
val 1 : Nat = S 0
val 2 : Nat = S 1
val 3 : Nat = S 2
val 4 : Nat = S 3
val 5 : Nat = S 4
val 6 : Nat = S 5
val 7 : Nat = S 6
val 8 : Nat = S 7
val 9 : Nat = S 8

val rec add : Nat → Nat → Nat = fun a b → case a of Z → b | S p → S (add p b)
val rec mul : Nat → Nat → Nat = fun a b → case a of Z → Z | S p → add b (mul p b)

val rec leq : Nat → Nat → Bool = fun a b →
  case a of Z → Tru | S p → (case b of Z → Fls | S q → leq p q)

val eq : Nat → Nat → Bool = fun a b → and (leq a b) (leq b a)
val max : Nat → Nat → Nat = fun a b → if leq a b then b else a

val rec foldr : ∀A B.(A → B → B) → B → List(A) → B = fun f z l →
  case l of [] → z | x::r → f x (foldr f z r)

val rec map : ∀A B.(A → B) → List(A) → List(B) = fun f l →
  case l of [] → [] | x::r → f x :: map f r

val rec append : ∀A.List(A) → List(A) → List(A) = fun l m →
  case l of [] → m | x::r → x :: append r m

val rec reverse : ∀A.List(A) → List(A) = fun l →
  case l of [] → [] | x::r → append (reverse r) (x :: [])

val rec length : ∀A.List(A) → Nat = fun l → case l of [] → Z | _::r → S (length r)

(* Adds one to decimal digits, least significant first. *)
val rec tick : List(Nat) → List(Nat) = fun ds →
  case ds of [] → 1 :: [] | d::r → if eq d 9 then 0 :: tick r else add 1 d :: r

val rec digits : Nat → List(Nat) = fun n → case n of Z → 0 :: [] | S p → tick (digits p)

val put_digit : Nat → {} = fun d →
  if eq d 0 then print("0") else if eq d 1 then print("1") else if eq d 2 then print("2")
  else if eq d 3 then print("3") else if eq d 4 then print("4") else if eq d 5 then print("5")
  else if eq d 6 then print("6") else if eq d 7 then print("7") else if eq d 8 then print("8")
  else print("9")

val put_nat : Nat → {} = fun n → foldr (fun d _ → put_digit d) {} (digits n)

(* The show functions end the line. *)
val show_nat : Nat → {} = fun n → put_nat n; print("\n")
val show_bool : Bool → {} = fun p → if p then print("true\n") else print("false\n")

val show_option : Option(Nat) → {} = fun o →
  case o of None → print("none\n") | Some n → show_nat n

val rec show_nats : List(Nat) → {} = fun l →
  case l of [] → print(".\n") | n::r → put_nat n; print(" "); show_nats r
