(* Finite sets. Import it `as Set`. A set keeps the comparison that it was made with, and two sets
   that meet must have the same. `mem`, `add` and `remove` make log n comparisons. *)
import "bool.typ"
import "nat.typ"
import "list.typ"
import "order.typ"
import "option.typ" as Option
import "avl.typ" as Avl

type Set(A) = {compare : Compare(A); tree : Avl.Tree(A)}

val empty : ∀A.Compare(A) → Set(A) = fun compare → {compare = compare; tree = Leaf}

val is_empty : ∀A.Set(A) → Bool = fun s → is_zero (Avl.height s.tree)
val mem : ∀A.A → Set(A) → Bool = fun x s → Option.is_some (Avl.find (s.compare x) s.tree)

(* An equal element that is already there stays. *)
val add : ∀A.A → Set(A) → Set(A) = fun x s →
  {compare = s.compare; tree = Avl.update (s.compare x) (fun old → Some (Option.value old x)) s.tree}

val remove : ∀A.A → Set(A) → Set(A) = fun x s →
  {compare = s.compare; tree = Avl.update (s.compare x) (fun _ → None) s.tree}

val singleton : ∀A.Compare(A) → A → Set(A) = fun compare x → add x (empty compare)

val of_list : ∀A.Compare(A) → List(A) → Set(A) = fun compare xs →
  fold_left (fun s x → add x s) (empty compare) xs

val min_elt : ∀A.Set(A) → Option(A) = fun s → Avl.first s.tree
val max_elt : ∀A.Set(A) → Option(A) = fun s → Avl.last s.tree

(* Traversals, in increasing order *)

val to_list : ∀A.Set(A) → List(A) = fun s → Avl.to_list s.tree
val fold : ∀A B.(A → B → B) → Set(A) → B → B = fun f s total → Avl.fold f s.tree total
val iter : ∀A.(A → {}) → Set(A) → {} = fun f s → fold (fun x _ → f x) s {}
val cardinal : ∀A.Set(A) → Nat = fun s → fold (fun _ n → S n) s 0

val for_all : ∀A.(A → Bool) → Set(A) → Bool = fun test s → Avl.for_all test s.tree
val exists : ∀A.(A → Bool) → Set(A) → Bool = fun test s → not (for_all (fun x → not (test x)) s)

val filter : ∀A.(A → Bool) → Set(A) → Set(A) = fun test s →
  {compare = s.compare; tree = Avl.filter_map (fun x → if test x then Some x else None) s.tree}

(* The comparison is that of the result. *)
val map : ∀A B.Compare(B) → (A → B) → Set(A) → Set(B) = fun compare f s →
  fold (fun x image → add (f x) image) s (empty compare)

(* Two sets. Of equal elements, a result has that of the first. *)

val union : ∀A.Set(A) → Set(A) → Set(A) = fun s t → fold add t s
val inter : ∀A.Set(A) → Set(A) → Set(A) = fun s t → filter (fun x → mem x t) s
val diff : ∀A.Set(A) → Set(A) → Set(A) = fun s t → filter (fun x → not (mem x t)) s

(* Whether the first is within the second. *)
val subset : ∀A.Set(A) → Set(A) → Bool = fun s t → for_all (fun x → mem x t) s
val disjoint : ∀A.Set(A) → Set(A) → Bool = fun s t → for_all (fun x → not (mem x t)) s

val compare : ∀A.Compare(Set(A)) = fun s t → compare_by s.compare (to_list s) (to_list t)
val equal : ∀A.Set(A) → Set(A) → Bool = fun s t → equal_of compare s t
