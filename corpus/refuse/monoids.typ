(* Wrong: one fold finishes the other's hidden accumulator. *)
include "../everyday/monoids.typ"

(* refused *)
val both : ∀A B C.Fold(A,B) → Fold(A,C) → Fold(A,B × C) = fun f g →
  {monoid  = product f.monoid g.monoid;
   measure = (fun x → (f.measure x, g.measure x));
   finish  = (fun m → (f.finish m.1, g.finish m.1))}
