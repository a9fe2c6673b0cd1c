(* Impredicative encodings, where an unknown has to be a quantified type. *)
type Truth = ∀X.X → X → X
type Count = ∀X.(X → X) → X → X
type Items(A) = ∀X.(A → X → X) → X → X

val yes : Truth = fun a b → a
val no : Truth = fun a b → b
val none : ∀A.Items(A) = fun c n → n
val more : ∀A.A → Items(A) → Items(A) = fun x l c n → c x (l c n)

(* The last quantifier stays. The elements are Truths, not instances of Truth. *)
val flags : Count → Items(Truth) = fun n →
  n (fun l → more (n (fun b → b) yes) (more yes l)) (more no none)

!val flags : Count → Items(Truth) = fun n → n (fun l → more n l) none

(* A knot through arrows. The numerals are used at a recursive type that nothing states. *)
val at_most : Count → Count → Truth = fun n m →
  n (fun f g → g f) (fun _ → yes) (m (fun f g → g f) (fun _ → no))
