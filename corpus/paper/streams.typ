(* Streams, and filters that say which elements to remove (R) and to keep (K). A filter
   keeps infinitely many, which is why filter and cmp are productive. *)
type Nat = μN.[Z | S of N]

type SStream(α,A) = να X.{} → A × X
type Stream(A) = SStream(∞,A)

type SF(α) = να X.μY.{} → [R of Y | K of X]
type F = SF(∞)
type F' = μY.{} → [R of Y | K of F]

check F ⊆ F'
check F' ⊆ F

val rec filter : ∀A.F → Stream(A) → Stream(A) = λf s.
  let (h, t) = s {} in
  case f {} of
  | R f' → filter f' t
  | K f' → λu.(h, filter f' t)

val rec cmp : F → F → F = λf1 f2 u.
  case f2 {} of
  | K f2' → (case f1 {} of
             | K f1' → K (cmp f1' f2')
             | R f1' → R (cmp f1' f2'))
  | R f2' → R (cmp f1 f2')

(* A filter is the stream of the lengths of its runs of R. *)
val rec f2s : ∀α.SF(α) → SStream(α,Nat) = λs u.
  case s {} of
  | R s → let (n, r) = f2s s {} in (S n, r)
  | K s → (Z, f2s s)

val rec s2f_aux : ∀α.SF(α) → Nat → SF(α+1) = λs n.
  case n of
  | Z   → (λu.K s)
  | S p → (λu.R (s2f_aux s p))

val rec s2f : ∀α.SStream(α,Nat) → SF(α) = λs u.
  let (n, s) = s {} in
  s2f_aux (s2f s) n {}

val rec from : Nat → Stream(Nat) = λn u.(n, from (S n))
val rec odd_places : F = λu.R (λu.K odd_places)

val rec show : Nat → {} = λn.case n of Z → print(".\n") | S p → print("|"); show p
val show_two : Stream(Nat) → {} = λs.let (a, t) = s {} in show a; show (t {}).1

eval show_two (filter (cmp odd_places odd_places) (from Z))
eval show_two (f2s (s2f (from (S Z))))
