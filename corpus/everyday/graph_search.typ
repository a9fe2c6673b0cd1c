(* Depth-first search. A step shortens the stack, or else the nodes not yet visited. *)
include "basics.typ"

type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]
type Node = {name : Nat; edges : List(Nat)}

(* The node of that name among first and others, and the rest. *)
val rec extract : ∀α.Nat → Node → SList(α,Node) → Option(Node × SList(α,Node)) =
  fun name first others →
    if eq first.name name then Some (first, others)
    else (case others of
          | []         → None
          | next::more → (case extract name next more of
                          | None               → None
                          | Some (found, rest) → Some (found, first :: rest)))

val rec search : List(Node) → List(Nat) → List(Nat) = fun unvisited stack →
  case stack of
  | []          → []
  | name::later →
    (case unvisited of
     | []            → []
     | first::others → (case extract name first others of
                        | None              → search unvisited later
                        | Some (node, rest) → name :: search rest (append node.edges later)))

val graph : List(Node) =
  [{name = 1; edges = [3, 2]}, {name = 2; edges = [1]}, {name = 3; edges = [4, 1]},
   {name = 4; edges = [3]}, {name = 5; edges = [1]}]

eval show_nats (search graph [1])
