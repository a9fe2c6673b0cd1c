(* The paper's examples of subtyping. *)

(* Mitchell's containment axiom and its variation, for some F and G. *)
type F(X) = [In of X] → X
type G(X) = {out : X → X}

check ∀X.F(X) → G(X) ⊆ (∀X.F(X)) → ∀X.G(X)
check ∀X.F(X) → G(X) ⊆ (∃X.F(X)) → ∃X.G(X)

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
