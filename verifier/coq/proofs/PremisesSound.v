(* What a true premise gives to the rule that reads it. *)
From Subcert Require Export Premises OrderSound.

(* A step is true if its judgment is, whenever no ordinal of its context is zero. *)
Definition step_true (c : certificate) (m : model) (s : step) : Prop :=
  nonzero c m (members (table_of c) (context s)) -> judgment_true c m (concludes s).

(* What a rule may rely on: the earlier theorems, and the context of its conclusion. *)
Class standing (c : certificate) (m : model) (k context : id) : Prop := {
  earlier_theorems : forall j, j < k -> theorem_true c j;
  context_nonzero : nonzero c m (members (table_of c) context) }.

#[global] Hint Resolve nonzero_nil abort_member : core.

(* Unfolds the meaning of one node whose shape is known. *)
Ltac unfold_node m i :=
  match goal with E : node_at _ i = _ |- _ => rewrite (meaning_equation m E) in * end;
  cbn [interpret as_term denotes witness_at term_meaning term_of_node denotation opening of_type as_type stages] in *.

Lemma each_sound {A} {P : step -> Prop} {test : A -> step -> bool} {rest items} : forall {ps},
  each test items rest ps = true -> Forall P ps ->
  (forall item, In item items -> exists p, P p /\ test item p = true) /\ exists others, Forall P others /\ rest others = true.
Proof.
  induction items as [| item items IH]; intros ps H F; simpl in H; [split; [easy | eauto] |].
  destruct F as [| p ps]; [easy |]; unpack; edestruct IH; eauto; split; auto; intros x [<- | I]; eauto.
Qed.

