(* Ordinals as well-founded trees, and the stages of μ and ν. They converge at [infinity] for every
   operator, monotone or not. Ordinals are only ever compared, so they need no quotient. *)
From Coq Require Import Classical ClassicalEpsilon FunctionalExtensionality PropExtensionality.

(* The least ordinal above every [f a]. *)
Inductive ordinal : Type := above (A : Set) (f : A -> ordinal).

Fixpoint ord_le (x y : ordinal) : Prop :=
  match x, y with above _ f, above _ g => forall a, exists b, ord_le (f a) (g b) end.
Definition ord_lt (x y : ordinal) : Prop := match y with above _ g => exists b, ord_le x (g b) end.
Infix "≼" := ord_le (at level 70).
Infix "≺" := ord_lt (at level 70).

Definition zero : ordinal := above Empty_set (fun e => match e with end).
Definition next (x : ordinal) : ordinal := above unit (fun _ => x).

Lemma ord_le_refl x : x ≼ x.
Proof. induction x; simpl; eauto. Qed.

Lemma ord_le_trans x : forall y z, x ≼ y -> y ≼ z -> x ≼ z.
Proof.
  induction x as [A f IH]; intros [B g] [C h] H K a.
  destruct (H a) as [b Hb], (K b) as [c Hc]; eauto.
Qed.

Lemma above_le A f y : above A f ≼ y <-> forall a, f a ≺ y.
Proof. destruct y; reflexivity. Qed.

Lemma lt_above (A : Set) f (a : A) : f a ≺ above A f.
Proof. exists a; apply ord_le_refl. Qed.

Lemma ord_le_lt_trans x y z : x ≼ y -> y ≺ z -> x ≺ z.
Proof. destruct z; intros H [c K]; exists c; eapply ord_le_trans; eauto. Qed.

Lemma ord_lt_le_trans x y z : x ≺ y -> y ≼ z -> x ≺ z.
Proof. destruct y; intros [b H] K; rewrite above_le in K; eapply ord_le_lt_trans; eauto. Qed.

Lemma ord_lt_le x : forall y, x ≺ y -> x ≼ y.
Proof.
  induction x as [A f IH]; intros [B g] [b H] a; exists b.
  apply IH; eapply ord_lt_le_trans; [apply lt_above | exact H].
Qed.

Lemma ord_lt_wf : well_founded ord_lt.
Proof.
  assert (H : forall y x, x ≼ y -> Acc ord_lt x); [| intro; eapply H, ord_le_refl].
  induction y as [B g IH]; intros x H; constructor; intros z K.
  destruct (ord_lt_le_trans _ _ _ K H); eauto.
Qed.

Lemma ord_linear x : forall y, (x ≼ y \/ y ≺ x) /\ (y ≼ x \/ x ≺ y).
Proof.
  induction x as [A f IH]; intros [B g]; split.
  - destruct (classic (above B g ≺ above A f)) as [| N]; auto; left; apply above_le; intro a.
    destruct (IH a (above B g)) as [_ [H | H]]; auto. destruct N; exists a; exact H.
  - destruct (classic (above A f ≺ above B g)) as [| N]; auto; left; intro b.
    apply NNPP; intro M; apply N; exists b; apply above_le; intro a.
    destruct (IH a (g b)) as [_ [H | H]]; auto. destruct M; eauto.
Qed.

Lemma zero_le x : zero ≼ x.
Proof. apply above_le; intros []. Qed.

Lemma positive_above x y : x ≺ y -> zero ≺ y.
Proof. apply ord_le_lt_trans, zero_le. Qed.

Lemma next_le x y : next x ≼ y <-> x ≺ y.
Proof. unfold next; rewrite above_le; split; auto; intro H; exact (H tt). Qed.

Lemma lt_next x y : x ≺ next y <-> x ≼ y.
Proof. split; [intros [_ H] | exists tt]; auto. Qed.

