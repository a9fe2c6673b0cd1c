(* From truth in the model to promises about the interpreter. *)
From Coq Require Import Classical.
From Subcert Require Export AbortFree Adequacy.

Lemma member_runs_safely c t A (excuse : Prop) : mem c t A -> (~ excuse -> clean c t) -> runs_safely c t excuse.
Proof.
  intros M C; destruct (member_terminates M) as [v E], (run_agrees _ E) as [enough H].
  exists enough; intros order fuel; specialize (H order fuel at_start); cbv beta in H.
  pose proof (fun N => proj1 (run_stays_clean c order fuel t (C N)) at_start) as Clean.
  destruct run; auto; [intro Holds |]; apply NNPP; intro N; [apply (clean_holds_no_abort c _ Holds) |]; auto.
Qed.

Lemma clean_member_forces order {c t} {A : candidate} : mem c t A -> clean c t ->
  exists fuel h past, force (term_of c) order fuel t at_start = Value h past /\ clean_value c h /\ A h.
Proof.
  intros (h & F & K) C; destruct (force_agrees _ F) as [enough H]; exists enough.
  specialize (H order enough at_start); cbv beta in H.
  pose proof (proj2 (run_stays_clean c order enough t C) at_start) as Clean.
  destruct force as [v past | | |]; try easy; [| lia]; destruct H as [-> N]; exists h, past; tauto.
Qed.

Section Data.
  Context {c : certificate} {wf : well_formed c} (m : model) (order : field_order).

  Definition only_finite (A : candidate) : Prop := forall t, mem c t A -> clean c t -> finite_data c order t.

  Lemma empty_is_finite : only_finite (fun _ => False).
  Proof using. intros t M C; now destruct (clean_member_forces order M C) as (? & ? & ? & _ & _ & []). Qed.

  Lemma only_finite_by_value (A : candidate) :
    (forall h, A h -> exists B : candidate, B h /\ only_finite B) -> only_finite A.
  Proof using.
    intros H t (h & F & [E | K]); [apply empty_is_finite; exists h; auto |].
    destruct (H _ K) as (B & I & Finite); apply Finite; exists h; auto.
  Qed.

  Lemma data_type_is_finite a : data_type c a ->
    forall e, (forall i, only_finite (as_type (e Types i))) -> only_finite (as_type (den c m a e)).
  Proof.
    induction 1 as [a i E | a size b E _ IH | a items [E | E] _ IH]; intros e Variables_finite;
      rewrite (meaning_equation m (node_at_some E)); simpl; auto.
    - generalize (as_ordinal (den c m size (push Types nothing e))); intro o; induction (ord_lt_wf o) as [o _ Stage].
      apply only_finite_by_value; intros h M; apply mu_unfold in M as (p & L & M).
      eexists; split; [exact M |]; apply IH; intro i; unfold push; simpl; destruct (i =? 0); simpl; auto.
    - intros t M C; destruct (clean_member_forces order M C) as (fuel & h & past & F & V & l & v & X & -> & Payload & P).
      unfold types_of in Payload; destruct field eqn:L; [injection Payload as <- | easy].
      apply (finite_variant _ _ _ _ _ _ _ F); eapply IH; eauto; inversion V; now constructor.
    - intros t M C; destruct (clean_member_forces order M C) as (fuel & h & past & F & V & vs & -> & Fields & Strict).
      apply (finite_record _ _ _ _ _ _ F); intros l v L; specialize (Fields l); specialize (Strict eq_refl l).
      unfold types_of in *; destruct (field l items) eqn:B; [| now rewrite Strict in L].
      destruct (Fields _ eq_refl) as (w & W & P); replace w with v in P by congruence.
      eapply IH; eauto; constructor; eapply clean_field; eauto.
  Qed.
End Data.
