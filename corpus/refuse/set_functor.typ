(* Wrong: the sets of two different modules are mixed. *)
include "../everyday/set_functor.typ"

(* refused *)
val distinct : ∀A.Ordered(A) → List(A) → List(A) = fun order l →
  let sets = make_sets order in
  sets.items (foldr sets.add (make_sets (reversed order)).empty l)
