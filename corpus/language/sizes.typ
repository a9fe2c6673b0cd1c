(* What sizes mean: fewer than α constructors for μ, at least α observations for ν. *)
type Nat(α) = μα N.[Z | S of N]
type Ticks(α) = να T.{} → [Tick of T]

val grow : ∀α.Nat(α) → Nat(α+1) = fun n → S n
val forget : ∀α.Nat(α) → Nat(∞) = fun n → n
val weaken : ∀α.Ticks(α+1) → Ticks(α) = fun t → t
val unfold : ∀α.Nat(α+1) → [Z | S of Nat(α)] = fun n → n

!val grow : ∀α.Nat(α) → Nat(α) = fun n → S n
!val strengthen : ∀α.Ticks(α) → Ticks(α+1) = fun t → t

(* Nothing has size 0, not even Z; so the predecessor needs one size to spare. *)
!val zero : ∀α.Nat(α) = Z
val shrink : ∀α.Nat(α+2) → Nat(α+1) = fun n → case n of Z → Z | S p → p

val some_size : Nat(∞) → ∃α.Nat(α) = fun n → n

(* The arguments change places, and each gets smaller in its turn. *)
val rec braid : ∀α_1 α_2.Nat(α_1) → Nat(α_2) → {} = fun a b →
  case a of Z → print("\n") | S p → print("x"); braid b p

(* The size is only under two arrows, where no continuity condition would allow it. *)
val rec probe : ∀α.((Nat(α) → {}) → {}) → {} = fun offer →
  offer (fun n → case n of Z → print("\n") | S p → print("p"); probe (fun k → k p))

eval braid (grow (S Z)) (shrink (S (S (S Z))))
eval probe (fun k → k (S (S Z)))
