import "base.typ"
import "deep/middle.typ"

(* It needs a lemma about `smaller`, which needs one about `less`. *)
val rec down : Nat → Nat = fun n → case n of Z → Z | S p → down (smaller p)

val one = count [{}]
?check Nat ⊆ []
?check [] ⊆ Nat

eval down one
