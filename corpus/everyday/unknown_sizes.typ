(* Results whose size is not known, and fresh values passed to recursive calls. *)
include "basics.typ"

type SNat(α) = μα N.[Z | S of N]
type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]

val rec double : ∀α.SNat(α) → ∃β.SNat(β) = fun n → case n of Z → Z | S p → S (S (double p))

val rec repeat : ∀A.Nat → A → ∃α.SList(α,A) = fun n x →
  case n of Z → [] | S p → x :: repeat p x

(* Cuts a list at each zero. *)
val rec words : List(Nat) → List(Nat) → List(List(Nat)) = fun l current →
  case l of
  | []   → [reverse current]
  | x::r → if eq x 0 then reverse current :: words r [] else words r (x :: current)

val rec chunks : ∀A.Nat → Nat → List(A) → List(A) → List(List(A)) = fun size room current l →
  case l of
  | []   → [reverse current]
  | x::r → (case room of
            | Z   → reverse current :: chunks size size [x] r
            | S p → chunks size p (x :: current) r)

eval show_nats (repeat (double 2) 7)
eval show_nats (map length (words [1, 2, 0, 0, 3] []))
eval show_nats (map length (chunks 2 3 [] (repeat 8 Tru)))
