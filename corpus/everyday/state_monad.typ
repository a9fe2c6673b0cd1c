(* Numbering the leaves of a tree in the state monad. *)
include "basics.typ"

type State(S,A) = S → A × S
type Tree(A) = μT.[Leaf of A | Node of T × T]

val return : ∀S A.A → State(S,A) = fun x s → (x, s)

val bind : ∀S A B.State(S,A) → (A → State(S,B)) → State(S,B) = fun m k s →
  let (x, next) = m s in k x next

val fresh : State(Nat,Nat) = fun n → (n, S n)

val rec label : ∀A.Tree(A) → State(Nat,Tree(Nat × A)) = fun t →
  case t of
  | Leaf x      → bind fresh (fun n → return (Leaf (n, x)))
  | Node (l, r) → bind (label l) (fun l' → bind (label r) (fun r' → return (Node (l', r'))))

val rec traverse : ∀S A B.(A → State(S,B)) → List(A) → State(S,List(B)) = fun f l →
  case l of
  | []   → return []
  | x::r → bind (f x) (fun y → bind (traverse f r) (fun ys → return (y :: ys)))

val rec labels : ∀A.Tree(Nat × A) → List(Nat) = fun t →
  case t of Leaf (n, _) → [n] | Node (l, r) → append (labels l) (labels r)

val pair : Tree(Bool) = Node (Leaf Tru, Leaf Fls)

eval let (trees, next) = traverse label [pair, Node (pair, Leaf Tru)] 3 in
     show_nats (foldr append [next] (map labels trees))
