(* Machines that answer each input with an output and their next state. *)
include "basics.typ"

type Machine(A,B) = νM.A → B × M

val rec pure : ∀A B.(A → B) → Machine(A,B) = fun f x → (f x, pure f)
val rec delay : ∀A.A → Machine(A,A) = fun held x → (held, delay x)

val rec accumulate : ∀A S.(S → A → S) → S → Machine(A,S) = fun f state x →
  let next = f state x in (next, accumulate f next)

val rec pipe : ∀A B C.Machine(A,B) → Machine(B,C) → Machine(A,C) = fun first second x →
  let (y, first') = first x in
  let (z, second') = second y in
  (z, pipe first' second')

val rec fan : ∀A B C.Machine(A,B) → Machine(A,C) → Machine(A,B × C) = fun left right x →
  let l = left x in
  let r = right x in
  ((l.1, r.1), fan l.2 r.2)

val rec feed : ∀A B.Machine(A,B) → List(A) → List(B) = fun m inputs →
  case inputs of [] → [] | x::rest → let (y, next) = m x in y :: feed next rest

val sum_and_previous : Machine(Nat,Nat) =
  pipe (fan (accumulate add Z) (delay Z)) (pure (fun (total, previous) → add total previous))

eval show_nats (feed sum_and_previous [1, 2, 3, 4])
