(* What the programs of this folder share. *)
type SNat(α) = μα N.[Z | S of N]
type Nat = SNat(∞)
type Bool = [Tru | Fls]
type Opt(A) = [None | Some of A]
type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]
type List(A) = SList(∞,A)
type Stream(A) = νK.{} → A × K

val rec plus : Nat → Nat → Nat = fun a b → case a of Z → b | S p → S (plus p b)

val rec leq : Nat → Nat → Bool = fun a b →
  case a of Z → Tru | S p → (case b of Z → Fls | S q → leq p q)

val rec fold : ∀A B.(B → A → B) → B → List(A) → B = fun f z l →
  case l of [] → z | x::r → fold f (f z x) r

val rec map : ∀A B.∀α.(A → B) → SList(α,A) → SList(α,B) = fun f l →
  case l of [] → [] | x::r → f x :: map f r

val rec append : ∀A.List(A) → List(A) → List(A) = fun a b →
  case a of [] → b | x::r → x :: append r b

val rec times : ∀A.Nat → (A → A) → A → A = fun n f x →
  case n of Z → x | S p → times p f (f x)
