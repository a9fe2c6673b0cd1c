(* The laws of indexed types: each reduction is an equation, and t@κ ∈ A says that t ∈ A(κ). *)
From Coq Require Import ClassicalEpsilon.
From Subcert Require Export CountFacts Membership.

Lemma family_at_index body n : at_index (family body) (finite n) = body (finite n).
Proof.
  apply same_members; intro h; unfold at_index, family; rewrite count_finite.
  split; [now intros (? & ? & [= <- <-] & H) | eauto].
Qed.

Lemma conditional_positive k A B : zero ≺ k -> conditional k A B = A.
Proof. intro; apply same_members; unfold conditional; tauto. Qed.

Lemma conditional_zero k A B : ~ zero ≺ k -> conditional k A B = B.
Proof. intro; apply same_members; unfold conditional; tauto. Qed.

Lemma subst_indexed definition depth u t k : subst depth u (indexed definition t k) = indexed definition t k.
Proof. unfold indexed; now destruct excluded_middle_informative. Qed.

Lemma member_indexed definition t k A :
  member definition (indexed definition t k) A <-> member definition t (at_index A k).
Proof.
  unfold indexed; destruct excluded_middle_informative as [H | N].
  - destruct constructive_indefinite_description as [h F]; cbn [proj1_sig].
    rewrite (member_forced F), (member_forced (h := tagged k h)) by (apply force_done; now destruct h).
    unfold at_index; destruct h; simpl; intuition discriminate.
  - split.
    + intro M; destruct (member_terminates M) as [v E]; inversion E.
    + intros (h & F & _); destruct N; eauto.
Qed.
