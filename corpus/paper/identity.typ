(* The recursive identity: the simplest circular typing proof. *)
type Nat = μN.[Z | S of N]

val z : Nat = Z
val s : Nat → Nat = λn.S n

val rec id : Nat → Nat = λn.case n of Z → z | S p → s (id p)

(* The polymorphic identity, fully annotated. *)
val annotated : ∀X.X → X = λx.let X such that x : X in (x : X)
