(* Dictionaries passed by hand, and folds that hide their accumulator. *)
include "basics.typ"

type Monoid(M) = {unit : M; combine : M → M → M}
type Fold(A,B) = ∃M.{monoid : Monoid(M); measure : A → M; finish : M → B}

val sum : Monoid(Nat) = {unit = Z; combine = add}

val product : ∀M N.Monoid(M) → Monoid(N) → Monoid(M × N) = fun m n →
  {unit = (m.unit, n.unit); combine = (fun a b → (m.combine a.1 b.1, n.combine a.2 b.2))}

val run : ∀A B.Fold(A,B) → List(A) → B = fun f l →
  f.finish (foldr (fun x → f.monoid.combine (f.measure x)) f.monoid.unit l)

val both : ∀A B C.Fold(A,B) → Fold(A,C) → Fold(A,B × C) = fun f g →
  {monoid  = product f.monoid g.monoid;
   measure = (fun x → (f.measure x, g.measure x));
   finish  = (fun m → (f.finish m.1, g.finish m.2))}

val total : Fold(Nat,Nat) = {monoid = sum; measure = (fun n → n); finish = (fun n → n)}
val count : ∀A.Fold(A,Nat) = {monoid = sum; measure = (fun _ → 1); finish = (fun n → n)}

eval let (s, n) = run (both total count) [3, 5, 9] in show_nats [s, n]
