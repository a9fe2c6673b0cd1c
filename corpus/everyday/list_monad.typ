(* Search with lists of results: permutations and queens. *)
include "basics.typ"

val bind : ∀A B.List(A) → (A → List(B)) → List(B) = fun l k → foldr append [] (map k l)
val guard : Bool → List({}) = fun ok → if ok then [{}] else []

val rec insertions : ∀A.A → List(A) → List(List(A)) = fun x l →
  case l of
  | []   → [[x]]
  | y::r → (x :: l) :: map (fun tail → y :: tail) (insertions x r)

val rec permutations : ∀A.List(A) → List(List(A)) = fun l →
  case l of [] → [[]] | x::r → bind (permutations r) (insertions x)

val rec below : Nat → List(Nat) = fun n → case n of Z → [] | S p → p :: below p

val queens : Nat → List(List(Nat)) = fun size →
  let rec safe = fun column distance placed →
    case placed of
    | []      → Tru
    | c::rest → if or (eq c column) (or (eq (add c distance) column) (eq (add column distance) c))
                then Fls else safe column (S distance) rest
  in
  let rec place = fun rows →
    case rows of
    | Z   → [[]]
    | S p → bind (place p) (fun placed →
            bind (below size) (fun column →
            bind (guard (safe column 1 placed)) (fun _ → [column :: placed])))
  in
  place size

eval show_nat (length (permutations [1, 2, 3, 4]))
eval show_nats (map (fun n → length (queens n)) [1, 2, 3, 4, 5])
