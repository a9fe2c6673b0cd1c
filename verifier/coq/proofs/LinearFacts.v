(* The laws of linear forms: sums keep their value, each fact holds under its condition, and a
   proposition that is not zero says what it reads as. *)
From Coq Require Import Lia.
From Subcert Require Export CountFacts.

Section Forms.
  Variable size : id -> ordinal.
  Local Open Scope Z_scope.
  Notation number i := (Z.of_N (count (size i))).
  Notation holds f := (0 <= amount size f).

  Lemma sum_of_cons s items : sum_of size (s :: items) = fst s * number (snd s) + sum_of size items.
  Proof. reflexivity. Qed.

  Lemma sum_of_add_summand s others : sum_of size (add_summand s others) = sum_of size (s :: others).
  Proof.
    induction others as [| o others IH]; [reflexivity |]; cbn [add_summand].
    destruct (N.eqb_spec (snd s) (snd o)) as [E |]; rewrite !sum_of_cons, ?IH, ?sum_of_cons, ?E; cbn [fst snd]; lia.
  Qed.

  Lemma amount_add_scaled factor f g : amount size (add_scaled factor f g) = factor * amount size f + amount size g.
  Proof.
    unfold amount, add_scaled; cbn [offset summands]; induction (summands f) as [| s items IH]; cbn [fold_right].
    - change (sum_of size []) with 0; lia.
    - rewrite sum_of_add_summand, !sum_of_cons; cbn [fst snd]; lia.
  Qed.

  Lemma weighted_sum_holds forms : Forall (fun item => holds (snd item)) forms -> holds (weighted_sum forms).
  Proof.
    induction 1 as [| item forms ? _ IH]; [reflexivity |].
    cbn [weighted_sum fold_right]; rewrite amount_add_scaled; fold (weighted_sum forms); nia.
  Qed.

  Lemma always_negative_fails f : always_negative f = true -> ~ holds f.
  Proof.
    intro H; apply andb_prop in H as [Offset Signs]; apply Z.ltb_lt in Offset; unfold amount.
    enough (sum_of size (summands f) <= 0) by lia; induction (summands f) as [| s items IH]; [reflexivity |].
    apply andb_prop in Signs as [S Signs]; apply Z.leb_le in S; apply IH in Signs; rewrite sum_of_cons; nia.
  Qed.

  Lemma never_negative_holds f : never_negative f = true -> holds f.
  Proof.
    intro H; apply andb_prop in H as [Offset Signs]; apply Z.leb_le in Offset; unfold amount.
    enough (0 <= sum_of size (summands f)) by lia; induction (summands f) as [| s items IH]; [reflexivity |].
    apply andb_prop in Signs as [S Signs]; apply Z.leb_le in S; apply IH in Signs; rewrite sum_of_cons; nia.
  Qed.

  (* Computes the first amount, which is that of a form written out. *)
  Ltac compute_amount := unfold amount at 1; cbn [offset summands sum_of fold_right fst snd].

  Lemma positive_form_holds i : zero ≺ size i -> holds (positive_form i).
  Proof. rewrite count_positive; unfold positive_form; compute_amount; lia. Qed.

  Lemma zero_form_holds i : ~ zero ≺ size i -> holds (zero_form i).
  Proof. rewrite count_positive; unfold zero_form; compute_amount; lia. Qed.

  Lemma count_linear {i f d} : size i = linear size f d -> number i = Z.max 0 (amount size f / Z.of_N d).
  Proof. intros ->; unfold linear; rewrite count_finite; lia. Qed.

  Lemma at_least_form_holds i f d : (0 < d)%N -> size i = linear size f d -> holds (at_least_form i f d).
  Proof.
    intros D E; unfold at_least_form; rewrite amount_add_scaled, Z.add_comm; compute_amount; rewrite (count_linear E).
    pose proof (Z.mul_succ_div_gt (amount size f) (Z.of_N d)); nia.
  Qed.

  (* The condition says that the quotient was not cut at 0. *)
  Lemma at_most_form_holds i f d : (0 < d)%N -> size i = linear size f d ->
    zero ≺ size i \/ never_negative f = true -> holds (at_most_form i f d).
  Proof.
    intros D E H; unfold at_most_form; rewrite amount_add_scaled, Z.add_comm; compute_amount.
    pose proof (count_linear E) as V; pose proof (Z.mul_div_le (amount size f) (Z.of_N d)).
    assert (0 <= amount size f / Z.of_N d).
    { destruct H as [P | N]; [apply count_positive in P; lia | apply Z.div_pos; [now apply never_negative_holds | lia]]. }
    rewrite V, Z.max_r by assumption; lia.
  Qed.

  Lemma proposition_positive f : zero ≺ linear size f 1 <-> 0 < amount size f.
  Proof. unfold linear; rewrite count_positive, count_finite, Z.div_1_r; lia. Qed.

  (* Only the smaller ordinal has to be finite. *)
  Lemma comparison_orders strict small large n :
    size small = finite n -> zero ≺ linear size (comparison strict small large) 1 ->
    if strict then size small ≺ size large else size small ≼ size large.
  Proof.
    intro E; rewrite proposition_positive; unfold comparison; compute_amount; rewrite E, count_finite.
    destruct strict; intro L.
    - eapply ord_lt_le_trans; [apply finite_lt | apply count_at_most_ordinal]; lia.
    - eapply ord_le_trans; [apply finite_le | apply count_at_most_ordinal]; lia.
  Qed.

  Lemma negation_means_zero i : zero ≺ linear size (negation i) 1 -> ~ zero ≺ size i.
  Proof. rewrite proposition_positive, count_positive; unfold negation; compute_amount; lia. Qed.
End Forms.

Lemma linear_ext size size' f d :
  (forall j, In j (map snd (summands f)) -> size j = size' j) -> linear size f d = linear size' f d.
Proof.
  intro H; unfold linear, amount; do 4 f_equal; induction (summands f) as [| s items IH]; auto.
  rewrite !sum_of_cons, H, IH; simpl in *; auto.
Qed.