Section Premises.
  Context {c : certificate} {wf : well_formed c} {m : model} {k context : id} {at_step : standing c m k context}.
  Notation T := (table_of c).
  Notation here := (Build_site T k context).

  Lemma premise_true {learned p} :
    may_assume here learned p = true -> step_true c m p -> nonzero c m learned -> judgment_true c m (concludes p).
  Proof.
    intros H P Z; apply P; apply orb_prop in H as [H | H].
    - apply N.eqb_eq in H as ->; apply context_nonzero.
    - apply (all_positive_sound m H); intros j I; apply in_app_or in I as [I | I]; [auto | apply (context_nonzero j I)].
  Qed.

  Lemma typing_sound {learned p t a} : typing here learned p = Some (t, a) -> step_true c m p ->
    nonzero c m learned -> mem c (tm c m t) (ty c m a).
  Proof.
    unfold typing; intros H P Z; destruct may_assume eqn:A; [| now destruct concludes].
    pose proof (premise_true A P Z); now unpack.
  Qed.

  Lemma inclusion_sound {learned p t a b} : inclusion here learned p = Some (t, a, b) -> step_true c m p ->
    nonzero c m learned -> mem c (tm c m t) (ty c m a) -> mem c (tm c m t) (ty c m b).
  Proof.
    unfold inclusion; intros H P Z; destruct may_assume eqn:A; [| now destruct concludes].
    pose proof (premise_true A P Z); now unpack.
  Qed.

  Lemma type_of_sound {learned p t a} : type_of here learned p t = Some a -> step_true c m p ->
    nonzero c m learned -> mem c (tm c m t) (ty c m a).
  Proof. unfold type_of; intro H; unpack; eauto using typing_sound. Qed.

  Lemma sides_of_sound {learned p t a b} : sides_of here learned p t = Some (a, b) -> step_true c m p ->
    nonzero c m learned -> mem c (tm c m t) (ty c m a) -> mem c (tm c m t) (ty c m b).
  Proof. unfold sides_of; intro H; unpack; eauto using inclusion_sound. Qed.

  Lemma includes_sound {learned p t a b} : includes here learned p t a b = true -> step_true c m p ->
    nonzero c m learned -> mem c (tm c m t) (ty c m a) -> mem c (tm c m t) (ty c m b).
  Proof. unfold includes; intro H; unpack; eauto using sides_of_sound. Qed.

  (* A constant has every type that an earlier theorem gives to its term. *)
  Lemma constant_member {j l t a b} :
    statement_of c l = Some (Typing t b) -> statement_of c j = Some (Typing t a) -> j < k -> mem c (Const l) (ty c m a).
  Proof.
    intros L J E; apply (member_like (const_like_definition _ l)); rewrite (term_of_theorem m L).
    apply (earlier_theorems j E _ m J).
  Qed.

  Lemma normal_terminates {t} : is_normal here t = true -> terminates (term_of c) (tm c m t).
  Proof.
    unfold is_normal; cbn [table_at theorem_at]; induction t as [t IH] using strong_induction; intro H.
    apply andb_prop in H as [W L]; apply N.leb_le in L.
    remember (node_at T t) as n eqn:E; symmetry in E; rewrite (facts_equation E) in W, L; rewrite (meaning_equation m E).
    assert (Children : forallb weakly_normal (map (facts_at T) (children n)) = true ->
                       maximum theorems_needed (map (facts_at T) (children n)) <= k ->
                       forall j, In j (children n) -> terminates (term_of c) (tm c m j)).
    { intros All Max j I; apply IH; [eauto using child_earlier |]; apply (in_map (facts_at T)) in I.
      rewrite (all_in All I); apply N.leb_le; pose proof (le_maximum theorems_needed _ _ I); lia. }
    destruct n; try discriminate; try (eexists; simpl; constructor; fail).
    - destruct (record_evaluates (definition := term_of c) (map_fields (fun j => tm c m j) items)) as (vs & R & _);
        [| eexists; exact R].
      intros l u I; apply in_map_iff in I as (item & [= <- <-] & I); apply Children, in_map; auto.
    - destruct (Children W L payload) as [v V]; [now left | eexists; simpl; eauto].
    - apply particulars_hold in E; cbn [particulars_ok] in E; rewrite statement_at_position in E; simpl in L; unpack.
      eapply member_terminates, constant_member; eauto; lia.
    - apply with_successors_terminates; eexists; auto.
  Qed.

  Lemma guarded_sound {learned p t a} : guarded_type_of here learned p t = Some a -> step_true c m p ->
    terminates (term_of c) (tm c m t) /\ (nonzero c m learned -> mem c (tm c m t) (ty c m a)).
  Proof.
    unfold guarded_type_of; destruct orb eqn:G; [| easy]; intros H P; pose proof (type_of_sound H P) as M.
    split; auto; apply orb_prop in G as [G | G]; [| now apply normal_terminates].
    apply is_empty_nil in G as ->; eauto using member_terminates.
  Qed.

  Lemma conjuncts_sound {fuel} : forall {a core learned}, conjuncts here fuel a = (core, learned) ->
    forall h, ty c m a h -> nonzero c m learned /\ ty c m core h.
  Proof using wf.
    induction fuel as [| fuel IH]; intros a core learned; simpl; [intros [= <- <-]; auto |].
    destruct (node_at T a) eqn:E; try (intros [= <- <-]; now auto).
    destruct conjuncts eqn:C; intros [= <- <-] h; rewrite nonzero_cons, (meaning_equation m E).
    intros [Z H]; apply (IH _ _ _ C) in H; tauto.
  Qed.

  Lemma disjuncts_sound {fuel} : forall {a core learned}, disjuncts here fuel a = (core, learned) ->
    forall h, (nonzero c m learned -> ty c m core h) -> ty c m a h.
  Proof using wf.
    induction fuel as [| fuel IH]; intros a core learned; simpl; [intros [= <- <-]; auto |].
    destruct (node_at T a) eqn:E; try (intros [= <- <-]; now auto).
    destruct disjuncts eqn:C; intros [= <- <-] h; rewrite nonzero_cons, (meaning_equation m E).
    intros H Z; apply (IH _ _ _ C); auto.
  Qed.
End Premises.

Section Shapes.
  Context {c : certificate} {wf : well_formed c} (m : model).

  Lemma is_identity_sound {f} : is_identity (table_of c) f = true -> tm c m f = Lam (Var 0).
  Proof. unfold is_identity; intro H; unpack; unfold_node m f; now unfold_node m body. Qed.

  Lemma witness_function_sound {w a b f} : witness_function (table_of c) w a b = Some f ->
    tm c m w = Quote (counterexample (term_of c) (tm c m f) (ty c m a) (ty c m b)).
  Proof. unfold witness_function; intro H; unpack; now unfold_node m w. Qed.
End Shapes.
