(* First-in, first-out queues. Import it `as Queue`. `push` and `pop` take constant time on
   average, as long as each queue is used once. *)
import "nat.typ"
import "list.typ"
import "list.typ" as List

(* `back` is newest first. It is empty whenever `front` is. *)
type Queue(A) = {front : List(A); back : List(A)}

val empty : ∀A.Queue(A) = {front = []; back = []}

(* The head of the list leaves first. *)
val of_list : ∀A.List(A) → Queue(A) = fun xs → {front = xs; back = []}

val push : ∀A.A → Queue(A) → Queue(A) = fun x queue →
  case queue.front of
  | []     → of_list [x]
  | _ :: _ → {front = queue.front; back = x :: queue.back}

(* The oldest element, and the others. *)
val pop : ∀A.Queue(A) → Option(A × Queue(A)) = fun queue →
  case queue.front of
  | []        → None
  | [x]       → Some (x, of_list (reverse_append queue.back []))
  | x :: rest → Some (x, {front = rest; back = queue.back})

val peek : ∀A.Queue(A) → Option(A) = fun queue → head queue.front

val to_list : ∀A.Queue(A) → List(A) = fun queue → append queue.front (reverse_append queue.back [])

val is_empty : ∀A.Queue(A) → Bool = fun queue → List.is_empty queue.front
val length : ∀A.Queue(A) → Nat = fun queue → add (List.length queue.front) (List.length queue.back)

(* These go from the oldest element to the newest. *)
val map : ∀A B.(A → B) → Queue(A) → Queue(B) = fun f queue → of_list (List.map f (to_list queue))
val iter : ∀A.(A → {}) → Queue(A) → {} = fun f queue → List.iter f (to_list queue)

val fold : ∀A B.(B → A → B) → B → Queue(A) → B = fun f total queue →
  fold_left f total (to_list queue)
