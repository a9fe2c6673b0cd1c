(* A cursor in a tree. Going up to the root recurses on the path inside a pair. *)
include "basics.typ"

type Tree = μT.[Leaf of Nat | Node of T × T]
type Path = μP.[Top | WentLeft of P × Tree | WentRight of Tree × P]
type Cursor = Tree × Path
type Move = [Left | Right | Up | Put of Nat]

val move : Move → Cursor → Cursor = fun m cursor →
  let (here, path) = cursor in
  case m of
  | Put n → (Leaf n, path)
  | Left  → (case here of Node (l, r) → (l, WentLeft (path, r)) | _ → cursor)
  | Right → (case here of Node (l, r) → (r, WentRight (l, path)) | _ → cursor)
  | Up    → (case path of
             | Top               → cursor
             | WentLeft (up, r)  → (Node (here, r), up)
             | WentRight (l, up) → (Node (l, here), up))

val rec close : Cursor → Tree = fun (here, path) →
  case path of
  | Top               → here
  | WentLeft (up, r)  → close (Node (here, r), up)
  | WentRight (l, up) → close (Node (l, here), up)

val rec leaves : Tree → List(Nat) = fun t →
  case t of Leaf n → [n] | Node (l, r) → append (leaves l) (leaves r)

val edit : List(Move) → Tree → Tree = fun moves t → close (foldr move (t, Top) (reverse moves))

eval show_nats (leaves (edit [Left, Right, Put 8, Up, Up, Right, Put 9]
                             (Node (Node (Leaf 1, Leaf 2), Leaf 3))))
