(* The two ends of a call: a false call gives a counterexample to the callee's sequent, and a
   counterexample gives a model in which the callee's last step is false. *)
From Coq Require Import FunctionalExtensionality.
From Subcert Require Export Blocks PremisesSound.

(* The model [m], with other values for the parameters of one sequent. *)
Definition reassigned (m : model) (owner : id) (given : N -> item) : model :=
  fun i => if i =? owner then given else m i.

Section Calls.
  Context {c : certificate} {wf : well_formed c}.
  Notation T := (table_of c).
  Notation size m i given := (as_ordinal (den c m i (at_ordinals given))).

  Definition positives_hold (m : model) (s : sequent) (given : N -> item) : Prop :=
    forall pattern, In pattern (positives s) -> zero ≺ size m pattern given.
  Definition bounds_hold (m : model) (s : sequent) (given : N -> item) : Prop :=
    forall index pattern, bounds s !! index = Some (Some pattern) -> as_ordinal (given index) ≺ size m pattern given.

  Lemma assumptions_sound m {assumed arguments s} : assumptions_met T assumed arguments s = true -> nonzero c m assumed ->
    positives_hold m s (values_of c m arguments) /\ bounds_hold m s (values_of c m arguments) /\
    length arguments = length (bounds s).
  Proof.
    intros H Z; apply andb_prop in H as [Positives Bounds]; repeat split; [| | apply (pairwise_length Bounds)].
    - intros pattern I; apply (all_in Positives) in I; destruct instantiate as [[base count] |] eqn:E; [| easy].
      rewrite (instantiate_sound m E); apply plus_positive; apply orb_prop in I as [I | I]; unpack; eauto using is_positive_sound.
    - intros index pattern B; pose proof (pairwise_at Bounds index) as K; rewrite B in K; unfold values_of at 1.
      destruct (arguments !! index); [| easy]; simpl in K; destruct instantiate as [[base count] |] eqn:E; [| easy].
      rewrite (instantiate_sound m E); rewrite andb_true_r in K; apply (derives_sound m K Z).
  Qed.

  Lemma instance_of_true m {s ordinals j} : instance_of T s ordinals j = true ->
    statement_true c m (at_ordinals (values_of c m ordinals)) s -> judgment_true c m j.
  Proof. unfold instance_of; intro H; unpack; simpl; erewrite <- !(instantiated_type m) by eassumption; auto. Qed.

  Lemma instance_on_counterexample m {s ordinals j} : instance_of T s ordinals j = true -> on_counterexample T j = true ->
    judgment_true c m j -> statement_true c m (at_ordinals (values_of c m ordinals)) s.
  Proof.
    unfold instance_of, on_counterexample; intros H W; unpack; simpl; erewrite <- !(instantiated_type m) by eassumption; auto.
    erewrite witness_function_sound, is_identity_sound by eassumption; apply identity_counterexample.
  Qed.

  Lemma conclusion_sound m {proof b} : conclusion_ok T proof b = true ->
    (forall s, In s (steps b) -> step_true c m s) ->
    positives_hold m (goal_of T proof b) (values_of c m (parameters b)) ->
    statement_true c m (at_ordinals (values_of c m (parameters b))) (asserts (goal_of T proof b)).
  Proof.
    unfold conclusion_ok; intros H Steps Positives; unpack; eapply instance_on_counterexample; eauto.
    apply Steps; [eapply at_in; eassumption |]; eapply all_positive_sound; [eassumption |].
    intros base I; apply in_flat_map in I as (pattern & P & I); apply Positives in P.
    destruct instantiate as [[j [|]] |] eqn:E; try easy; destruct I as [<- | []]; now rewrite (instantiate_sound m E) in P.
  Qed.

  Section Jump.
    Variables (m : model) (owner : id) (s : sequent) (given : N -> item).
    Hypothesis is_sequent : node_at T owner = NSequent s.
    Notation m' := (reassigned m owner given).

    Lemma sequent_part_kept j : In j (children (NSequent s)) -> meaning_of c m' j = meaning_of c m j.
    Proof.
      intro I; apply (child_earlier j is_sequent) in I; apply (meaning_frame _ _ owner); [| lia].
      intros i L; unfold reassigned; destruct (N.eqb_spec i owner); [lia | auto].
    Qed.

    (* The bounds hold, so no parameter is clamped. *)
    Lemma parameter_value : bounds_hold m s given ->
      forall p index, is_parameter T owner index p = true -> den c m' p no_values = given index.
    Proof.
      intros Bounds p; induction p as [p IH] using strong_induction; intros position H.
      unfold is_parameter in H; destruct (node_at T p) eqn:E; try easy.
      apply andb_prop in H as [O I]; apply N.eqb_eq in O, I; rewrite O, I in E; clear O I.
      assert (Own : m' owner = given) by (unfold reassigned; now rewrite N.eqb_refl).
      rewrite (meaning_equation m' E); simpl; rewrite Own; destruct bound as [actual |]; auto; apply clamped_below.
      pose proof (particulars_hold E) as OK; cbn [particulars_ok] in OK; unfold parameter_ok in OK; rewrite is_sequent in OK.
      destruct (bounds s !! position) as [[declared |] |] eqn:B; try easy.
      replace (od c m' actual) with (size m declared given); [auto |]; rewrite <- sequent_part_kept.
      2: { simpl; rewrite !in_app_iff, in_flat_map; right; left; exists (Some declared); simpl; eauto using at_in. }
      unfold own_instance in OK; destruct (strip T declared 0) as [d count] eqn:D, (strip T actual 0) as [a count'] eqn:A.
      apply (strip_sound m') in D as [_ D], A as [L A]; simpl in D, A; rewrite D, A.
      apply andb_prop in OK as [Count OK]; apply N.eqb_eq in Count as <-; do 2 f_equal; destruct variable eqn:V.
      - rewrite (ordinal_variable m' _ V), at_ordinals_variable; symmetry; apply IH; auto.
        pose proof (child_earlier actual E (or_intror (or_introl eq_refl))); lia.
      - apply andb_prop in OK as [Same C]; apply N.eqb_eq in Same as <-; now apply closed_denotation.
    Qed.

    Lemma positives_kept : positives_hold m s given -> positives_hold m' s given.
    Proof. intros H pattern I; rewrite sequent_part_kept; auto; simpl; rewrite !in_app_iff; auto. Qed.

    Lemma statement_kept e : statement_true c m' e (asserts s) -> statement_true c m e (asserts s).
    Proof.
      pose proof sequent_part_kept as Kept; simpl in Kept; destruct (asserts s); simpl in *; now rewrite !Kept by auto.
    Qed.

    Lemma carried_kept j : In j (carried s) -> den c m' j no_values = den c m j no_values.
    Proof. intro I; rewrite sequent_part_kept; auto; simpl; rewrite !in_app_iff; auto. Qed.
  End Jump.

  Lemma parameters_take_arguments m {owner s parameters arguments} : node_at T owner = NSequent s ->
    all_numbered (is_parameter T owner) parameters = true -> length parameters = length arguments ->
    bounds_hold m s (values_of c m arguments) ->
    map (fun p => den c (reassigned m owner (values_of c m arguments)) p no_values) parameters =
    map (fun a => den c m a no_values) arguments.
  Proof.
    intros S P L B; apply (nth_ext _ _ nothing nothing); rewrite !map_length; auto; intros n N.
    destruct (at_exists parameters (N.of_nat n)) as [p Hp]; [lia |].
    destruct (at_exists arguments (N.of_nat n)) as [a Ha]; [lia |].
    pose proof (parameter_value _ _ _ _ S B _ _ (all_numbered_at P Hp)) as V; unfold values_of at 2 in V; rewrite Ha in V.
    rewrite at_nth, Nat2N.id in Hp, Ha; erewrite !nth_error_nth by (apply map_nth_error; eassumption); exact V.
  Qed.

  Lemma same_values m m' xs ys : map (fun i => den c m' i no_values) xs = map (fun i => den c m i no_values) ys ->
    values_of c m' xs = values_of c m ys.
  Proof using.
    intro H; extensionality index; apply (f_equal (fun l => l !! index)) in H; rewrite !at_map in H; unfold values_of.
    destruct (xs !! index), (ys !! index); now inversion H.
  Qed.
End Calls.
Arguments positives_hold c m s given : clear implicits.
Arguments bounds_hold c m s given : clear implicits.
