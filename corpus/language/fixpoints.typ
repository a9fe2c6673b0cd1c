(* Subtyping between recursive types sees through unfolding and regrouping. *)
type Node(L,R) = [Stop | Left of L | Right of R]
type Path = μX.Node(X,X)

check Path ⊆ Node(Path,Path)
check Node(Path,Node(Path,Path)) ⊆ Path
check μX.μY.Node(X,Y) ⊆ Path
check Path ⊆ μX.Node(μY.Node(Y,X),X)
check Path ⊆ νX.Node(X,X)
!check νX.Node(X,X) ⊆ Path

(* Even lengths among all lengths. *)
check μX.[Stop | Left of [Left of X]] ⊆ Path
!check μX.[Stop | Left of X] ⊆ μX.[Stop | Left of [Left of X]]

(* The outer binder decides about a path that passes both for ever. *)
check μX.νY.Node(X,Y) ⊆ νY.μX.Node(X,Y)
!check νY.μX.Node(X,Y) ⊆ μX.νY.Node(X,Y)

(* A variable may occur under arrows, and on their left. *)
type Tree(I) = μT.[Leaf | Branch of I → T]
check Tree([A | B]) ⊆ Tree([A])
!check Tree([A]) ⊆ Tree([A | B])
check μX.(X → [A]) → [B] ⊆ νX.(X → [A]) → [B | C]
