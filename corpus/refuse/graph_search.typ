(* Wrong: a visited node is not removed, so a cycle is followed for ever. *)
include "../everyday/graph_search.typ"

(* refused *)
val rec search : List(Node) → List(Nat) → List(Nat) = fun unvisited stack →
  case stack of
  | []          → []
  | name::later →
    (case unvisited of
     | []            → []
     | first::others → (case extract name first others of
                        | None              → search unvisited later
                        | Some (node, rest) → name :: search unvisited (append node.edges later)))
