(* An infinite game tree, pruned to a depth and searched. *)
include "basics.typ"

type Game(A) = νG.{} → {position : A; moves : List(G)}
type Finite(A) = μT.[Node of A × List(T)]

val rec unfold : ∀A.(A → List(A)) → A → Game(A) = fun next p _ →
  {position = p; moves = map (unfold next) (next p)}

val rec prune : ∀A.Nat → Game(A) → Finite(A) = fun depth game →
  let node = game {} in
  Node (node.position, (case depth of Z → [] | S d → map (prune d) node.moves))

(* Whoever cannot move loses. *)
val rec wins : ∀A.Finite(A) → Bool = fun t →
  case t of Node (_, moves) → foldr (fun m won → or (not (wins m)) won) Fls moves

(* Take one or two matches. *)
val nim : Nat → List(Nat) = fun n →
  case n of Z → [] | S p → p :: (case p of Z → [] | S q → [q])

eval show_nats (map (fun n → if wins (prune 9 (unfold nim n)) then 1 else 0) [0, 1, 2, 3, 4, 5, 6])
