(* A queue as two lists, and the Josephus problem played on it. *)
include "basics.typ"

type Queue(A) = {front : List(A); back : List(A)}

val empty : ∀A.Queue(A) = {front = []; back = []}

val push : ∀A.A → Queue(A) → Queue(A) = fun x q → {front = q.front; back = (x :: q.back)}

val pop : ∀A.Queue(A) → Option(A × Queue(A)) = fun q →
  case q.front of
  | x::rest → Some (x, {front = rest; back = q.back})
  | []      → (case reverse q.back of
               | []      → None
               | x::rest → Some (x, {front = rest; back = []}))

val rec rotate : ∀A.Nat → Queue(A) → Queue(A) = fun n q →
  case n of
  | Z   → q
  | S p → (case pop q of None → q | Some (x, rest) → rotate p (push x rest))

val josephus : Nat → List(Nat) → List(Nat) = fun skip people →
  let rec round = fun left q →
    case left of
    | []      → []
    | _::more → (case pop (rotate skip q) of None → [] | Some (out, rest) → out :: round more rest)
  in
  round people (foldr push empty (reverse people))

eval show_nats (josephus 2 [1, 2, 3, 4, 5, 6, 7])
