(* Each typing rule takes true premises to a true conclusion, in every model. *)
From Subcert Require Export TypingRules PremisesSound.

Ltac split_premises := repeat match goal with H : Forall _ (_ :: _) |- _ => inversion_clear H end.

Section Rules.
  Context {c : certificate} {wf : well_formed c} {m : model} {k context : id} {at_step : standing c m k context}.
  Notation T := (table_of c).
  Notation here := (Build_site T k context).
  Notation all_true := (Forall (step_true c m)).
  Notation has_type t a := (mem c (tm c m t) (ty c m a)).
  Notation terminates t := (terminates (term_of c) (tm c m t)).
  Notation functions := (functions (term_of c)).

  Ltac start H := cbn [table_at theorem_at] in H; unpack; split_premises.

  Lemma introduced_sound {p t a core learned} h : introduced here p t a = Some (core, learned) -> step_true c m p ->
    evaluates (term_of c) (tm c m t) h -> is_fix h = false -> (nonzero c m learned -> ty c m core h) -> has_type t a.
  Proof.
    unfold introduced; intros H P E F K; destruct sides_of as [[lower upper] |] eqn:S; [| easy].
    destruct (N.eqb_spec upper a) as [-> |]; [| easy].
    apply (sides_of_sound S P); auto; apply (member_intro _ h); auto.
    eapply (disjuncts_sound (k := k) (context := context) (fuel := fuel T)); [| exact K].
    cbn [table_at] in H; congruence.
  Qed.

  Lemma eliminated_sound {p t core learned} : eliminated here p t = Some (core, learned) -> step_true c m p ->
    mem c (tm c m t) (fun h => nonzero c m learned /\ ty c m core h).
  Proof.
    unfold eliminated; intros H P; destruct type_of as [a |] eqn:S; [| easy].
    eapply member_weaken; [| apply (type_of_sound S P); auto].
    apply (conjuncts_sound (k := k) (context := context) (fuel := fuel T)); cbn [table_at option_map] in H; congruence.
  Qed.

  Lemma domain_to_sound {b found a} : domain_to here b found = Some a ->
    exists arrow, found = Some arrow /\ ty c m arrow = functions (ty c m a) (ty c m b).
  Proof using wf.
    unfold domain_to; destruct found as [arrow |]; [| easy]; simpl; intro H; unpack.
    exists arrow; now unfold_node m arrow.
  Qed.

  Lemma components_sound {learned read terms types rest ps} :
    components here learned read terms types rest ps = true -> all_true ps ->
    (forall l t, In (l, t) terms ->
       match field l types with
       | Some a => exists p, step_true c m p /\ read (guarded_type_of here learned p t) = Some a
       | None => terminates t
       end) /\ exists others, all_true others /\ rest others = true.
  Proof.
    unfold components; intros H P; apply andb_prop in H as [Normal H].
    destruct (each_sound H P) as [Typed Rest]; split; auto; intros l t I.
    specialize (Typed (l, t)); rewrite filter_In in Typed; pose proof (all_in Normal I) as N.
    unfold has_field in *; cbn [fst snd] in *; destruct (field l types).
    - destruct Typed as (p & ? & ?); auto; unpack; eauto.
    - now apply normal_terminates.
  Qed.

  Lemma arrow_intro_sound w ps t a : arrow_intro here w ps t a = true -> all_true ps -> has_type t a.
  Proof.
    unfold arrow_intro; intros H P; start H.
    take (introduced _ _ _ _ = Some (_, _)) as I; take (witness_function _ _ _ _ = _) as W.
    take (typing _ _ _ = _) as Body; take (opened _ _ _ _ _ = _) as O; take (node_at _ _ = NArrow _ _) as A.
    assert (L : tm c m t = Lam (tm c m body)) by now unfold_node m t.
    apply (introduced_sound (VLam (tm c m body)) I); rewrite ?L; auto; intro Z.
    rewrite (meaning_equation m A); eexists; split; eauto; intros v V.
    apply typing_sound in Body; auto; rewrite (opened_term m O), (witness_function_sound m W), L in Body.
    apply member_lam_beta; revert v V; apply counterexample_spec, member_lam_beta, Body.
  Qed.

  Lemma arrow_elim_sound ps t b : arrow_elim here ps t b = true -> all_true ps -> has_type t b.
  Proof.
    unfold arrow_elim; intros H P; start H.
    take (eliminated _ _ _ = _) as F; take (guarded_type_of _ _ _ _ = _) as U; take (node_at _ _ = NArrow _ _) as A.
    apply eliminated_sound in F; auto; apply guarded_sound in U as []; auto.
    rewrite (meaning_equation m A) in F; unfold_node m t; eapply member_app; eauto.
  Qed.

  Lemma product_intro_sound ps t a : product_intro here ps t a = true -> all_true ps -> has_type t a.
  Proof.
    unfold product_intro; intros H P; start H.
    take (introduced _ _ _ _ = Some (_, _)) as I; take (components _ _ _ _ _ _ _ = _) as C.
    take (node_at _ _ = NProduct _ _) as A; take (labels_within _ _ = _) as Present; take (_ || _ = _) as Strict.
    apply components_sound in C as [C _]; auto.
    destruct (record_evaluates (definition := term_of c) (map_fields (fun j => tm c m j) items)) as (vs & R & Values).
    { intros l' u J; apply in_map_iff in J as ([label j] & [= <- <-] & J); apply C in J.
      destruct field; auto; destruct J as (p & ? & G); now apply guarded_sound in G. }
    apply (introduced_sound (VRec vs) I); auto; [now unfold_node m t | intro Z].
    rewrite (meaning_equation m A); exists vs; unfold types_of; repeat split.
    - intros label X F; specialize (Values label); rewrite field_map in Values.
      destruct (field label items0) as [b |] eqn:B; [injection F as <- | easy].
      destruct (labels_within_field Present B) as [u U]; rewrite U in Values; destruct Values as (v & V & E).
      apply field_in, C in U; rewrite B in U; destruct U as (p & ? & G).
      exists v; split; auto; apply (member_value E); apply guarded_sound in G as []; auto.
    - intros -> label F; specialize (Values label); rewrite field_map in Values.
      destruct (field label items) eqn:U; auto; destruct (labels_within_field Strict U) as [b B]; now rewrite B in F.
  Qed.

  Lemma product_elim_sound ps t a : product_elim here ps t a = true -> all_true ps -> has_type t a.
  Proof.
    unfold product_elim; intros H P; start H; apply same_fields_eq in H as ->.
    take (type_of _ _ _ _ = _) as R; take (node_at _ _ = NProduct _ _) as A.
    apply type_of_sound in R; auto; rewrite (meaning_equation m A) in R; unfold_node m t.
    eapply member_project; [exact R |]; unfold types_of; simpl; now rewrite N.eqb_refl.
  Qed.

  Lemma sum_intro_sound ps t a : sum_intro here ps t a = true -> all_true ps -> has_type t a.
  Proof.
    unfold sum_intro; intros H P; start H; apply same_fields_eq in H as ->.
    take (introduced _ _ _ _ = Some (_, _)) as I; take (guarded_type_of _ _ _ _ = _) as U; take (node_at _ _ = NSum _) as A.
    apply guarded_sound in U as [[v E] U]; auto.
    apply (introduced_sound (VCon label v) I); auto; [unfold_node m t; auto | intro Z].
    rewrite (meaning_equation m A); eexists label, v, _; unfold types_of; simpl; rewrite N.eqb_refl.
    repeat split; apply (member_value E); auto.
  Qed.

  Lemma function_premise {learned p t a b} : domain_to here b (guarded_type_of here learned p t) = Some a ->
    step_true c m p -> nonzero c m learned -> mem c (tm c m t) (functions (ty c m a) (ty c m b)).
  Proof. intros D P; apply domain_to_sound in D as (arrow & G & <-); now apply guarded_sound in G. Qed.

  Lemma default_sound {learned default rest b ps l a} v : default_ok here learned default rest b ps = true ->
    all_true ps -> nonzero c m learned -> field l rest = Some a -> mem c (Quote v) (ty c m a) ->
    exists d, default = Some d /\ mem c (App (tm c m d) (Quote (VCon l v))) (ty c m b).
  Proof.
    unfold default_ok; intros H P Z F V; start H; [now destruct rest |]; apply same_fields_eq in H as ->.
    take (node_at _ _ = NSum _) as A; eexists; split; eauto.
    eapply member_apply; [eapply function_premise; eauto |]; apply (member_intro _ (VCon l v)); auto.
    rewrite (meaning_equation m A); exists l, v, (ty c m a); unfold types_of; now rewrite F.
  Qed.

  Lemma sum_elim_sound ps t b : sum_elim here ps t b = true -> all_true ps -> has_type t b.
  Proof.
    unfold sum_elim; intros H P; start H.
    take (eliminated _ _ _ = _) as S; take (node_at _ _ = NSum _) as A.
    apply components_sound in H as (Branches & others & Others & Default); auto.
    apply eliminated_sound in S; auto; rewrite (meaning_equation m A) in S; unfold_node m t.
    destruct S as (h & F & [-> | (Z & label & v & X & -> & L & V)]).
    { now apply (member_like (case_like_branch _ _ _ _ _ _ F eq_refl)). }
    unfold types_of in L; destruct (field label items) as [a |] eqn:Payload; [injection L as <- | easy].
    destruct (field label branches) as [branch |] eqn:B.
    - eapply member_like; [eapply case_like_branch; [exact F | simpl; now rewrite field_map, B] |].
      apply field_in, Branches in B; rewrite Payload in B; destruct B as (p & ? & ?).
      eauto using member_apply, function_premise.
    - destruct (default_sound (l := label) (a := a) v Default) as (d & -> & D); auto.
      + rewrite (field_filter (fun l => negb (has_field l branches))); unfold has_field; now rewrite B.
      + eapply member_like; [eapply case_like_branch; [exact F | simpl; now rewrite field_map, B] | exact D].
  Qed.

  Lemma witness_rule_sound ps t a : witness_rule here ps t a = true -> all_true ps -> has_type t a.
  Proof.
    unfold witness_rule; intros H P; start H; apply (includes_sound H); auto.
    unfold_node m t; apply counterexample_spec.
  Qed.

  Lemma unroll_sound ps t a : unroll here ps t a = true -> all_true ps -> has_type t a.
  Proof.
    unfold unroll; intros H P; start H; take (typing _ _ _ = _) as Body; take (opened _ _ _ _ _ = _) as O.
    apply typing_sound in Body; auto; rewrite (opened_term m O) in Body; unfold_node m t; now apply member_unroll.
  Qed.

  Lemma subsume_sound ps t a : subsume here ps t a = true -> all_true ps -> has_type t a.
  Proof. unfold subsume; intros H P; start H; apply (includes_sound H); auto; eapply type_of_sound; eauto. Qed.

  Lemma defined_sound t a : defined here t a = true -> has_type t a.
  Proof.
    unfold defined; intro H; start H; take (statement_at _ _ = _) as S; rewrite statement_at_position in S.
    apply existsb_exists in H as ([j b] & I & H); simpl in H; unpack; apply typings_are_stated in I.
    unfold_node m t; eapply constant_member; eauto.
  Qed.

  Lemma printing_sound t a : printing here t a = true -> has_type t a.
  Proof using wf.
    unfold printing; intro H; start H; unfold_node m t; unfold_node m a.
    apply (member_intro _ (VRec [])); auto; now exists [].
  Qed.

  Lemma aborting_sound t a : aborting here t = true -> has_type t a.
  Proof using wf. unfold aborting; intro H; start H; now unfold_node m t. Qed.
End Rules.