Section Iteration.
  Variable T : Set.

  (* Above the height of every tree that branches over [T]. *)
  Inductive tree : Set := leaf | branch (f : T -> tree).
  Fixpoint height (t : tree) : ordinal :=
    match t with leaf => zero | branch f => above T (fun x => height (f x)) end.
  Definition infinity : ordinal := above tree height.

  Lemma infinity_positive : zero ≺ infinity.
  Proof. exists leaf; apply ord_le_refl. Qed.

  Variable F : (T -> Prop) -> T -> Prop.

  (* By recursion on ≺ and not on the tree, whose children may skip ordinals. *)
  Definition mu : ordinal -> T -> Prop :=
    Fix ord_lt_wf (fun _ => T -> Prop) (fun o earlier t => exists p (H : p ≺ o), F (earlier p H) t).

  Lemma mu_unfold o t : mu o t <-> exists p, p ≺ o /\ F (mu p) t.
  Proof.
    unfold mu at 1; rewrite Fix_eq.
    - split; intros (p & H & K); exists p; eauto.
    - intros x f g E; replace g with f; auto; extensionality p; extensionality H; apply E.
  Qed.

  Lemma mu_grows o p t : o ≼ p -> mu o t -> mu p t.
  Proof. rewrite !mu_unfold; intros H (q & K & L); eauto using ord_lt_le_trans. Qed.

  Lemma same_members (X Y : T -> Prop) : (forall t, X t <-> Y t) -> X = Y.
  Proof. intro; extensionality t; apply propositional_extensionality; auto. Qed.

  (* Choose for each member a tree at whose height it has appeared, and join these trees. *)
  Lemma mu_converges_early : exists p, p ≺ infinity /\ mu p = mu infinity.
  Proof.
    destruct (choice (fun t b => mu infinity t -> mu (height b) t)) as [c Hc].
    - intro t; destruct (classic (mu infinity t)) as [H |]; [| exists leaf; tauto].
      apply mu_unfold in H as (p & [b H] & K). exists (branch (fun _ => b)); intros _.
      apply mu_unfold; exists p; split; auto. exists t; exact H.
    - exists (height (branch c)); split; [apply (lt_above tree) |].
      apply same_members; intro t; split; [apply mu_grows, ord_lt_le, (lt_above tree) |].
      intro H; apply Hc in H; revert H; apply mu_grows, ord_lt_le, (lt_above T (fun x => height (c x))).
  Qed.

  Lemma mu_folds_at_infinity t : F (mu infinity) t -> mu infinity t.
  Proof. destruct mu_converges_early as (p & H & E); rewrite <- E at 1; intro; apply mu_unfold; eauto. Qed.

  Lemma mu_is_greatest_at_infinity o : forall t, mu o t -> mu infinity t.
  Proof.
    induction (ord_lt_wf o) as [o _ IH]; intros t H; apply mu_unfold in H as (p & H & K).
    destruct (proj1 (ord_linear infinity p)) as [L | L]; [| apply mu_unfold; eauto].
    apply mu_folds_at_infinity; replace (mu infinity) with (mu p); auto.
    apply same_members; split; [apply IH, H | apply mu_grows, L].
  Qed.
End Iteration.
Arguments mu {T}.

Section Dual.
  Context {T : Set} (F : (T -> Prop) -> T -> Prop).

  Definition nu (o : ordinal) (t : T) : Prop := ~ mu (fun X t => ~ F (fun u => ~ X u) t) o t.

  Lemma nu_unfold o t : nu o t <-> forall p, p ≺ o -> F (nu p) t.
  Proof.
    unfold nu at 1; rewrite mu_unfold; split.
    - intros H p L; apply NNPP; intro; apply H; eauto.
    - intros H (p & L & K); exact (K (H p L)).
  Qed.

  Lemma nu_shrinks o p t : o ≼ p -> nu p t -> nu o t.
  Proof. intros L H K; eapply H, mu_grows; eauto. Qed.

  Lemma nu_unfolds_at_infinity t : nu (infinity T) t -> F (nu (infinity T)) t.
  Proof. intro H; apply NNPP; intro K; apply H, mu_folds_at_infinity, K. Qed.

  Lemma nu_is_least_at_infinity o t : nu (infinity T) t -> nu o t.
  Proof. intros H K; eapply H, mu_is_greatest_at_infinity, K. Qed.
End Dual.
