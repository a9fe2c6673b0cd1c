(* The rule [numeral]: zero is in A and the successor keeps A, so every number is in A, and the last
   premise takes n - k to n. *)
From Subcert Require Export TypingSound.

Lemma with_successors_add label a b t :
  with_successors label (a + b) t = with_successors label a (with_successors label b t).
Proof.
  induction a as [| a IH] using N.peano_ind; [reflexivity |].
  now rewrite N.add_succ_l, !with_successors_succ, IH.
Qed.

Lemma with_successors_of_value definition label n t v : evaluates definition t v ->
  exists w, evaluates definition (with_successors label n t) w /\
            evaluates definition (with_successors label n (Quote v)) w.
Proof.
  intro E; induction n as [| n (w & ? & ?)] using N.peano_ind; [exists v; split; [exact E | constructor] |].
  rewrite !with_successors_succ; eauto.
Qed.

Section Numeral.
  Context {c : certificate} {wf : well_formed c} {m : model} {k context : id} {at_step : standing c m k context}.
  Notation here := (Build_site (table_of c) k context).

  Lemma successors_counted {label fuel} : forall {t n}, count_successors here fuel label t = Some n ->
    tm c m t = with_successors label n (Var 0).
  Proof using wf.
    induction fuel as [| fuel IH]; intros t n H; [easy |]; cbn [count_successors table_at] in H; unpack; unfold_node m t.
    - reflexivity.
    - rewrite with_successors_succ; f_equal; auto.
  Qed.

  Lemma addition_sound {label p n a b} : addition here label p = Some (n, a, b) -> step_true c m p ->
    forall t, mem c t (ty c m a) -> mem c (with_successors label n t) (ty c m b).
  Proof.
    unfold addition; cbn [table_at]; intros H P t M; destruct typing as [[f arrow] |] eqn:F; [| easy]; unpack.
    take (count_successors _ _ _ _ = _) as Body; apply typing_sound in F; auto.
    unfold_node m f; unfold_node m arrow; rewrite (successors_counted Body) in F.
    destruct (member_terminates M) as [v E], (with_successors_of_value _ label n _ _ E) as (w & Whole & Quoted).
    rewrite (member_value Whole), <- (member_value Quoted); rewrite (member_value E) in M.
    pose proof (member_apply _ _ _ _ F M) as Applied; now rewrite member_lam_beta, subst_with_successors in Applied.
  Qed.

  Lemma is_zero_sound {label t} : is_zero here label t = true -> tm c m t = Con label (Rec []).
  Proof using wf. unfold is_zero; cbn [table_at]; intro H; unpack; unfold_node m t; now unfold_node m payload. Qed.

  Theorem numeral_sound ps t b : numeral here ps t b = true -> Forall (step_true c m) ps -> mem c (tm c m t) (ty c m b).
  Proof.
    unfold numeral; cbn [table_at]; intros H P.
    destruct P as [| p ? P [| q ? Q [| r ? R []]]]; try easy; destruct (node_at _ t) eqn:E; try easy.
    destruct typing as [[base a] |] eqn:Base; [| easy].
    destruct (addition _ _ q) as [[[one a1] a2] |] eqn:Step; [| easy].
    destruct (addition _ _ r) as [[[added a3] b'] |] eqn:Last; [| easy].
    unpack; take (is_zero _ _ _ = _) as Zero; unfold_node m t.
    replace (number_of digits) with (added + (number_of digits - added)) by lia.
    rewrite with_successors_add; apply (addition_sound Last R).
    induction (number_of digits - added) as [| n IH] using N.peano_ind.
    - rewrite <- (is_zero_sound Zero); apply (typing_sound Base P); auto.
    - rewrite with_successors_succ; apply (addition_sound Step Q _ IH).
  Qed.
End Numeral.
