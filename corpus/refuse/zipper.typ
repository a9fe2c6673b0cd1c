(* Wrong: the path is not shortened on the right. *)
include "../everyday/zipper.typ"

(* refused *)
val rec close : Cursor → Tree = fun (here, path) →
  case path of
  | Top               → here
  | WentLeft (up, r)  → close (Node (here, r), up)
  | WentRight (l, up) → close (Node (l, here), path)
