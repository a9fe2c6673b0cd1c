(* The paper's examples of subtyping. *)

(* Mitchell's containment axiom, for some F and G. In its second form X is not free on the
   left of the arrow. *)
type F(X) = [In of X] → X
type G(X) = {out : X → X}

check ∀X.F(X) → G(X) ⊆ (∀X.F(X)) → ∀X.G(X)
check ∀X.[Any] → G(X) ⊆ [Any] → ∀X.G(X)

(* For every F and G that are constant. *)
val mitchell : ∀A.∀B.(∀X.A → B) → (∀X.A) → ∀X.B = λf.f

(* Finitely many A's, against no infinite run of A's. *)
type S = μX.νY.[A of X | B of Y]
type L = νY.μX.[A of X | B of Y]

check S ⊆ L
!check L ⊆ S

(* Quantifiers commute with variants and records. *)
check [C of ∀X.F(X)] ⊆ ∀X.[C of F(X)]
check ∀X.[C of F(X)] ⊆ [C of ∀X.F(X)]
check [C of ∃X.F(X)] ⊆ ∃X.[C of F(X)]
check ∃X.[C of F(X)] ⊆ [C of ∃X.F(X)]
check {l : ∀X.F(X)} ⊆ ∀X.{l : F(X)}
check ∀X.{l : F(X)} ⊆ {l : ∀X.F(X)}
check {l : ∃X.F(X)} ⊆ ∃X.{l : F(X)}
check ∃X.{l : F(X)} ⊆ {l : ∃X.F(X)}

(* The sized type of map is below its usual type. *)
type SList(α,A) = μα X.[Nil | Cons of {hd : A; tl : X}]
type List(A) = SList(∞,A)

check ∀A.∀B.∀α.(A → B) → SList(α,A) → SList(α,B) ⊆ ∀A.∀B.(A → B) → List(A) → List(B)
