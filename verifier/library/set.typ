(* Finite sets as search trees, with no balancing; map.typ has balanced trees. *)
include "prelude.typ"

type SNode(A,T) = {value : A; left : T; right : T}
type Tree(A) = μX.[Leaf | Node of SNode(A,X)]

val tree_node : ∀X.Tree(X) → X → Tree(X) → Tree(X) = fun left value right →
  Node {left = left; value = value; right = right}

val singleton : ∀X.X → Tree(X) = fun item → tree_node Leaf item Leaf

val is_empty : ∀X.Tree(X) → Bool = fun tree → case tree of Node _ → fls | Leaf → tru

val rec mem : ∀X.(X → X → Cmp) → X → Tree(X) → Bool = fun order item tree →
  case tree of
  | Node n → (case order item n.value of
              | Ls → mem order item n.left
              | Gt → mem order item n.right
              | Eq → tru)
  | Leaf   → fls

(* Not called add, which is the addition of nat.typ below. *)
val rec tree_add : ∀X.(X → X → Cmp) → X → Tree(X) → Tree(X) = fun order item tree →
  case tree of
  | Node n → (case order item n.value of
              | Ls → tree_node (tree_add order item n.left) n.value n.right
              | Gt → tree_node n.left n.value (tree_add order item n.right)
              | Eq → tree)
  | Leaf   → singleton item

(* A module of sets: its type s.S of sets is abstract. *)
type Ord(X) = {compare : X → X → Cmp}
type FSet(X,S) =
  {empty : S; singleton : X → S; add : X → S → S; is_empty : S → Bool; mem : X → S → Bool}
type Set(X) = ∃S.FSet(X,S)

val tree_set : ∀X.Ord(X) → FSet(X,Tree(X)) = fun ord →
  {empty = Leaf; singleton = singleton; add = tree_add ord.compare;
   is_empty = is_empty; mem = mem ord.compare}

val makeSet : ∀X.Ord(X) → Set(X) = tree_set

include "nat.typ"

val ordNat : Ord(Nat) = {compare = compare}
val setNat : Set(Nat) = makeSet ordNat
val set012 : setNat.S = setNat.add 0 (setNat.add 1 (setNat.singleton 2))
