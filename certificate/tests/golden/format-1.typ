(* The source of the golden files of format 1, which are frozen: they are never proved again.
   So that they use every node and every rule, the root of the last `check` has some idle steps. *)

type F(X) = [Z | S of X]
type Nat(α) = μα N.F(N)
type Stream(A) = νS.{} → {hd : A; tl : S}
type Box = ∃T.{item : T; show : T → {}}

val zero : Nat(∞) = Z
val rec copy : ∀α.Nat(α) → Nat(α) = fun n → case n of Z → Z | S p → S (copy p)
val rec zeros : Stream(Nat(∞)) = fun u → {hd = zero; tl = zeros}
val head : ∀A.Stream(A) → A = fun s → (s {}).hd
val rec add : Nat(∞) → Nat(∞) → Nat(∞) = fun n m →
  case n of
  | Z → m
  | S p → let rec inner : Nat(∞) → Nat(∞) = fun k → (case k of Z → add p Z | S j → S (inner j)) in inner m
val rec[2] half : Nat(∞) → Nat(∞) = fun n → case n of Z → Z | S p → (case p of Z → Z | S q → half (S q))
val is_zero : Nat(∞) → [Tru | Fls] = fun n → case n of Z → Tru | other → Fls
val box : Box = {item = zero; show = fun n → print("é\n")}
val item : box.T = box.item
val missing : ∀A.A = abort
?val again : Nat(∞) = zero

check ∀α.Nat(α+1) → {} ⊆ ∀α.Nat(α) → {}
check ∃α.Nat(α+1) ⊆ ∃α.F(Nat(α))
check μX.νY.[A of X | B of Y] ⊆ νY.μX.[A of X | B of Y]
check {a : {}; b : {}} ⊆ {a : {}; …}

eval copy (S zero)
