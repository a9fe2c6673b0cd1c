(* What the rules share: reading a premise under what it may learn, and the shapes of nodes that
   several rules ask for. Where the kernel looks a node up, these take the given node apart. *)
From Subcert Require Export Order Substitution.

(* Where a step stands. *)
Record site := { table_at : table; theorem_at : id; context_at : id }.
#[global] Coercion table_at : site >-> table.

(* The next premises pass [test], one for each item, and the others pass [rest]. *)
Fixpoint each {A} (test : A -> step -> bool) (items : list A) (rest : list step -> bool) (ps : list step) :=
  match items with
  | [] => rest ps
  | item :: items => let? p :: ps := ps in test item p && each test items rest ps
  end.

Section Premises.
  Variable here : site.

  Definition assumed : list id := members here (context_at here).
  Definition mentions : sort -> id -> bool := may_mention here (theorem_at here).

  (* A premise may assume any ordinals that are positive in the context and what it learns. *)
  Definition may_assume (learned : list id) (p : step) : bool :=
    (context p =? context_at here) || forallb (is_positive here (learned ++ assumed)) (members here (context p)).

  Definition typing (learned : list id) (p : step) : option (id * id) :=
    match concludes p with
    | HasType t a => if may_assume learned p then Some (t, a) else None
    | Included _ _ _ => None
    end.
  Definition inclusion (learned : list id) (p : step) : option (id * id * id) :=
    match concludes p with
    | Included t a b => if may_assume learned p then Some (t, a, b) else None
    | HasType _ _ => None
    end.

  (* The type that a premise gives to [t], or the two that it compares at [t]. *)
  Definition type_of (learned : list id) (p : step) (t : id) : option id :=
    match typing learned p with Some (u, a) => if u =? t then Some a else None | None => None end.
  Definition sides_of (learned : list id) (p : step) (t : id) : option (id * id) :=
    match inclusion learned p with Some (u, a, b) => if u =? t then Some (a, b) else None | None => None end.
  Definition includes (learned : list id) (p : step) (t a b : id) : bool :=
    let? Some (a', b') := sides_of learned p t in (a' =? a) && (b' =? b).

  (* [t] is weakly normal, so it is seen to terminate without a premise. *)
  Definition is_normal (t : id) : bool :=
    weakly_normal (facts_at here t) && (theorems_needed (facts_at here t) <=? theorem_at here).

  (* As [type_of], where [t] must be weakly normal if anything is learned. *)
  Definition guarded_type_of (learned : list id) (p : step) (t : id) : option id :=
    if is_empty learned || is_normal t then type_of learned p t else None.

  (* Take T ∧ γ₀ and T ∨ γ₀ apart. *)
  Fixpoint conjuncts (fuel : nat) (a : id) : id * list id :=
    match fuel, node_at here a with
    | S fuel, NAnd a k => let (core, learned) := conjuncts fuel a in (core, k :: learned)
    | _, _ => (a, [])
    end.
  Fixpoint disjuncts (fuel : nat) (a : id) : id * list id :=
    match fuel, node_at here a with
    | S fuel, NOr a k => let (core, learned) := disjuncts fuel a in (core, k :: learned)
    | _, _ => (a, [])
    end.

  (* [actual] is the body of a binder of the sort [s], with [value] for its variable. *)
  Definition opened (s : sort) (body value actual : id) : bool := is_instance here s [value] body actual.
End Premises.

Definition is_identity (T : table) (f : id) : bool :=
  let? NLambda x := node_at T f in let? NVar 0 := node_at T x in true.

(* The function of [w], if it is a term witness with this domain and codomain. *)
Definition witness_function (T : table) (w a b : id) : option id :=
  match node_at T w with
  | NTermWitness f a' b' => if (a' =? a) && (b' =? b) then Some f else None
  | _ => None
  end.
