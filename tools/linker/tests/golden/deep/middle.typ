import "../base.typ"
import "std/list.typ" as L

val smaller : Nat → Nat = fun n → less n

val rec count : ∀A.L.List(A) → Nat = fun l → case l of [] → Z | _ :: t → S (count t)

val count_twice : ∀A.L.List(A) → Nat = fun l → count (L.append l l)
