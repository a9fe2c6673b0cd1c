(* Sizes are solved as one system for the whole definition. *)
include "common.typ"

(* Seeds. The new [] has no size of its own, and takes that of the list just found empty. *)
val rec drain : List(Nat) → List(Nat) → Nat = fun a b →
  case a of
  | []   → (case b of [] → Z | _::r → drain r [])
  | _::r → S (drain r b)

!val rec drain : List(Nat) → List(Nat) → Nat = fun a b →
  case a of [] → (case b of [] → Z | _::r → drain b []) | _::r → S (drain [] a)

(* Inferred result sizes. The inner call gives no more than it gets. *)
val rec nested : Nat → Nat = fun n → case n of Z → Z | S p → nested (nested p)
!val rec nested : Nat → Nat = fun n → case n of Z → S Z | S p → nested (S (nested p))

(* Every size as a parameter. The only one that decreases is three arrows deep. *)
val rec probe : ((Nat → Nat) → Nat) → Nat = fun k →
  k (fun n → case n of Z → Z | S p → probe (fun g → k (fun m → plus m (g p))))

(* Shedding. A matched list is one more than its tail, so `view` gives back a shorter one. *)
val view : ∀A.∀α.SList(α+1,A) → Opt(A × SList(α,A)) = fun l →
  case l of [] → None | x::r → Some (x, r)

val rec count : ∀A.List(A) → Nat = fun l →
  case l of [] → Z | _::_ → (case view l of None → Z | Some (_, r) → S (count r))

(* Positives pushed inwards. The record computes its head, so only its tail may learn that the
   stream is asked for one more element. *)
type Cells(A) = νK.{now : A; later : {} → K}

val rec convert : ∀A B.(A → B) → Cells(A) → Cells(B) = fun f s →
  {now = f s.now; later = (fun _ → convert f (s.later {}))}

!val rec convert : ∀A B.(A → B) → Cells(A) → Cells(B) = fun f s →
  {now = (convert f s).now; later = (fun _ → convert f (s.later {}))}
