(* Finite maps. Import it `as Map`. A map keeps the comparison of keys that it was made with, and
   two maps that meet must have the same. `find`, `add` and `remove` make log n comparisons. *)
import "bool.typ"
import "nat.typ"
import "list.typ"
import "order.typ"
import "pair.typ"
import "list.typ" as List
import "option.typ" as Option
import "avl.typ" as Avl

type Map(K, V) = {compare : Compare(K); tree : Avl.Tree(K × V)}

val empty : ∀K V.Compare(K) → Map(K, V) = fun compare → {compare = compare; tree = Leaf}

val is_empty : ∀K V.Map(K, V) → Bool = fun m → is_zero (Avl.height m.tree)

val find : ∀K V.K → Map(K, V) → Option(V) = fun key m →
  Option.map snd (Avl.find (fun (k, _) → m.compare key k) m.tree)

val mem : ∀K V.K → Map(K, V) → Bool = fun key m → Option.is_some (find key m)

(* `change` gets the value of the key, if it has one, and gives the new one, if it is to have one. *)
val update : ∀K V.K → (Option(V) → Option(V)) → Map(K, V) → Map(K, V) = fun key change m →
  let locate (k, _) = m.compare key k in
  let rebind old = Option.map (pair key) (change (Option.map snd old)) in
  {compare = m.compare; tree = Avl.update locate rebind m.tree}

(* Replaces the value of a key that is already there. *)
val add : ∀K V.K → V → Map(K, V) → Map(K, V) = fun key value m → update key (fun _ → Some value) m
val remove : ∀K V.K → Map(K, V) → Map(K, V) = fun key m → update key (fun _ → None) m

val singleton : ∀K V.Compare(K) → K → V → Map(K, V) = fun compare key value →
  add key value (empty compare)

(* Of two pairs with one key, the later stays. *)
val of_list : ∀K V.Compare(K) → List(K × V) → Map(K, V) = fun compare pairs →
  fold_left (fun m (key, value) → add key value m) (empty compare) pairs

val min_binding : ∀K V.Map(K, V) → Option(K × V) = fun m → Avl.first m.tree
val max_binding : ∀K V.Map(K, V) → Option(K × V) = fun m → Avl.last m.tree

(* Traversals, by increasing key *)

val to_list : ∀K V.Map(K, V) → List(K × V) = fun m → Avl.to_list m.tree
val keys : ∀K V.Map(K, V) → List(K) = fun m → List.map fst (to_list m)
val values : ∀K V.Map(K, V) → List(V) = fun m → List.map snd (to_list m)

val fold : ∀K V B.(K → V → B → B) → Map(K, V) → B → B = fun f m total →
  Avl.fold (uncurry f) m.tree total

val iter : ∀K V.(K → V → {}) → Map(K, V) → {} = fun f m → fold (fun key value _ → f key value) m {}
val cardinal : ∀K V.Map(K, V) → Nat = fun m → fold (fun _ _ n → S n) m 0

val for_all : ∀K V.(K → V → Bool) → Map(K, V) → Bool = fun test m →
  Avl.for_all (uncurry test) m.tree

val exists : ∀K V.(K → V → Bool) → Map(K, V) → Bool = fun test m →
  not (for_all (fun key value → not (test key value)) m)

val mapi : ∀K V W.(K → V → W) → Map(K, V) → Map(K, W) = fun f m →
  {compare = m.compare; tree = Avl.map (fun (key, value) → (key, f key value)) m.tree}

val map : ∀K V W.(V → W) → Map(K, V) → Map(K, W) = fun f m → mapi (fun _ value → f value) m

val filter_map : ∀K V W.(K → V → Option(W)) → Map(K, V) → Map(K, W) = fun f m →
  let rebind (key, value) = Option.map (pair key) (f key value) in
  {compare = m.compare; tree = Avl.filter_map rebind m.tree}

val filter : ∀K V.(K → V → Bool) → Map(K, V) → Map(K, V) = fun test m →
  filter_map (fun key value → if test key value then Some value else None) m

(* Two maps *)

(* For a key of both, `combine` gets the two values, and `None` leaves the key out. *)
val union : ∀K V.(K → V → V → Option(V)) → Map(K, V) → Map(K, V) → Map(K, V) = fun combine m n →
  let settle key value old = case old of None → Some value | Some first → combine key first value in
  fold (fun key value → update key (settle key value)) n m

val equal_by : ∀K V.(V → V → Bool) → Map(K, V) → Map(K, V) → Bool = fun equal m n →
  let same (k, v) (k', v') = if equal_of m.compare k k' then equal v v' else Fls in
  List.equal_by same (to_list m) (to_list n)
