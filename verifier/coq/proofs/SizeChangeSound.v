(* If the validator accepts a call graph, no infinite path through it respects the matrices. *)
From Coq Require Import Classical ClassicalEpsilon Wellfounded.
From Subcert Require Export SizeChange ContainerFacts Ordinals.
From Subcert Require Import Ramsey.

(* The values of a block's ordinals. *)
Definition sizes := N -> ordinal.

Definition respects (M : matrix) (after before : sizes) : Prop :=
  forall r cells col, M !! r = Some cells ->
    (N.testbit (at_most cells) col = true -> after col ≼ before r) /\
    (N.testbit (below cells) col = true -> after col ≺ before r).

Lemma matrix_of_respected rows entries (after before : sizes) :
  (forall e, In e entries -> (if is_strict e then ord_lt else ord_le) (after (column e)) (before (row e))) ->
  respects (matrix_of rows entries) after before.
Proof.
  intros H r cells col; unfold matrix_of; rewrite at_map, at_numbered; destruct (rows !! r); intros [= <-].
  assert (Set_by : forall test : entry -> bool,
    N.testbit (fold_right (fun e bits => if test e then N.setbit bits (column e) else bits) 0 entries) col = true ->
    exists e, In e entries /\ test e = true /\ column e = col).
  { clear H; intro test; induction entries as [| e entries IH]; simpl; [easy |].
    destruct (test e) eqn:E;
      [rewrite N.setbit_iff; intros [B | B]; [eauto |] | intro B]; destruct (IH B) as (x & ? & ?); eauto. }
  split; intro B; apply Set_by in B as (e & I & B & <-); apply H in I; unpack;
    destruct (is_strict e); auto using ord_lt_le; easy.
Qed.

Lemma image_bit plane col M : forall bits, N.testbit (image plane bits M) col = true ->
  exists r cells, N.testbit bits r = true /\ M !! r = Some cells /\ N.testbit (plane cells) col = true.
Proof.
  induction M as [| first M IH]; intros [| p] H; try easy; cbn [image] in H; set (bits := N.pos p) in *.
  assert (Later : N.testbit (image plane (N.div2 bits) M) col = true ->
                  exists r cells, N.testbit bits r = true /\ (first :: M) !! r = Some cells /\ N.testbit (plane cells) col = true).
  { intro K; apply IH in K as (r & cells & K); exists (N.succ r), cells; now rewrite at_succ, N.testbit_succ_r_div2 by lia. }
  destruct (N.odd bits) eqn:Odd; auto; rewrite N.lor_spec in H; apply orb_prop in H as [H | H]; auto.
  exists 0, first; now rewrite N.bit0_odd.
Qed.

Lemma compose_respected M P u v w : respects M v u -> respects P w v -> respects (compose M P) w u.
Proof.
  intros H K r cells col; unfold compose; rewrite at_map; destruct (M !! r) as [first |] eqn:F; intros [= <-]; simpl.
  split; [intro B | rewrite N.lor_spec; intro B; apply orb_prop in B as [B | B]];
    apply image_bit in B as (middle & second & B & S & C); destruct (H _ _ middle F), (K _ _ col S).
  - eauto using ord_le_trans.
  - eauto using ord_lt_le_trans.
  - eauto using ord_le_lt_trans.
Qed.

Lemma subset_bit {a b} col : subset a b = true -> N.testbit a col = true -> N.testbit b col = true.
Proof.
  intros S A; apply N.eqb_eq, (f_equal (fun n => N.testbit n col)) in S.
  rewrite N.ldiff_spec, A in S; now destruct (N.testbit b col).
Qed.

Lemma weaker_respected P M v w : weaker P M = true -> respects M w v -> respects P w v.
Proof.
  intros W H r cells col C; pose proof (pairwise_at W r) as S; rewrite C in S.
  destruct (M !! r) eqn:E; [| easy]; unpack; destruct (H _ _ col E); split; eauto using subset_bit.
Qed.

Lemma strict_diagonal_wf M : strict_on_diagonal M = true -> well_founded (respects M).
Proof.
  intro H; apply existsb_exists in H as ([r cells] & I & B); apply in_numbered in I.
  apply (wf_incl _ _ (fun w v : sizes => w r ≺ v r)); [| apply wf_inverse_image, ord_lt_wf].
  intros w v R; now apply (R _ _ r I).
Qed.

Lemma decreases_wf M : decreases M = true -> well_founded (respects M).
Proof.
  (* A power of M reaches far enough that what lies beyond it decides accessibility. *)
  pose (far P := forall v, (forall w, respects P w v -> Acc (respects M) w) -> Acc (respects M) v).
  assert (Strict : forall P, far P -> strict_on_diagonal P = true -> well_founded (respects M)).
  { intros P F S v; induction (strict_diagonal_wf P S v); auto. }
  enough (Powers : forall count P, far P -> some_power_is_strict count M P = true -> well_founded (respects M))
    by (apply Powers; intros v H; now constructor).
  induction count as [| count IH]; intros P F H; apply orb_prop in H as [H | H]; eauto; [easy |].
  apply (IH (compose M P)); auto; intros v K; constructor; intros u U; apply F; eauto using compose_respected.
Qed.

Section Validate.
  Variables (calls : id -> fields matrix) (rank : id -> N) (kept_from : id -> paths) (count : N).
  Hypothesis validated : forall a call, In call (calls a) -> a < count /\ block_validated calls rank kept_from a = true.

  Definition is_path (b : nat -> id) (v : nat -> sizes) : Prop :=
    forall n, exists M, In (b (S n), M) (calls (b n)) /\ respects M (v (S n)) (v n).

  Lemma path_suffix b v start : is_path b v -> is_path (fun n => b (n + start)%nat) (fun n => v (n + start)%nat).
  Proof using. intros P n; apply P. Qed.

  Lemma path_ranked {b v} n : is_path b v -> call_ranked rank kept_from (b n) (b (S n)) = true.
  Proof.
    intro P; destruct (P n) as (M & I & _), (validated _ _ I) as [_ V]; apply andb_prop in V as [V _]; apply (all_in V I).
  Qed.

  Section Level.
    Variables (b : nat -> id) (v : nat -> sizes).
    Hypotheses (path : is_path b v) (level : forall n, rank (b (S n)) = rank (b n)).

    Lemma extension_kept source n extend before :
      extensions_kept calls rank kept_from source (b n) extend = true -> source <= b (S n) ->
      (forall M, respects M (v (S n)) (v n) -> respects (extend M) (v (S n)) before) ->
      exists P, In P (paths_to (kept_from source) (b (S n))) /\ respects P (v (S n)) before.
    Proof using path level.
      intros H L R; destruct (path n) as (M & I & K); apply (all_in H) in I; cbn [fst snd] in I.
      rewrite level, N.eqb_refl, (proj2 (N.ltb_ge _ _) L) in I.
      apply existsb_exists in I as (P & I & W); eauto using weaker_respected.
    Qed.

    Lemma segment_kept source start : source_ok calls rank kept_from source = true -> b start = source ->
      (forall n, source <= b n) -> forall n, (start < n)%nat ->
      exists P, In P (paths_to (kept_from source) (b n)) /\ respects P (v n) (v start).
    Proof using path level.
      intros OK B L n I; apply andb_prop in OK as [OK Extended]; apply andb_prop in OK as [First _].
      induction I as [| n _ (P & I & R)].
      - apply (extension_kept _ _ (fun M => M)); auto; now rewrite B.
      - apply (extension_kept _ _ (compose P)); eauto using compose_respected.
        unfold paths_to in I; destruct field eqn:F; [| easy]; apply (all_in (all_in Extended (field_in F)) I).
    Qed.

    (* The least block of a path is not visited infinitely often. *)
    Lemma least_block_is_left source g : (forall n, source <= b n) -> (forall i j, i < j -> g i < g j)%nat ->
      ~ forall i, b (g i) = source.
    Proof.
      intros L G B; assert (OK : source_ok calls rank kept_from source = true).
      { pose proof (G 0 1 (le_n _))%nat; pose proof (B 1%nat) as E; destruct (g 1%nat) as [| n]; [lia |].
        pose proof (path_ranked n path) as R; unfold call_ranked in R.
        rewrite level, N.ltb_irrefl, N.eqb_refl, E, (proj2 (N.ltb_ge _ _) (L n)) in R; simpl in R.
        destruct (path (S n)) as (M & I & _), (validated _ _ I) as [_ V]; rewrite E in V.
        apply andb_prop in V as [_ V]; now destruct (kept_from source). }
      apply (no_covered_sequence (map respects (paths_to (kept_from source) source))) with (x := fun i => v (g i)).
      - apply Forall_map, Forall_forall; intros M I; unfold source_ok in OK; unpack; eapply decreases_wf, all_in; eauto.
      - intros i j I; apply Exists_map, Exists_exists; rewrite <- (f_equal (paths_to _) (B j)); apply segment_kept; auto.
    Qed.
  End Level.

  Lemma no_level_path : forall room source b v, count <= source + N.of_nat room -> (forall n, source <= b n) ->
    (forall n, rank (b (S n)) = rank (b n)) -> ~ is_path b v.
  Proof.
    induction room as [| room IH]; intros source b v C L Level P.
    - destruct (P O) as (M & I & _), (validated _ _ I); specialize (L O); lia.
    - destruct (often_or_never (fun n => b n = source)) as [(g & G & B) | [start Never]].
      + eapply least_block_is_left; eauto.
      + eapply (IH (source + 1)), (path_suffix _ _ start P); [lia | | intro; apply Level].
        intro n; specialize (Never (n + start)%nat); specialize (L (n + start)%nat); lia.
  Qed.

  Theorem no_path b v : ~ is_path b v.
  Proof.
    remember (rank (b O)) as top eqn:E; revert b v E; induction top as [top IH] using strong_induction; intros b v -> P.
    assert (Step : forall n, rank (b (S n)) <= rank (b n)).
    { intro n; pose proof (path_ranked n P) as R; apply orb_prop in R as [R | R]; unpack; lia. }
    assert (Level : forall n, rank (b n) = rank (b O)).
    { intro n; assert (rank (b n) <= rank (b O)) by (induction n as [| n]; [| specialize (Step n)]; lia).
      apply NNPP; intro; refine (IH (rank (b n)) _ _ _ _ (path_suffix _ _ n P)); [lia | reflexivity]. }
    apply (no_level_path (N.to_nat count) 0 b v); [lia | lia | | exact P]; intro n; now rewrite Level, (Level n).
  Qed.
End Validate.

(* Nothing is [bad] if each bad state of a block leads, by one of its calls, to another. *)
Theorem no_endless_descent G found (bad : id -> sizes -> Prop) : well_founded_calls G found = true ->
  (forall a v, bad a v -> exists calls b M w, G !! a = Some calls /\ In (b, M) calls /\ respects M w v /\ bad b w) ->
  forall a v, ~ bad a v.
Proof.
  intros OK Next a v Bad; pose (calls := fetch [] (trie_of [] G)).
  destruct (choice (fun x y : id * sizes => bad (fst x) (snd x) ->
    bad (fst y) (snd y) /\ exists M, In (fst y, M) (calls (fst x)) /\ respects M (snd y) (snd x))) as [next N].
  { intros [b w]; destruct (classic (bad b w)) as [B |]; [| now exists (b, w)].
    destruct (Next _ _ B) as (out & b' & M & w' & E & ? & ? & ?); exists (b', w'); unfold calls; simpl.
    rewrite trie_of_at, E; eauto. }
  pose (state n := Nat.iter n next (a, v)).
  assert (B : forall n, bad (fst (state n)) (snd (state n))) by (induction n; [exact Bad | now apply N]).
  eapply (no_path calls _ _ (N.of_nat (length G))) with (b := fun n => fst (state n)) (v := fun n => snd (state n)).
  - intros b call I; unfold calls in I; rewrite trie_of_at in I; destruct (G !! b) eqn:E; [| easy].
    split; [apply at_bounded in E; lia | apply (all_numbered_at OK E)].
  - intro n; apply N, B.
Qed.
