(* Merging the two children leaves one node fewer. *)
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"

type rec Heap(A) = [E | T of Nat * A * Heap(A) * Heap(A)]

val rank : /\A. Heap(A) -> Nat = fun h -> case h of E -> 0 | T (r, _, _, _) -> r

val make : /\A. A -> Heap(A) -> Heap(A) -> Heap(A) = fun x a b ->
  if greater_equal (rank a) (rank b) then T (S (rank b), x, a, b) else T (S (rank a), x, b, a)

val rec merge : /\A. (A -> A -> Bool) -> Heap(A) -> Heap(A) -> Heap(A) = fun leq h1 h2 ->
  case (h1, h2) of
  | (h, E) | (E, h) -> h
  | (T (_, x, a1, b1), T (_, y, a2, b2)) ->
    if leq x y then make x a1 (merge leq b1 h2) else make y a2 (merge leq h1 b2)

val rec to_list : /\A. (A -> A -> Bool) -> Heap(A) -> List(A) = fun leq h ->
  case h of
  | E -> []
  | T (_, x, a, b) -> x :: to_list leq (merge leq a b)

val heapsort leq l = to_list leq (fold_left (fun h x -> merge leq (T (1, x, E, E)) h) E l)

eval print_line (print_list print_nat) (heapsort less_equal [3, 1, 2])
