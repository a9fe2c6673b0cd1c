(* The rule of cases: a function on each narrowing of its domain is a function on the whole. *)
From Subcert Require Export TypingSound.

Lemma same_but_field l xs : forall ys, same_but l xs ys = true -> forall other, other <> l -> field other xs = field other ys.
Proof.
  unfold same_but; induction xs as [| [x a] xs IH]; intros [| [y b] ys] H other N; try easy; simpl in *; unpack.
  destruct (N.eqb_spec other y) as [-> |]; auto; take (_ || _ = _) as O; apply orb_prop in O as [O | O]; now unpack.
Qed.

Section Cases.
  Context {c : certificate} {wf : well_formed c} {m : model} {k context : id} {at_step : standing c m k context}.
  Notation T := (table_of c).
  Notation here := (Build_site T k context).
  Notation has v a := (mem c (Quote v) (ty c m a)).

  (* A member [v] of a product or a sum has a part [w] at the label [l], if only [abort], and stays a
     member when that label gets another type that holds [w]. *)
  Lemma part_at_label l whole v : has v whole -> exists w, forall other xs ys a b,
    field_lists here whole other = Some (xs, ys) -> field l xs = Some a -> field l ys = Some b -> same_but l xs ys = true ->
    has w a /\ (has w b -> has v other).
  Proof using wf.
    intros (h & F & [-> | H]); [exists VAbort; split; auto; exists VAbort; auto |].
    exists (match h with
            | VRec vs => match field l vs with Some w => w | None => VAbort end
            | VCon label w => if label =? l then w else VAbort
            | _ => VAbort
            end).
    unfold field_lists; cbn [table_at]; intros other xs ys a b Lists A B Same.
    pose proof (same_but_field _ _ _ Same) as Others; clear Same; unpack; unfold_node m whole; unfold_node m other.
    - destruct H as (vs & -> & Fields & Strict); unfold types_of in *.
      destruct (Fields l (ty c m a)) as (w & W & M); [now rewrite A |]; rewrite W; split; auto.
      intro M'; exists (VRec vs); split; auto; right; exists vs; repeat split.
      + intros label X; destruct (N.eq_dec label l) as [-> | N]; [rewrite B; intros [= <-]; eauto | rewrite <- Others; auto].
      + intros E label; destruct (N.eq_dec label l) as [-> | N]; [now rewrite B | rewrite <- Others; auto].
    - destruct H as (label & w & X & -> & Payload & M); unfold types_of in *; destruct (N.eqb_spec label l) as [-> | N].
      + rewrite A in Payload; injection Payload as <-; split; auto.
        intro M'; eexists; split; [exact F | right]; exists l, w, (ty c m b); now rewrite B.
      + split; auto; intros _; eexists; split; [exact F | right]; exists label, w, X; now rewrite <- Others.
  Qed.

  Lemma part_at_hole path : forall whole emptied hole bottom v, holes here path whole emptied = Some (hole, bottom) ->
    has v whole -> exists w, has w hole /\
      forall other same filling, holes here path whole other = Some (same, filling) -> has w filling -> has v other.
  Proof using wf.
    induction path as [| l path IH]; intros whole emptied hole bottom v H V.
    - injection H as <- <-; exists v; split; auto; now intros other same filling [= <- <-].
    - destruct (part_at_label l _ _ V) as (u & Part); cbn [holes] in H.
      destruct (field_lists here whole emptied) as [[xs ys] |] eqn:Lists; [| easy].
      destruct (field l xs) as [a |] eqn:A; [| easy]; unpack.
      destruct (IH _ _ _ _ u H) as (w & W & Fill); [eapply Part; eauto |].
      exists w; split; auto; intros other same filling K M; cbn [holes] in K.
      destruct (field_lists here whole other) as [[xs' zs] |] eqn:Lists'; [| easy].
      assert (xs' = xs) as -> by (clear - Lists Lists'; unfold field_lists in *; unpack; reflexivity).
      rewrite A in K; unpack; eapply Part; eauto.
  Qed.

  Lemma cases_sound ps t arrow : cases here ps t arrow = true -> Forall (step_true c m) ps -> mem c (tm c m t) (ty c m arrow).
  Proof.
    unfold cases; cbn [table_at]; intros H P; unpack; split_premises.
    take (domain_to _ _ _ = _) as Empty; take (holes _ _ _ _ = _) as Hole; take (conjuncts _ _ _ = _) as Learned.
    take (node_at _ _ = NSum _) as Sum; take (each _ _ _ _ = _) as Each.
    eapply (each_sound (P := step_true c m)) in Each as [Each _]; auto.
    apply (domain_to_sound (m := m)) in Empty as (first & Empty & E); apply type_of_sound in Empty; auto; rewrite E in Empty.
    unfold_node m arrow; eapply member_functions; [| exact Empty]; intros v V.
    destruct (part_at_hole _ _ _ _ _ _ Hole V) as (w & (h & F & [-> | W]) & Fill).
    - eapply member_apply; [exact Empty |]; apply (Fill _ _ _ Hole); exists VAbort; auto.
    - apply (conjuncts_sound Learned) in W as [Z W]; rewrite (meaning_equation m Sum) in W.
      destruct W as (label & u & X & -> & Payload & U); unfold types_of in Payload.
      destruct (field label items) as [a |] eqn:A; [injection Payload as <- | easy].
      destruct (Each _ (field_in A)) as (q & Q & Narrowed); clear Hole Sum; unpack; apply same_fields_eq in Narrowed as ->.
      take (domain_to _ _ _ = _) as Case; take (holes _ _ _ _ = _) as Hole; take (node_at _ _ = NSum _) as Single.
      apply (domain_to_sound (m := m)) in Case as (narrow & Case & N); apply type_of_sound in Case; auto; rewrite N in Case.
      eapply member_apply; [exact Case |]; apply (Fill _ _ _ Hole); eexists; split; [exact F | right].
      rewrite (meaning_equation m Single); exists label, u, (ty c m a); unfold types_of; simpl; now rewrite N.eqb_refl.
  Qed.
End Cases.
