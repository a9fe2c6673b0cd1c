(* Streams and machines as in ML: the head is computed at once, and only the tail waits. *)
include "basics.typ"

type Seq(A) = νS.[Nil | Cons of {hd : A; tl : {} → S}]

val rec from : Nat → Seq(Nat) = fun n → n :: (fun _ → from (S n))

val rec transform : ∀A B.(A → B) → Seq(A) → Seq(B) = fun f s →
  case s of [] → [] | x::rest → f x :: (fun _ → transform f (rest {}))

val rec take : ∀A.Nat → Seq(A) → List(A) = fun n s →
  case n of Z → [] | S p → (case s of [] → [] | x::rest → x :: take p (rest {}))

type Account = νA.{balance : Nat; rich : Bool; deposit : Nat → A}

val rec account : Nat → Account = fun total →
  {balance = total; rich = leq 9 total; deposit = (fun n → account (add n total))}

eval show_nats (take 4 (transform (mul 3) (from 1)))
eval show_bool (((account 4).deposit 3).deposit 2).rich
