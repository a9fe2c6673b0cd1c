(* The interpreter agrees with the evaluation relation, in whatever order it takes fields: where the
   relation gives a value, [run] gives the same one or stops on [abort], and with less fuel it can only
   run out. *)
From Coq Require Import Classical PeanoNat.
From Subcert Require Export Evaluation ContainerFacts.

Lemma split_at_length {A} (before after : list A) k :
  length before = k -> firstn k (before ++ after) = before /\ skipn k (before ++ after) = after.
Proof. intros <-; induction before as [| x before [F S]]; simpl; now rewrite ?F. Qed.

Lemma Forall2_same_length {A B} {R : A -> B -> Prop} {xs ys} : Forall2 R xs ys -> length ys = length xs.
Proof. induction 1; simpl; auto. Qed.

Section Adequacy.
  Variable definition : id -> term.
  Notation running t := (fun order fuel => run definition order fuel t).
  Notation forcing t := (fun order fuel => force definition order fuel t).

  (* [possible] must hold if a value is given at all. *)
  Definition gives_within (enough : nat) (f : field_order -> nat -> computation) (v : value) (possible : Prop) : Prop :=
    forall order fuel past,
      match f order fuel past with
      | Value w _ => w = v /\ possible
      | Aborted _ => True
      | Stuck => False
      | OutOfFuel => (fuel < enough)%nat
      end.
  Definition gives f v possible : Prop := exists enough, gives_within enough f v possible.

  Lemma gives_within_more a b f v possible : (a <= b)%nat -> gives_within a f v possible -> gives_within b f v possible.
  Proof. intros L H order fuel past; specialize (H order fuel past); destruct f; auto; lia. Qed.

  Lemma gives_value v (possible : Prop) : possible -> gives (fun _ _ => Value v) v possible.
  Proof. now exists O. Qed.

  Lemma gives_after_step f v possible : (forall order past, f order O past = OutOfFuel) ->
    gives (fun order fuel => f order (S fuel)) v possible -> gives f v possible.
  Proof.
    intros Zero [enough H]; exists (S enough); intros order [| fuel] past; [rewrite Zero; lia |].
    specialize (H order fuel past); cbv beta in H; destruct f; auto; lia.
  Qed.

  Lemma gives_bind f g v w (P Q : Prop) : gives f v P -> (P -> gives (fun order fuel => g order fuel v) w Q) ->
    gives (fun order fuel => bind (f order fuel) (g order fuel)) w Q.
  Proof.
    intros [first F] G; unfold bind; destruct (classic P) as [Yes | No].
    - destruct (G Yes) as [second K]; exists (first + second)%nat; intros order fuel past; specialize (F order fuel past).
      destruct f as [u later | | |]; auto; [| lia]; destruct F as [-> _].
      specialize (K order fuel later); cbv beta in K; destruct g; auto; lia.
    - exists first; intros order fuel past; specialize (F order fuel past); destruct f; tauto.
  Qed.

  Definition field_gives (enough : nat) (item : id * term) (result : id * value) : Prop :=
    fst item = fst result /\ gives_within enough (running (snd item)) (snd result) True.

  (* Whichever field is chosen, a shorter record is left. *)
  Lemma record_gives_in_any_order enough n : forall items vs, length items = n -> Forall2 (field_gives enough) items vs ->
    gives_within (S n + enough) (running (Rec items)) (VRec vs) True.
  Proof.
    induction n as [| n IH]; intros items vs L All order [| fuel] past; try (simpl; lia).
    - destruct All; easy.
    - cbn [run]; destruct items as [| first others] eqn:Items; [easy |]; rewrite <- Items in *; clear Items first others.
      unfold choose; set (k := Nat.modulo _ _); set (later := Build_history _ _).
      destruct (nth_split (n := k) items (0, Wrong)) as (before & after & Split & K).
      { unfold k; rewrite map_length; apply Nat.mod_upper_bound; lia. }
      destruct (nth k items _) as [l t]; clearbody k; subst items.
      apply Forall2_app_inv_l in All as (vs_before & rest & Before & Rest & ->).
      inversion_clear Rest as [| ? [l' v] ? vs_after [Label Field] After]; cbn [fst snd] in Label, Field; subst l'.
      destruct (split_at_length before ((l, t) :: after) k K) as [-> ->]; unfold bind.
      specialize (Field order fuel later); cbv beta in Field; destruct run as [w last | | |]; auto; [| lia].
      assert (Shorter : length (before ++ after) = n) by (rewrite app_length in *; simpl in L; lia).
      specialize (IH _ _ Shorter (Forall2_app Before After) order fuel last); cbv beta in IH.
      destruct run; auto; [| lia]; destruct Field as [-> _], IH as [-> _].
      rewrite <- (Forall2_same_length Before) in K; now destruct (split_at_length vs_before vs_after k K) as [-> ->].
  Qed.

  (* The relation takes a record's fields from the first, so its induction must remember each of them. *)
  Definition gives_by_field (t : term) (v : value) : Prop :=
    match t, v with
    | Rec items, VRec vs => exists enough, Forall2 (field_gives enough) items vs
    | _, _ => gives (running t) v True
    end.

  Lemma gives_whole t v : gives_by_field t v -> gives (running t) v True.
  Proof. destruct t; auto; destruct v; auto; intros [enough H]; eexists; eapply record_gives_in_any_order; eauto. Qed.

  Lemma gives_one_more_field l t v ts vs : gives_by_field t v -> gives_by_field (Rec ts) (VRec vs) ->
    gives_by_field (Rec ((l, t) :: ts)) (VRec ((l, v) :: vs)).
  Proof.
    intros First [b Others]; apply gives_whole in First as [a First]; exists (a + b)%nat; constructor.
    - split; auto; revert First; apply gives_within_more; lia.
    - induction Others as [| ? ? ? ? [? G]]; constructor; auto; split; auto; revert G; apply gives_within_more; lia.
  Qed.

  Lemma interpreter_agrees :
    (forall t v, evaluates definition t v -> gives_by_field t v) /\
    (forall t h, forces definition t h -> gives (forcing t) h (h <> VAbort)).
  Proof.
    apply evaluation_ind; intros; try (now exists O); try (now apply gives_one_more_field);
      repeat match goal with H : gives_by_field _ _ |- _ => apply gives_whole in H end;
      (apply gives_after_step; [reflexivity |]); cbn [run force];
      repeat (eapply gives_bind; [eassumption | intro]); auto using gives_value.
    - now exists O.
    - destruct f; try easy; simpl in *; unpack; assumption.
    - destruct h; try easy; simpl in *; destruct field; [| easy]; unpack; now apply gives_value.
    - destruct h; try easy; simpl in *; destruct field; [| destruct d; [| easy]]; simpl in *; unpack; assumption.
    - destruct v; try (apply gives_value; easy); [easy | now exists O].
  Qed.

  Theorem run_agrees {t v} : evaluates definition t v -> gives (running t) v True.
  Proof. intro E; apply gives_whole, interpreter_agrees, E. Qed.

  Theorem force_agrees {t h} : forces definition t h -> gives (forcing t) h (h <> VAbort).
  Proof. apply interpreter_agrees. Qed.
End Adequacy.
