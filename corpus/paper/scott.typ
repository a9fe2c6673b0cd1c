(* Scott numerals with Parigot's recursor, which uses no fixpoint. *)
type Nat = μN.∀X.(N → X) → X → X
val zero : Nat = λf x.x
val succ : Nat → Nat = λn f x.f n
val pred : Nat → Nat = λn.n (λp.p) zero

type U(P) = ∀Y.Y → Nat → P
type T(P) = ∀Y.(Y → U(P) → Y → Nat → P) → Y → Nat → P
type Nat' = ∀P.T(P) → U(P) → T(P) → Nat → P

check Nat ⊆ Nat'

val zeta : ∀P.P → U(P) = λa r q.a
val delta : ∀P.P → (Nat → P → P) → T(P) = λa f p r q.f (pred q) (p r (zeta a) r q)

val recursor : ∀P.P → (Nat → P → P) → Nat → P =
  λa f n.(n : Nat') (delta a f) (zeta a) (delta a f) n

val add : Nat → Nat → Nat = λn m.recursor m (λp sum.succ sum) n
val show : Nat → {} = λn.recursor {} (λp u.print("|")) n; print(".\n")
val two : Nat = succ (succ zero)

eval show (add two (pred (add two two)))
