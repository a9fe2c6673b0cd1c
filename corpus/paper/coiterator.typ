(* Streams with a hidden state, and a coiterator that uses no fixpoint. *)
type Stream(A) = νK.∃S.{hd : S → A; tl : S → K; st : S}

val hd : ∀A.Stream(A) → A = λs.s.hd s.st
val tl : ∀A.Stream(A) → Stream(A) = λs.s.tl s.st
val cons : ∀A.A → Stream(A) → Stream(A) = λa l.{hd = (λu.a); tl = (λu.l); st = {}}

type T(A,P) = ∀Y.P × Y → {hd : P × Y → A; tl : Y; st : P × Y}
type Stream'(A,P) = {hd : P × T(A,P) → A; tl : T(A,P); st : P × T(A,P)}

val zeta : ∀A.∀P.(P → A) → ∀X.P × X → A = λf s.f s.1
val delta : ∀A.∀P.(P → A) → (P → P) → T(A,P) =
  λf n s.{hd = zeta f; tl = s.2; st = (n s.1, s.2)}

val coiter : ∀A.∀P.P → (P → A) → (P → P) → Stream(A) = λs f n.
  let A,P such that f : P → A in
  ({hd = zeta f; tl = delta f n; st = (s, delta f n)} : Stream'(A,P))

type Side = [Heads | Tails]
val heads : Side = Heads
val turn : Side → Side = λc.case c of Heads → Tails | Tails → Heads
val show : Side → {} = λc.case c of Heads → print("heads\n") | Tails → print("tails\n")
val tosses : Stream(Side) = coiter heads (λc.c) turn

eval show (hd (tl tosses))
eval show (hd (tl (cons heads tosses)))
