(* Lists and tries indexed by positions, and the notation in which the checks are written. *)
From Coq Require Import FMapPositive.
From Subcert Require Export Certificate.

(* A check that goes on only if [value] has the form [pattern]. *)
Notation "'let?' pattern := value 'in' rest" := (match value with pattern => rest | _ => false end)
  (at level 200, pattern pattern, only parsing).

Definition trie (A : Type) := PositiveMap.t A.
Definition empty_trie {A} : trie A := PositiveMap.empty A.
Definition store {A} (i : id) (item : A) (t : trie A) : trie A := PositiveMap.add (N.succ_pos i) item t.
Definition fetch {A} (default : A) (t : trie A) (i : id) : A :=
  match PositiveMap.find (N.succ_pos i) t with Some item => item | None => default end.

(* Gives each item a result, which may depend on the results of the items before it. *)
Section Tabulate.
  Context {A R : Type} (default : R) (result : (id -> R) -> A -> R).
  Fixpoint tabulate_from (i : id) (items : list A) (known : trie R) : trie R :=
    match items with
    | [] => known
    | item :: items => tabulate_from (N.succ i) items (store i (result (fetch default known) item) known)
    end.
  Definition tabulate (items : list A) : trie R := tabulate_from 0 items empty_trie.
End Tabulate.
Definition trie_of {A} (default : A) (items : list A) : trie A := tabulate default (fun _ item => item) items.

(* Files each item under its key. *)
Definition group {A} (items : fields A) : trie (list A) :=
  fold_right (fun item t => store (fst item) (snd item :: fetch [] t (fst item)) t) empty_trie items.

Fixpoint numbered_from {A} (i : id) (items : list A) : fields A :=
  match items with [] => [] | item :: items => (i, item) :: numbered_from (N.succ i) items end.
Definition numbered {A} (items : list A) : fields A := numbered_from 0 items.
Definition all_numbered {A} (test : id -> A -> bool) (items : list A) : bool :=
  forallb (fun item => test (fst item) (snd item)) (numbered items).

(* The lists have one length, and their items pass the test in pairs. *)
Fixpoint pairwise {A B} (test : A -> B -> bool) (xs : list A) (ys : list B) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => test x y && pairwise test xs ys
  | _, _ => false
  end.

Fixpoint increasing (keys : list N) : bool :=
  match keys with a :: (b :: _) as rest => (a <? b) && increasing rest | _ => true end.

Definition maximum {A} (measure : A -> N) (items : list A) : N :=
  fold_right (fun item => N.max (measure item)) 0 items.
Definition is_empty {A} (items : list A) : bool := match items with [] => true | _ => false end.
Definition has_field {A} (label : id) (items : fields A) : bool := if field label items then true else false.
Definition labels_within {A B} (some : fields A) (all : fields B) : bool :=
  forallb (fun item => has_field (fst item) all) some.
Definition same_labels {A B} : fields A -> fields B -> bool := pairwise (fun a b => fst a =? fst b).
Definition same_fields : fields id -> fields id -> bool :=
  pairwise (fun a b => (fst a =? fst b) && (snd a =? snd b)).
