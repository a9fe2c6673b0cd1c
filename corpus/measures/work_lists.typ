(* Data that is rearranged, and not taken apart. Each needs another measure beside its length. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

type rec Tree(A) = [Leaf | Node of Tree(A) × A × Tree(A)]

(* The total size of the trees in the queue. *)
val rec by_levels : ∀A.List(Tree(A)) → List(A) = fun queue →
  case queue of
  | []                            → []
  | Leaf :: rest                  → by_levels rest
  | Node (left, x, right) :: rest → x :: by_levels (rest ++ [left, right])

(* The size of the tree, and then that of its left part. *)
val rec by_rotations : ∀A.Tree(A) → List(A) = fun tree →
  case tree of
  | Leaf                        → []
  | Node (Leaf, x, right)       → x :: by_rotations right
  | Node (Node (a, x, b), y, c) → by_rotations (Node (a, x, Node (b, y, c)))

type rec Sum = [Number of Nat | Plus of Sum × Sum]
type Frame = [Pending of Sum | Done of Nat]

(* An abstract machine. A frame that is pending weighs more than one that is done. *)
val rec descend : Sum → List(Frame) → Nat = fun term stack →
  case term of Number n → ascend n stack | Plus (a, b) → descend a (Pending b :: stack)
and ascend : Nat → List(Frame) → Nat = fun n stack →
  case stack of
  | []                → n
  | Pending b :: rest → descend b (Done n :: rest)
  | Done m :: rest    → ascend (m + n) rest

(* The two parts of a partition are no longer than the whole. *)
val rec reachable : List(Nat × Nat) → List(Nat) → List(Nat) = fun edges pending →
  case pending of
  | []        → []
  | v :: rest →
    let (leaving, others) = partition (fun (from, _) → from == v) edges in
    v :: reachable others (map (fun (_, to) → to) leaving ++ rest)

val tree : Tree(Nat) = Node (Node (Leaf, 1, Node (Leaf, 2, Leaf)), 3, Node (Leaf, 4, Leaf))

eval print_line (print_list print_nat) (by_levels [tree])
eval print_line (print_list print_nat) (by_rotations tree)
eval print_line print_nat (descend (Plus (Plus (Number 1, Number 2), Number 3)) [])
eval print_line (print_list print_nat) (reachable [(0, 1), (1, 2), (2, 0), (3, 0)] [0])
