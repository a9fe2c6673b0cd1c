(* Finite maps as lists of entries, for keys that have an equality but no order. *)
include "list.typ"

type Assoc(K,V) = {eq : K → K → Bool; list : List(K × V)}

val list_to_assoc : ∀K V.(K → K → Bool) → List(K × V) → Assoc(K,V) = fun same entries →
  {eq = same; list = entries}

val assoc_to_list : ∀K V.Assoc(K,V) → List(K × V) = fun table → table.list

val create : ∀K.(K → K → Bool) → ∀V.Assoc(K,V) = fun same → list_to_assoc same nil

val find : ∀K V.Assoc(K,V) → K → Option(V) = fun table key → assoc (table.eq key) table.list

(* Hides any earlier entry for the key. *)
val insert : ∀K V.K → V → Assoc(K,V) → Assoc(K,V) = fun key value table →
  list_to_assoc table.eq (cons (key, value) table.list)

(* Removes the hidden entries too. *)
val delete : ∀K V.K → Assoc(K,V) → Assoc(K,V) = fun key table →
  list_to_assoc table.eq (filter (fun entry → neg (table.eq key entry.1)) table.list)

(* Computes the new value of a key from the old one, if any. *)
val update : ∀K V.K → (Option(V) → V) → Assoc(K,V) → Assoc(K,V) = fun key change table →
  insert key (change (find table key)) (delete key table)

val assoc_map : ∀K A B.(A → B) → Assoc(K,A) → Assoc(K,B) = fun change table →
  list_to_assoc table.eq (map' (fun (key, value) → (key, change value)) table.list)

val assoc_iter : ∀K V.(K → V → {}) → Assoc(K,V) → {} = fun visit table →
  iter (fun (key, value) → visit key value) table.list
