(* A claim marked ! must stay unproved, and one marked ? may. Neither binds its name. *)
type Nat = μN.[Z | S of N]

val answer : {} → {} = fun _ → print("the first answer\n")

!val answer : Nat → Nat = fun n → case n of S p → p
!val rec answer : Nat → Nat = fun n → answer (S n)
!val rec answer : νX.{} → X = answer
!val omega : {} = (fun x → x x) (fun x → x x)
?val answer : Nat = Z
?val rec answer : Nat → Nat = fun n → answer n

!check Nat ⊆ [Z]
?check [Z] ⊆ Nat

(* The empty variant holds no value, yet it is not the least type. *)
check μX.X ⊆ ∀X.X
!check [] ⊆ ∀X.X

eval answer {}
