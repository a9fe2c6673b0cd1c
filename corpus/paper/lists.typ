(* Functions on lists that keep track of sizes. *)
type Bool = [Tru | Fls]

type F(A,X) = [Nil | Cons of {hd : A; tl : X}]
type SList(α,A) = μα X.F(A,X)
type List(A) = SList(∞,A)

val rec map : ∀A.∀B.∀α.(A → B) → SList(α,A) → SList(α,B) = λf l.
  case l of
  | []   → []
  | x::l → f x :: map f l

val rec map2 : ∀A.∀B.∀C.∀α.(A → B → C) → SList(α,A) → SList(α,B) → SList(α,C) = λf l1 l2.
  case l1 of
  | []    → []
  | x::l1 → (case l2 of
             | []    → []
             | y::l2 → f x y :: map2 f l1 l2)

(* Its proof unrolls the fixpoint twice. *)
val rec flatten : ∀A.List(List(A)) → List(A) = λls.
  case ls of
  | []    → []
  | l::ls → (case l of
             | []   → flatten ls
             | x::l → x :: flatten (l :: ls))

val rec insert : ∀α.∀A.(A → A → Bool) → A → SList(α,A) → SList(α+1,A) = λf a l.
  case l of
  | []   → a :: []
  | x::r → (case f a x of Tru → a :: l | Fls → x :: insert f a r)

val rec sort : ∀α.∀A.(A → A → Bool) → SList(α,A) → SList(α,A) = λf l.
  case l of
  | []   → []
  | x::l → insert f x (sort f l)

val rec append : ∀A.List(A) → List(A) → List(A) = λl1 l2.
  case l1 of
  | []   → l2
  | x::l → x :: append l l2

type Rank = [Low | Mid | High]

val before : Rank → Rank → Bool = λa b.
  case a of
  | Low  → Tru
  | Mid  → (case b of Low → Fls | _ → Tru)
  | High → (case b of High → Tru | _ → Fls)

val rec show : List(Rank) → {} = λl.
  case l of
  | []   → print(".\n")
  | x::l → (case x of Low → print("l") | Mid → print("m") | High → print("h")); show l

val ranks : List(Rank) = High :: Low :: Mid :: Low :: []

eval show (sort before (flatten (ranks :: [] :: ranks :: [])))
