(* The laws of ordinals read as numbers. The rules use only the last three. *)
From Coq Require Import ClassicalEpsilon Lia.
From Subcert Require Export Indices.

Lemma ord_lt_irreflexive x : ~ x ≺ x.
Proof. induction (ord_lt_wf x) as [x _ IH]; intro L; exact (IH x L L). Qed.

Lemma finite_succ n : finite (N.succ n) = next (finite n).
Proof. unfold finite; now rewrite !N2Nat.inj_iter, N2Nat.inj_succ. Qed.

Lemma finite_lt a b : a < b -> finite a ≺ finite b.
Proof.
  induction b as [| b IH] using N.peano_ind; [lia |]; intro L; rewrite finite_succ; apply lt_next.
  destruct (N.eq_dec a b) as [-> |]; [apply ord_le_refl | apply ord_lt_le, IH; lia].
Qed.

Lemma finite_le a b : finite a ≼ finite b <-> a <= b.
Proof.
  split; intro L.
  - destruct (N.le_gt_cases a b) as [| G]; auto.
    destruct (ord_lt_irreflexive _ (ord_le_lt_trans _ _ _ L (finite_lt _ _ G))).
  - destruct (N.eq_dec a b) as [-> |]; [apply ord_le_refl | apply ord_lt_le, finite_lt; lia].
Qed.

Lemma finite_or_counts_as_one o :
  finite (count o) ≼ o /\ o ≼ finite (count o) \/ count o = 1 /\ forall n, finite n ≼ o -> ~ o ≼ finite n.
Proof.
  unfold count; destruct excluded_middle_informative as [H | N].
  - left; now destruct constructive_indefinite_description.
  - right; split; auto; intros n ? ?; eauto.
Qed.

Lemma count_finite n : count (finite n) = n.
Proof.
  destruct (finite_or_counts_as_one (finite n)) as [[A B] | [_ N]].
  - rewrite finite_le in A, B; lia.
  - destruct (N n); apply ord_le_refl.
Qed.

Lemma count_at_most_ordinal o : finite (count o) ≼ o.
Proof.
  destruct (finite_or_counts_as_one o) as [[] | [-> N]]; auto; apply next_le.
  destruct (proj1 (ord_linear o zero)) as [L |]; auto; destruct (N 0); [apply zero_le | exact L].
Qed.

Lemma count_positive o : zero ≺ o <-> 0 < count o.
Proof.
  split; intro P.
  - destruct (finite_or_counts_as_one o) as [[_ L] | [-> _]]; [| lia]; destruct (count o); [| lia].
    destruct (ord_lt_irreflexive _ (ord_lt_le_trans _ _ _ P L)).
  - exact (ord_lt_le_trans _ _ _ (finite_lt _ _ P) (count_at_most_ordinal o)).
Qed.
