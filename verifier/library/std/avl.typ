(* The balanced trees under set.typ and map.typ. Import it `as Avl`. The heights of two siblings
   differ by at most one. `locate x` tells how the item that is sought compares with x. *)
import "nat.typ"
import "list.typ"
import "order.typ"

type rec Tree(A) = [Leaf | Node of {left : Tree(A); item : A; right : Tree(A); height : Nat}]

val height : ∀A.Tree(A) → Nat = fun tree → case tree of Leaf → 0 | Node n → n.height

(* Three ways to put an item between two trees. For `node`, their heights differ by at most one. *)
val node : ∀A.Tree(A) → A → Tree(A) → Tree(A) = fun left x right →
  Node {left = left; item = x; right = right; height = S (max (height left) (height right))}

(* By at most two. *)
val balance : ∀A.Tree(A) → A → Tree(A) → Tree(A) = fun left x right →
  if less (S (height right)) (height left) then
    (case left of
     | Node {left = a; item = y; right = Node b; height = _} →
       if less (height a) b.height then node (node a y b.left) b.item (node b.right x right)
       else node a y (node (Node b) x right)
     | Node l → node l.left l.item (node Leaf x right)
     | Leaf   → node left x right)
  else if less (S (height left)) (height right) then
    (case right of
     | Node {left = Node a; item = y; right = b; height = _} →
       if less (height b) a.height then node (node left x a.left) a.item (node a.right y b)
       else node (node left x (Node a)) y b
     | Node r → node (node left x Leaf) r.item r.right
     | Leaf   → node left x right)
  else node left x right

(* By any amount. *)
val rec join : ∀A.Tree(A) → A → Tree(A) → Tree(A) = fun left x right →
  case (left, right) of
  | (Leaf, Leaf)     → node left x right
  | (Node l, Leaf)   → balance l.left l.item (join l.right x right)
  | (Leaf, Node r)   → balance (join left x r.left) r.item r.right
  | (Node l, Node r) →
    if less (S r.height) l.height then balance l.left l.item (join l.right x right)
    else if less (S l.height) r.height then balance (join left x r.left) r.item r.right
    else node left x right

val rec first : ∀A.Tree(A) → Option(A) = fun tree →
  case tree of
  | Leaf   → None
  | Node n → (case n.left of Leaf → Some n.item | Node _ → first n.left)

val rec last : ∀A.Tree(A) → Option(A) = fun tree →
  case tree of
  | Leaf   → None
  | Node n → (case n.right of Leaf → Some n.item | Node _ → last n.right)

val rec remove_first : ∀A.Tree(A) → Tree(A) = fun tree →
  case tree of
  | Leaf   → Leaf
  | Node n → (case n.left of Leaf → n.right | Node _ → balance (remove_first n.left) n.item n.right)

(* The items of one tree, then those of the other. *)
val concat : ∀A.Tree(A) → Tree(A) → Tree(A) = fun left right →
  case first right of None → left | Some x → join left x (remove_first right)

val rec find : ∀A.(A → Order) → Tree(A) → Option(A) = fun locate tree →
  case tree of
  | Leaf   → None
  | Node n →
    case locate n.item of
    | Less    → find locate n.left
    | Equal   → Some n.item
    | Greater → find locate n.right

(* Adds, replaces or removes the item that is sought: `change` gets what is there. *)
val rec update : ∀A.(A → Order) → (Option(A) → Option(A)) → Tree(A) → Tree(A) =
  fun locate change tree →
    case tree of
    | Leaf   → (case change None of None → Leaf | Some x → node Leaf x Leaf)
    | Node n →
      case locate n.item of
      | Less    → balance (update locate change n.left) n.item n.right
      | Greater → balance n.left n.item (update locate change n.right)
      | Equal   →
        case change (Some n.item) of
        | None   → concat n.left n.right
        | Some x → node n.left x n.right

(* These go from left to right. *)

val rec fold : ∀A B.(A → B → B) → Tree(A) → B → B = fun f tree total →
  case tree of Leaf → total | Node n → fold f n.right (f n.item (fold f n.left total))

val rec for_all : ∀A.(A → Bool) → Tree(A) → Bool = fun test tree →
  case tree of
  | Leaf   → Tru
  | Node n →
    if for_all test n.left then (if test n.item then for_all test n.right else Fls) else Fls

val rec map : ∀α.∀A B.(A → B) → Tree[α](A) → Tree[α](B) = fun f tree →
  case tree of
  | Leaf   → Leaf
  | Node n → Node {left = map f n.left; item = f n.item; right = map f n.right; height = n.height}

val rec filter_map : ∀A B.(A → Option(B)) → Tree(A) → Tree(B) = fun f tree →
  case tree of
  | Leaf   → Leaf
  | Node n →
    case (filter_map f n.left, f n.item, filter_map f n.right) of
    | (left, None, right)   → concat left right
    | (left, Some x, right) → join left x right

val to_list : ∀A.Tree(A) → List(A) = fun tree → reverse_append (fold cons tree []) []
