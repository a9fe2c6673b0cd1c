(* Finite maps as AA trees, whose depth is logarithmic. A map keeps the order of its keys. *)
include "list.typ"

type MapNode(K,V,T) = {level : Nat; left : T; entry : K × V; right : T}
type MapTree(K,V) = μT.[Tip | Bin of MapNode(K,V,T)]
type Map(K,V) = {order : K → K → Cmp; root : MapTree(K,V)}

val aa_node : ∀K V.Nat → MapTree(K,V) → K × V → MapTree(K,V) → MapTree(K,V) =
  fun level left entry right → Bin {level = level; left = left; entry = entry; right = right}

val aa_level : ∀K V.MapTree(K,V) → Nat = fun tree → case tree of Bin n → n.level | Tip → 0

(* A left child on its parent's level is rotated to the right. *)
val aa_skew : ∀K V.MapTree(K,V) → MapTree(K,V) = fun tree →
  case tree of
  | Tip   → tree
  | Bin n → (case n.left of
             | Tip   → tree
             | Bin l → if neq l.level n.level then tree
                       else aa_node l.level l.left l.entry (aa_node n.level l.right n.entry n.right))

(* Of three nodes in a row on one level, the middle one goes up. *)
val aa_split : ∀K V.MapTree(K,V) → MapTree(K,V) = fun tree →
  case tree of
  | Tip   → tree
  | Bin n → (case n.right of
             | Tip   → tree
             | Bin r → if neq (aa_level r.right) n.level then tree
                       else aa_node (S r.level) (aa_node n.level n.left n.entry r.left) r.entry r.right)

val rec aa_insert : ∀K V.(K → K → Cmp) → K × V → MapTree(K,V) → MapTree(K,V) =
  fun order entry tree →
    case tree of
    | Tip   → aa_node 1 Tip entry Tip
    | Bin n → aa_split (aa_skew (
        case order entry.1 n.entry.1 of
        | Ls → aa_node n.level (aa_insert order entry n.left) n.entry n.right
        | Gt → aa_node n.level n.left n.entry (aa_insert order entry n.right)
        | Eq → aa_node n.level n.left entry n.right))

val rec aa_find : ∀K V.(K → Cmp) → MapTree(K,V) → Option(V) = fun locate tree →
  case tree of
  | Tip   → None
  | Bin n → (case locate n.entry.1 of
             | Ls → aa_find locate n.left
             | Gt → aa_find locate n.right
             | Eq → Some n.entry.2)

val rec aa_entries : ∀K V.MapTree(K,V) → List(K × V) → List(K × V) = fun tree later →
  case tree of
  | Tip   → later
  | Bin n → aa_entries n.left (cons n.entry (aa_entries n.right later))

val map_empty : ∀K V.(K → K → Cmp) → Map(K,V) = fun order → {order = order; root = Tip}

(* Replaces the value of a key that is already there. *)
val map_add : ∀K V.K → V → Map(K,V) → Map(K,V) = fun key value table →
  {order = table.order; root = aa_insert table.order (key, value) table.root}

val map_find : ∀K V.K → Map(K,V) → Option(V) = fun key table →
  aa_find (table.order key) table.root

val map_mem : ∀K V.K → Map(K,V) → Bool = fun key table →
  case map_find key table of Some _ → tru | None → fls

(* By increasing key. *)
val map_to_list : ∀K V.Map(K,V) → List(K × V) = fun table → aa_entries table.root nil

(* Of two entries for one key, the later stays. *)
val rec map_add_all : ∀K V.List(K × V) → Map(K,V) → Map(K,V) = fun entries table →
  case entries of
  | entry::rest → map_add_all rest (map_add entry.1 entry.2 table)
  | []          → table

(* Builds the whole tree again, in time n log n. *)
val map_remove : ∀K V.K → Map(K,V) → Map(K,V) = fun key table →
  let others = filter (fun entry → case table.order key entry.1 of Eq → fls | _ → tru) in
  map_add_all (others (map_to_list table)) (map_empty table.order)
