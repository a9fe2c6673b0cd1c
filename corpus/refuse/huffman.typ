(* Wrong: only one tree leaves the queue, so it never shortens. *)
include "../everyday/huffman.typ"

(* refused *)
val rec build : Queue(∞) → Option(Tree) = fun q →
  case q of
  | []      → None
  | a::more → (case more of
               | []      → Some a.2
               | b::rest → build (enqueue (add a.1 b.1, Fork (a.2, b.2)) more))
